// What the phones' pages share. Users' text only ever enters them as textContent.
Surgeboard.rolePage = (triages, words) => {
  "use strict";
  const { $, accessCode, fetchApi } = Surgeboard;
  const POLL_MS = 1000;
  const TIMEOUT_MS = 8000;

  for (const link of document.querySelectorAll("nav a")) {
    link.search = new URLSearchParams({ code: accessCode(), language: link.hreflang });
    link.onclick = () => {
      link.hash = location.hash;
    };
  }

  // Which exercise the server last answered for, and whether it has ended.
  const exercise = { number: null, ended: false };
  function showStatus(headers) {
    const status = headers.get("Surgeboard-Status");
    if (!status) return;
    Object.assign(exercise, { number: headers.get("Surgeboard-Exercise"), ended: status === "ended" });
    $("clock").textContent = headers.get("Surgeboard-Clock");
    const notice = words.notices[status] ?? "";
    if ($("status").textContent !== notice) $("status").textContent = notice;
    for (const button of document.querySelectorAll("button")) button.disabled = exercise.ended;
  }

  async function api(path, body) {
    const response = await fetchApi(path, { body, timeoutMs: TIMEOUT_MS }).catch(() => Promise.reject(new Error(words.lost)));
    const answer = await response.json();
    if (!response.ok) throw Object.assign(new Error(answer.message ?? answer.error), { status: response.status });
    showStatus(response.headers);
    return answer;
  }

  // A refusal of the user's own action stays until their next; one of the polling clears itself.
  let own = false;
  async function attempt(action, byUser) {
    try {
      await action();
      if (byUser || !own) $("trouble").textContent = "";
      own &&= !byUser;
    } catch (error) {
      $("trouble").textContent = error.message;
      own ||= Boolean(byUser);
    }
  }

  async function poll(action) {
    await attempt(action);
    setTimeout(() => poll(action), POLL_MS);
  }

  function fillTable(table, rows) {
    const shown = JSON.stringify(rows);
    if (table.dataset.shown === shown) return;
    table.dataset.shown = shown;
    table.replaceChildren();
    for (const cells of rows) {
      const row = table.insertRow();
      for (const text of cells) row.insertCell().textContent = text ?? "";
      row.cells[1].className = cells[1];
      row.cells[1].textContent = triages[cells[1]] ?? "";
    }
  }

  const numberIn = (input) => (input.value === "" ? null : Number(input.value));

  return { api, attempt, poll, fillTable, numberIn, exercise, triages };
};
