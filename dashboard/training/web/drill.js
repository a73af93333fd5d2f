// The trainee's page. Users' text enters it only as textContent; the result comes escaped.
Surgeboard.drillPage = (backdrop, triages, words) => {
  "use strict";
  const POLL_MS = 1000;
  const WORKING_POLL_MS = 300;
  const CALLS = [1, 3, 10];
  const TIMEOUT_MS = 15000;
  const { el, $, fill, fetchApi } = Surgeboard;

  let view = {};
  let drill = null;
  // `patients` holds ids. `vehicle` is undefined until one is picked; null is an unlimited ambulance.
  let picked = { patients: [], vehicle: undefined };
  let trouble = "";
  let map = null;
  let drawnLayer = null;
  // Requests go one after another, so that an old answer never replaces a newer one.
  let queue = Promise.resolve();
  function inTurn(work) {
    queue = queue.then(work);
    return queue;
  }

  async function request(move) {
    try {
      const response = await fetchApi("drill", { body: move, query: { seen: view.stamp }, timeoutMs: TIMEOUT_MS });
      const answer = await response.json();
      if (!response.ok) return complain(answer.message ?? answer.error);
      const changed = move || trouble === words.lost || answer.stamp !== view.stamp;
      if (move || trouble === words.lost) trouble = "";
      if (answer.stamp !== view.stamp) view = answer;
      if (move?.do === "send" || move?.do === "follow") picked = { patients: [], vehicle: undefined };
      $("clock").textContent = answer.clock;
      if (changed) draw();
    } catch {
      complain(words.lost);
    }
  }

  // A second click before the first is answered would act on a view that the trainee has not seen.
  function make(name, values) {
    if (document.body.ariaBusy) return;
    document.body.ariaBusy = "true";
    const move = { do: name, after: view.version, ...values };
    inTurn(() => request(move).finally(() => (document.body.ariaBusy = null)));
  }

  async function poll() {
    await inTurn(() => request());
    if (!view.result) setTimeout(poll, view.working ? WORKING_POLL_MS : POLL_MS);
  }

  function complain(text) {
    trouble = text;
    drawAdvice();
  }

  const pickedPatients = () => drill.patients.filter((one) => one.ready && picked.patients.includes(one.id));
  const isWith = (vehicle, patient) => vehicle.here && [null, patient.station].includes(vehicle.station);
  const isFor = (vehicle, patient) => vehicle.meant_for.includes(patient.triage);

  // The one picked; or, where all that are meant for the patient are alike, the first.
  function vehicleFor(patient) {
    const here = drill.vehicles.filter((one) => isWith(one, patient));
    if (picked.vehicle !== undefined) return here.find((one) => one.id === picked.vehicle);
    const atHand = here.filter((one) => isFor(one, patient));
    const alike = atHand.every((one) => one.kind === atHand[0].kind && one.seats === atHand[0].seats);
    if (drill.guided) return atHand.find((one) => one.kind === "ambulance") ?? atHand[0];
    return alike ? atHand[0] : undefined;
  }

  function pickPatient(patient) {
    const others = picked.patients.filter((id) => id !== patient.id);
    const hasSeat = others.length < (vehicleFor(patient)?.seats ?? 1) && picked.vehicle !== undefined;
    if (others.length < picked.patients.length) picked.patients = others;
    else picked.patients = hasSeat ? [...others, patient.id] : [patient.id];
    trouble = "";
    draw();
  }

  function pickVehicle(vehicle) {
    picked.vehicle = picked.vehicle === vehicle.id ? undefined : vehicle.id;
    picked.patients = picked.patients.slice(0, vehicle.seats);
    trouble = "";
    draw();
  }

  function send(hospital) {
    const patients = pickedPatients();
    if (!patients.length) return complain(words.pickPatient);
    const vehicle = vehicleFor(patients[0]);
    if (!vehicle) return complain(words.pickVehicle);
    const vehicles = vehicle.id === null ? [] : [vehicle.id];
    make("send", { patients: patients.map((one) => one.id), vehicles, hospitals: [hospital] });
  }

  function button(text, action) {
    return Object.assign(el("button", "", text), { onclick: action });
  }

  function item(id, first, title, lines, ...buttons) {
    const row = el("div", "item");
    row.dataset.id = id;
    first.append(...title, ...lines.filter(Boolean).map((line) => (line.nodeType ? line : el("small", "", line))));
    row.append(first, ...buttons.filter(Boolean));
    return row;
  }

  const tagged = (patient) => [el("span", `tag ${patient.triage}`, triages[patient.triage]), el("b", "", patient.id)];
  const warning = (text) => text && el("small", "warning", `⚠ ${text}`);

  // An unchanged list stays, or a click that began on it would be lost.
  function fillList(id, rows) {
    const fresh = el("div");
    fresh.append(...rows);
    if (fresh.innerHTML !== $(id).innerHTML) $(id).replaceChildren(...fresh.children);
  }

  function drawPatients() {
    $("waiting").textContent = fill(words.waiting, { count: drill.patients.length });
    fillList("patients", drill.patients.map((patient) => {
      const choice = button("", () => pickPatient(patient));
      choice.disabled = !patient.ready;
      choice.ariaPressed = picked.patients.includes(patient.id);
      return item(patient.id, choice, tagged(patient), [patient.text]);
    }));
    fillList("sent", drill.sent.map((trip) => {
      const back = trip.loading && button(words.takeBack, () => make("take_back", { patients: [trip.id] }));
      return item(trip.id, el("div"), tagged(trip), [trip.astray ? warning(trip.text) : trip.text], back);
    }));
  }

  function drawVehicles(chosen) {
    const several = Object.keys(drill.stations).length > 1;
    if (!$("station").length) for (const [id, name] of Object.entries(drill.stations)) $("station").add(new Option(name, id));
    $("where").hidden = !several;
    const call = (vehicles) => make("call", { vehicles, station: $("station").value });
    fillList("reserve", drill.reserve.map((sort) => {
      const counts = new Set(CALLS.map((count) => Math.min(count, sort.ids.length)));
      const calls = [...counts].map((count) => button(`+${count}`, () => call(sort.ids.slice(0, count))));
      return item(sort.ids.join(), el("div"), [el("b", "", sort.name)], [sort.text], el("span", "", words.call), ...calls);
    }));
    fillList("vehicles", drill.vehicles.map((vehicle) => {
      const choice = button("", () => pickVehicle(vehicle));
      choice.disabled = !vehicle.here;
      choice.ariaPressed = vehicle === chosen;
      const elsewhere = several && vehicle.movable && ![null, $("station").value].includes(vehicle.station);
      const ahead = elsewhere && button(words.ahead, () => call([vehicle.id]));
      return item(vehicle.id, choice, [el("b", "", vehicle.name)], [vehicle.text], ahead);
    }));
  }

  function drawHospitals(patients, vehicle) {
    const station = patients[0]?.station ?? $("station").value;
    const ask = (hospitals) => make("ask", { hospitals: hospitals.map((one) => one.id) });
    const unasked = drill.hospitals.filter((one) => one.askable);
    $("ask-all").hidden = !unasked.length;
    $("ask-all").onclick = () => ask(unasked);
    fillList("hospitals", drill.hospitals.map((hospital) => {
      const minutes = fill(words.minutes, { minutes: hospital.minutes[station][vehicle?.kind ?? "ambulance"] });
      const lacks = patients.map((one) => one.unsuited?.[hospital.id]).find(Boolean);
      const lines = [`${minutes}, ${hospital.offers}`, hospital.room, warning(lacks)];
      const asking = hospital.askable && button(words.ask, () => ask([hospital]));
      return item(hospital.id, button("", () => send(hospital.id)), [el("b", "", hospital.name)], lines, asking);
    }));
  }

  function drawMap() {
    map ??= Surgeboard.standalone($("map"), backdrop);
    if (drawnLayer === JSON.stringify(drill.layer)) return;
    drawnLayer = JSON.stringify(drill.layer);
    const group = L.featureGroup();
    Surgeboard.layer(group, { ...drill.layer, legend: false, onHospital: send });
    group.addTo(map);
  }

  function guidance() {
    if (!drill || drill.over) return "";
    if (!drill.guided) return words.how;
    if (drill.reserve.length && drill.hospitals.every((one) => one.askable)) return words.guide.call;
    if (drill.can_decide) return words.guide.send;
    const ready = drill.patients.filter((one) => one.ready);
    const apart = drill.vehicles.some((one) => one.here && ready.some((patient) => isFor(one, patient)));
    return apart ? words.guide.ahead : words.guide.wait;
  }

  function drawAdvice() {
    $("advice").textContent = trouble || view.advice || guidance();
    $("advice").className = trouble ? "trouble" : "";
    $("follow").hidden = !view.can_follow || Boolean(trouble);
  }

  function draw() {
    drill = view.drill ?? null;
    document.querySelector("main").hidden = document.querySelector("header").hidden = !drill;
    $("notices").hidden = Boolean(view.result);
    $("news").textContent = (drill?.news ?? []).map((line) => `⚠ ${line}.`).join(" ");
    $("result").innerHTML = view.result ?? "";
    drawAdvice();
    if (!drill) return;
    $("report").textContent = drill.report;
    $("hint").hidden = !drill.hints;
    $("wait").className = drill.can_decide || drill.over ? "" : "primary";
    $("finish").className = drill.over ? "primary" : "";
    picked.patients = pickedPatients().map((one) => one.id);
    if (!drill.vehicles.some((one) => one.here && one.id === picked.vehicle)) picked.vehicle = undefined;
    if (drill.guided && !picked.patients.length) {
      const first = drill.patients.find((one) => one.ready && vehicleFor(one));
      if (first) picked.patients = [first.id];
    }
    const patients = pickedPatients();
    const vehicle = drill.vehicles.find((one) => one.id === picked.vehicle) ?? (patients[0] && vehicleFor(patients[0]));
    drawPatients();
    drawVehicles(vehicle);
    drawHospitals(patients, vehicle);
    drawMap();
  }

  for (const name of ["hint", "wait", "follow"]) $(name).onclick = () => make(name);
  $("finish").onclick = () => (drill.over ? make("finish") : $("early").showModal());
  $("finish-anyway").onclick = () => make("finish");
  $("station").onchange = draw;
  poll();
};
