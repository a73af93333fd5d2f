// The entries and their correction, observations and indicators: on the control screen and a phone.
Surgeboard.runEntries = (words) => {
  "use strict";
  const { el, $, run } = Surgeboard;
  const { button, box, withId, fillList } = run;
  const dialog = $("correcting");
  const fields = $("correction").elements;
  // The entry as it was when the dialog opened. Only what differs from it is sent.
  let opened = null;

  // `options` are pairs of an id and a name. A name that was logged as typed stays on offer.
  function offer(name, options) {
    const present = opened[name] ?? "";
    const all = options.some(([id]) => id === present) ? options : [[present, present], ...options];
    fields[name].replaceChildren(...all.map(([id, label]) => new Option(label, id)));
    fields[name].value = present;
  }

  function calledBox(vehicle) {
    const tick = Object.assign(el("input"), { type: "checkbox", value: vehicle.id });
    tick.checked = opened.called.includes(vehicle.id);
    const label = el("label");
    label.append(tick, vehicle.name);
    return label;
  }

  function open(id) {
    const { entries, indicators, patients = [], vehicles = [], hospitals = [] } = run.view;
    opened = entries.find((entry) => entry.id === id);
    const named = (rows) => rows.map((row) => [row.id, row.name ?? row.label ?? row.id]);
    $("corrected").textContent = opened.label;
    for (const part of dialog.querySelectorAll("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(opened.kind);
    offer("patient", named(patients));
    offer("vehicle", [["", "–"], ...named(vehicles)]);
    offer("hospital", named(hospitals));
    offer("triage", Object.entries(run.triages).filter(([triage]) => triage !== "unknown"));
    offer("subject", named(indicators.flatMap((section) => section.lines)));
    fields.time.value = opened.time;
    fields.text.value = opened.text;
    fields.met.value = JSON.stringify(opened.met);
    $("called").replaceChildren(...vehicles.map(calledBox));
    $("withdraw").textContent = opened.withdrawn ? words.restore : words.withdraw;
    dialog.querySelector(".refusal").textContent = "";
    dialog.showModal();
    fields.time.select();
  }

  function changes() {
    const values = { text: fields.text.value.trim(), met: JSON.parse(fields.met.value) };
    for (const name of ["patient", "vehicle", "hospital", "triage", "subject"]) values[name] = fields[name].value || null;
    if (opened.kind === "call") values.called = [...$("called").querySelectorAll(":checked")].map((tick) => tick.value);
    const differs = ([name, value]) => JSON.stringify(value) !== JSON.stringify(opened[name]);
    return Object.fromEntries(Object.entries(values).filter(differs));
  }

  $("correction").onsubmit = (submit) => {
    submit.preventDefault();
    const time = fields.time.value === opened.time ? null : fields.time.value;
    run.sendFrom(dialog, { do: "correct", entry: opened.id, changes: changes(), time });
  };
  $("withdraw").onclick = () => run.sendFrom(dialog, { do: "correct", entry: opened.id, changes: { withdrawn: !opened.withdrawn } });

  $("observing").onsubmit = (submit) => {
    submit.preventDefault();
    const text = $("observation").value.trim();
    $("observation").value = "";
    if (!text) return;
    run.send({ do: "enter", drafts: [{ kind: "observation", text }] }, (answer) => {
      if (answer.error) $("observation").value ||= text;
    });
  };

  function entryRow(entry) {
    const doubt = entry.doubt && el("small", "doubt", `⚠ ${entry.doubt}`);
    const content = [el("time", "", entry.time), box("", entry.label, doubt)];
    return withId(entry.id, button(entry.withdrawn ? "line withdrawn" : "line", () => open(entry.id), ...content));
  }

  function indicatorRow(line) {
    function tick() {
      $("ticking")?.close();
      if (line.entry) open(line.entry);
      else run.enter({ kind: "indicator", subject: line.id });
    }
    const row = button(line.entry ? "line met" : "line", tick, box("", line.label), el("time", "", line.entry ? `✓ ${line.time}` : ""));
    return withId(line.entry ?? line.id, row);
  }

  return (view) => {
    fillList("entries", view.entries.map(entryRow));
    fillList("indicators", view.indicators.map((section) => box("", el("h2", "", section.title), ...section.lines.map(indicatorRow))));
  };
};
