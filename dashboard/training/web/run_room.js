// The view for the room. It takes no taps.
Surgeboard.runRoom = (words) => {
  "use strict";
  const MOST_TOLD = 2;
  const { el, fill, run } = Surgeboard;
  const { box, fillList } = run;
  const timed = (time, ...content) => box("line", el("time", "", time), box("", ...content));

  function hospitalRow(hospital) {
    const facts = [fill(words.sent, { count: hospital.sent }), hospital.answer].filter(Boolean).join(" · ");
    return box("line", box("", el("b", "", hospital.name), el("small", "", facts)));
  }

  run.start((view) => {
    fillList("told", view.told.slice(0, MOST_TOLD).map(([time, text]) => timed(time, text)));
    fillList("here", view.here.map((name) => el("b", "", name)));
    fillList("expected", view.expected.map(([name, time]) => timed(time, name)));
    fillList("hospitals", view.hospitals.filter((one) => one.sent || one.answer).map(hospitalRow));
    fillList("departures", view.departures.map((one) => timed(one.time, el("b", "", one.patient), " ", run.tag(one.triage), " ", one.text)));
  });
};
