// The control screen. Nothing in it is ever disabled by the state of the exercise: the team decides.
Surgeboard.runControl = (words) => {
  "use strict";
  const CALLS = [1, 3, 5];
  const { el, $, fill, run } = Surgeboard;
  const { button, box, withId, fillList } = run;
  // `vehicle` is undefined until one is picked; null is one of the unlimited ambulances.
  let picked = { patients: [], vehicle: undefined };

  function pick(patients, vehicle) {
    picked = { patients, vehicle };
    run.complain("");
    drawPicks();
  }

  // Once a vehicle is picked, further patients join. Before that, a patient takes the other's place.
  function pickPatient(id) {
    const others = picked.patients.filter((other) => other !== id);
    if (picked.patients.includes(id)) pick(others, picked.vehicle);
    else pick(picked.vehicle === undefined ? [id] : [...others, id], picked.vehicle);
  }

  const pickVehicle = (id) => pick(picked.patients, picked.vehicle === id ? undefined : id);

  function enterForPicked(values) {
    const drafts = picked.patients.map((patient) => ({ patient, ...values }));
    pick([], undefined);
    run.enter(...drafts);
  }

  function depart(hospital) {
    if (!picked.patients.length) return run.complain(words.pickPatient);
    if (picked.vehicle === undefined && !run.view.unlimited) return run.complain(words.pickVehicle);
    enterForPicked({ kind: "departure", vehicle: picked.vehicle ?? null, hospital });
  }

  function patientChip(patient) {
    const tag = run.tag(patient.triage);
    const chip = button(patient.status, () => pickPatient(patient.id), el("b", "", patient.id), tag);
    if (patient.status === "stays" && !tag) chip.append(el("small", "", words.stays));
    chip.title = patient.text;
    chip.ariaPressed = picked.patients.includes(patient.id);
    return withId(patient.id, chip);
  }

  function vehicleChip(vehicle) {
    const chip = button(vehicle.status, () => pickVehicle(vehicle.id), el("b", "", vehicle.name), el("small", "", vehicle.text));
    chip.ariaPressed = picked.vehicle === vehicle.id;
    return withId(vehicle.id, chip);
  }

  function drawPicks() {
    const { patients, vehicles, unlimited, last_ride: lastRide } = run.view;
    const anyAmbulance = unlimited ? [{ id: null, name: words.ambulance, status: "here" }] : [];
    fillList("patients", patients.map(patientChip));
    fillList("vehicles", [...anyAmbulance, ...vehicles].map(vehicleChip));

    const hasPatient = picked.patients.length > 0;
    const draft = [picked.patients.join(" + "), picked.vehicle].filter(Boolean).join(" → ");
    $("draft").textContent = draft || words.how;
    $("draft").className = draft ? "" : "quiet";
    for (const one of document.querySelectorAll("[data-triage], #stay")) one.hidden = !hasPatient;
    $("along").hidden = !hasPatient || !lastRide || picked.vehicle !== undefined;
    $("along").textContent = lastRide?.text;
    $("call").hidden = vehicles.find((one) => one.id === picked.vehicle)?.status !== "on_call";
    $("call").textContent = fill(words.callOne, { vehicle: picked.vehicle });
  }

  function reserveRow(sort) {
    const counts = new Set(CALLS.map((count) => Math.min(count, sort.ids.length)));
    const calls = [...counts].map((count) => button("", () => run.enter({ kind: "call", called: sort.ids.slice(0, count) }), `+${count}`));
    return withId(sort.ids.join(), box("buttons", el("span", "", sort.name), ...calls));
  }

  function hospitalRow(hospital) {
    const sent = Object.assign(el("span", "", hospital.sent || ""), { title: fill(words.sent, { count: hospital.sent }) });
    const name = box("", el("b", "", hospital.name), hospital.answer && el("small", "", hospital.answer));
    const go = button("", () => depart(hospital.id), name, sent);
    const phone = button("phone", () => run.enter({ kind: "phone", hospital: hospital.id }), words.phone);
    return withId(hospital.id, box("hospital", go, phone));
  }

  function newsCard(news) {
    const judge = (met) => () => run.send({ do: "correct", entry: news.entry, changes: { met } });
    const tell = () => run.enter({ kind: "inject", subject: news.subject });
    const buttons = news.entry
      ? [button("", judge(true), words.met), button("", judge(false), words.missed)]
      : [button("primary", tell, words.told)];
    const expected = news.response && el("small", "", fill(words.expected, { response: news.response }));
    const card = box(news.entry ? "news" : "news untold", box("", news.text, expected), box("buttons", ...buttons));
    return withId(news.entry ?? news.subject, card);
  }

  function draw(view) {
    $("play").textContent = view.running ? words.pause : words.play;
    $("play").className = view.running ? "" : "primary";
    $("speed").value = view.speed;
    $("next").disabled = view.next_min === null;
    drawPicks();
    $("calling").hidden = !view.reserve.length;
    fillList("reserve", view.reserve.map(reserveRow));
    fillList("hospitals", view.hospitals.map(hospitalRow));
    fillList("news", view.news.map(newsCard));
    fillList("due", view.due.map((due) => box(due.is_new ? "line new" : "line", el("time", "", due.time), box("", due.text))));
    Surgeboard.drawEntries(view);
  }

  // It stays until it is answered, whatever is typed meanwhile, so that no line is lost.
  function askAbout(values, answer) {
    const closing = (action) => () => {
      card.remove();
      action();
      $("line").focus();
    };
    const choose = (id) => sendLine({ ...values, answers: { ...values.answers, [answer.key]: id } });
    const options = (answer.options ?? []).map(([id, label]) => button("", closing(() => choose(id)), label));
    const retype = button("", closing(() => ($("line").value = values.line)), words.retype);
    const card = box("buttons", `${values.line}:`, el("b", "", answer.question ?? answer.error), ...options, retype);
    $("questions").append(card);
  }

  function sendLine(values) {
    run.send(values, (answer) => {
      if (answer.error || answer.question) askAbout(values, answer);
      return true;
    });
  }

  $("typing").onsubmit = (submit) => {
    submit.preventDefault();
    const line = $("line").value.trim();
    $("line").value = "";
    if (line) sendLine({ do: "type", line, seen_min: run.view?.minute });
  };
  for (const one of document.querySelectorAll("[data-triage]")) {
    one.onclick = () => run.enter({ kind: "tag", patient: picked.patients.at(-1), triage: one.dataset.triage });
  }
  $("stay").onclick = () => enterForPicked({ kind: "stay" });
  $("along").onclick = () => enterForPicked({ kind: "departure", ...run.view.last_ride.ride });
  $("call").onclick = () => {
    run.enter({ kind: "call", called: [picked.vehicle] });
    pick(picked.patients, undefined);
  };
  $("open-indicators").onclick = () => $("ticking").showModal();

  const jump = (minutes) => run.send({ do: "jump", by_min: minutes });
  for (const one of document.querySelectorAll("[data-jump]")) one.onclick = () => jump(Number(one.dataset.jump));
  $("next").onclick = () => run.send({ do: "jump", time: `${run.view.next_min} min` });
  $("play").onclick = () => run.send({ do: "clock", running: !run.view.running });
  $("speed").onchange = () => run.send({ do: "clock", speed: Number($("speed").value) });
  $("clock").onclick = () => {
    $("set-clock").elements.time.value = run.view.clock;
    $("setting").showModal();
    $("set-clock").elements.time.select();
  };
  $("set-clock").onsubmit = (submit) => {
    submit.preventDefault();
    run.sendFrom($("setting"), { do: "jump", time: $("set-clock").elements.time.value });
  };
  addEventListener("keydown", (press) => {
    if (press.key === "Escape") pick([], undefined);
  });
  run.start(draw);
};
