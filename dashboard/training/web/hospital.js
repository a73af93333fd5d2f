// A hospital's page: who is coming, and its capacity.
Surgeboard.hospitalPage = (words) => {
  "use strict";
  const { $, fill } = Surgeboard;
  const { api, attempt, poll, fillTable, numberIn, exercise } = Surgeboard.role;
  const LIMITS = ["t1_per_hour", "total_per_hour", "t1_beds", "beds"];
  let hospitals = [];
  let filled = null;
  let listedFor = null;

  function draw() {
    const own = hospitals.find((h) => h.id === $("hospital").value);
    if (!own) return;
    fillTable($("coming"), own.coming.map((c) => [c.patient, c.triage, `${c.arrives}, ${words.statuses[c.status]}`, [c.injury, c.needs_text, c.physician].filter(Boolean).join(", ")]));
    const room = fill(words.room, { room: own.available ? (own.room ?? words.unlimited) : words.closed });
    $("room").textContent = own.coming.length ? room : `${words.nobody} ${room}`;
    // The boxes follow the exercise only when it changes, so that typing is not overwritten.
    const stored = JSON.stringify([own.id, own.available, ...LIMITS.map((name) => own[name])]);
    if (stored === filled) return;
    filled = stored;
    for (const name of LIMITS) $(name).value = own[name] ?? "";
    $("available").checked = own.available;
  }

  $("hospital").onchange = () => {
    location.hash = encodeURIComponent($("hospital").value);
    $("answer").textContent = "";
    draw();
  };
  $("update").onclick = () =>
    attempt(async () => {
      $("answer").textContent = "";
      if (LIMITS.some((name) => $(name).validity.badInput)) throw new Error(words.noNumber);
      const limits = Object.fromEntries(LIMITS.map((name) => [name, numberIn($(name))]));
      const answer = await api("hospitals", { id: $("hospital").value, available: $("available").checked, ...limits });
      $("answer").textContent = fill(words.updated, { time: answer.clock });
    }, true);
  poll(async () => {
    hospitals = await api("hospitals");
    const wanted = decodeURIComponent(location.hash.slice(1));
    if (listedFor !== exercise.number) $("hospital").length = 0;
    listedFor = exercise.number;
    if (!$("hospital").length) for (const h of hospitals) $("hospital").add(new Option(h.name, h.id, false, h.id === wanted));
    draw();
  });
};
