// The field's page: report patients, and see where each goes.
Surgeboard.fieldPage = (words) => {
  "use strict";
  const { $, fill, accessCode } = Surgeboard;
  const { api, attempt, poll, fillTable, numberIn, exercise, triages } = Surgeboard.role;
  const SIGNS = [...$("signs").querySelectorAll("input, select")].map((box) => box.id);
  const ANSWERS = { yes: true, no: false };
  const CHILD_UNDER_AGE = 9;
  const CHILD_SIGNS = ["walking", "breaths", "radial_pulse", "avpu"];
  const MOST_LISTED = 100;
  const DOUBLE_TAP_MS = 400;
  // The server asks whether this is the patient whom another station reported.
  const STATUS_DOUBT = 412;
  // Sending the same report again would not help.
  const STATUSES_REFUSED = [413, 422];
  const NEEDS = [...document.getElementsByName("need")];
  let patients = [];
  let last = null;

  function whereTo(p) {
    if (!p.hospital) return p.reason;
    const departure = fill(p.departed ? words.left : words.leaves, { time: p.departs });
    const physician = p.physician && fill(words.physician, { name: p.physician });
    return [p.hospital_name, p.vehicle, departure, physician, p.in_time === false && words.late].filter(Boolean).join(", ");
  }

  const elsewhere = (p) => ($("station").length && p.station !== $("station").value ? `${stationName(p.station)} → ` : "");

  function draw() {
    fillTable($("reported"), patients.slice(-MOST_LISTED).reverse().map((p) => [p.id, p.triage, elsewhere(p) + whereTo(p)]));
    const own = patients.find((p) => p.id === last);
    const text = own ? `${own.id}, ${triages[own.triage]}: ${whereTo(own)}` : "";
    if ($("answer").textContent !== text) $("answer").textContent = text;
  }

  function recall(name) {
    try {
      return JSON.parse(localStorage.getItem(`surgeboard-${name}-${accessCode()}`));
    } catch {
      return null;
    }
  }

  function remember(name, value) {
    try {
      localStorage.setItem(`surgeboard-${name}-${accessCode()}`, JSON.stringify(value));
    } catch {} // Without storage it lasts as long as the page.
  }

  // The stations are kept too, so that a page without a connection still knows where it is.
  let listedFor = null;
  function showStations(stations) {
    const own = $("station").value || recall("station");
    const options = stations.map((one) => new Option(one.name, one.id, false, one.id === own));
    if (stations.length > 1) options.unshift(new Option("", ""));
    $("station").replaceChildren(...options);
    if (stations.length > 1 && !stations.some((one) => one.id === own)) $("station").value = "";
    remember("stations", stations);
  }
  showStations(recall("stations") ?? []);
  $("station").onchange = () => {
    $("station").setCustomValidity("");
    remember("station", $("station").value);
  };
  const stationName = (id) => [...$("station").options].find((one) => one.value === id)?.text ?? id;

  // Only what the exercise's rule asks of this patient is shown, and only what is shown is sent.
  let rule = recall("rule");
  function showSigns() {
    if (!rule) return;
    const isChild = $("age").value !== "" && Number($("age").value) < CHILD_UNDER_AGE;
    const asked = ["age", ...(isChild ? CHILD_SIGNS : rule.signs)];
    if ($("breaths").value === "0") asked.push("breathes_when_opened");
    if ($("breaths").value === "0" && isChild) asked.push("breathes_after_rescue");
    for (const sign of SIGNS) $(sign).parentElement.hidden = !asked.includes(sign);
    $("rule").textContent = `${isChild ? "JumpSTART" : rule.rule}.`;
  }
  showSigns();
  $("signs").oninput = showSigns;
  const signIn = (box) => (box.type === "number" ? numberIn(box) : (ANSWERS[box.value] ?? box.value));
  const boxValue = (sign) => Object.keys(ANSWERS).find((word) => ANSWERS[word] === sign) ?? sign ?? "";

  // A report waits on the phone until the server has it, also through a reload.
  let unsent = recall("unsent") ?? [];
  let sending = false;
  const otherTag = (body) => `${body.id} (${stationName(body.station)})`;

  function whyUnsent({ refusal, doubt }) {
    if (refusal) return fill(words.refused, { cause: refusal.replace(/\.$/, "") });
    return doubt ? words.asked : words.unsent;
  }

  function keep() {
    remember("unsent", unsent);
    $("waiting").hidden = !unsent.length;
    fillTable($("unsent"), unsent.map((one) => [one.body.id, one.body.triage, whyUnsent(one)]));
    const asked = unsent.find((one) => one.doubt);
    $("question").hidden = !asked;
    if (!asked) return;
    $("doubt").textContent = asked.doubt;
    $("other").textContent = fill(words.other, { tag: otherTag(asked.body) });
    $("same").textContent = fill(words.same, { station: stationName(asked.body.station) });
  }

  function settle(changes) {
    const asked = unsent.find((one) => one.doubt);
    if (!asked) return;
    Object.assign(asked.body, changes(asked.body));
    delete asked.doubt;
    keep();
    attempt(send);
  }
  $("other").onclick = () => settle((body) => ({ id: otherTag(body) }));
  $("same").onclick = () => settle(() => ({ ask_if_elsewhere: false }));

  // What was meant for one exercise never lands in the next.
  function holdBackLate() {
    for (const one of unsent) {
      if (!exercise.ended && (one.exercise ?? exercise.number) === exercise.number) continue;
      one.refusal ??= words.tooLate;
      delete one.doubt;
    }
    keep();
  }

  const nextToSend = () => unsent.find((one) => !one.refusal && !one.doubt);

  async function send() {
    if (sending) return;
    sending = true;
    try {
      for (let one = nextToSend(); one; one = nextToSend()) {
        try {
          const answer = await api("patients", one.body);
          unsent = unsent.filter((report) => report !== one);
          last = answer.id;
          patients = [...patients.filter((p) => p.id !== last), answer];
          draw();
        } catch (error) {
          if (![STATUS_DOUBT, ...STATUSES_REFUSED].includes(error.status)) throw error;
          one[error.status === STATUS_DOUBT ? "doubt" : "refusal"] = error.message;
          last = null;
          draw();
        }
        keep();
      }
    } finally {
      sending = false;
    }
  }

  // The patient whose needs are in the boxes. For anyone else, empty boxes change nothing.
  let shown = null;
  function showNeeds(patient) {
    shown = patient;
    $("injury").value = patient?.injury ?? "";
    $("needs_level1").checked = Boolean(patient?.needs_level1);
    for (const box of NEEDS) box.checked = Boolean(patient?.needs?.includes(box.value));
  }

  function needsOf(id) {
    const ticked = NEEDS.filter((box) => box.checked).map((box) => box.value);
    const edited = shown?.id === id;
    const before = (edited ? shown : patients.find((p) => p.id === id))?.needs ?? [];
    const kept = before.filter((need) => !edited || !NEEDS.some((box) => box.value === need));
    const fields = {};
    if (edited || ticked.length) fields.needs = [...new Set([...kept, ...ticked])];
    if (edited || $("injury").value) fields.injury = $("injury").value;
    if (edited || $("needs_level1").checked) fields.needs_level1 = $("needs_level1").checked;
    return fields;
  }

  // Picked from the list, so known to be the same patient, who stays at their own station.
  let picked = null;
  let tapped = { at: -Infinity };
  function report(triage) {
    const signs = SIGNS.filter((sign) => $(sign).value !== "" && !$(sign).parentElement.hidden);
    const blank = !$("id").value && !signs.length;
    // A double tap finds the boxes empty again, and is one report.
    if (blank && tapped.triage === triage && performance.now() - tapped.at < DOUBLE_TAP_MS) return;
    const isPicked = picked === $("id").value;
    if (!isPicked && $("station").length && !$("station").value) {
      $("station").setCustomValidity(words.choose);
      $("station").reportValidity();
      return;
    }
    tapped = { triage, at: performance.now() };
    // The number is made here, so that sending it again makes no second patient.
    const id = $("id").value.trim() || "F" + Math.random().toString(36).slice(2, 7).toUpperCase();
    const body = { id, station: (!isPicked && $("station").value) || null, ask_if_elsewhere: true, ...needsOf(id) };
    for (const sign of signs) body[sign] = signIn($(sign));
    if (triage) body.triage = triage;
    unsent = [...unsent.filter((one) => !(one.refusal && one.body.id === id)), { body, exercise: exercise.number }];
    for (const name of ["id", ...SIGNS]) $(name).value = "";
    showSigns();
    picked = null;
    showNeeds(null);
    keep();
    attempt(send);
  }

  for (const button of document.getElementsByName("report")) button.onclick = () => report(button.value);
  $("unsent").onclick = (event) => {
    const one = unsent[event.target.closest("tr")?.rowIndex];
    if (!one?.refusal) return;
    for (const name of ["id", ...SIGNS]) $(name).value = boxValue(one.body[name]);
    showSigns();
    showNeeds(one.body.needs ? one.body : null);
    $("needs_level1").checked = Boolean(one.body.needs_level1);
    $("injury").value = one.body.injury ?? "";
    unsent = unsent.filter((other) => other !== one);
    keep();
  };
  keep();
  $("reported").onclick = (event) => {
    const patient = patients.find((p) => p.id === event.target.closest("tr")?.cells[0].textContent);
    if (!patient) return;
    $("id").value = picked = patient.id;
    showNeeds(patient);
    scrollTo(0, 0);
  };
  poll(async () => {
    patients = await api("patients");
    draw();
    if (listedFor !== exercise.number) {
      showStations(await api("stations"));
      rule = await api("signs");
      remember("rule", rule);
      showSigns();
    }
    listedFor = exercise.number;
    holdBackLate();
    await send();
  });
};
