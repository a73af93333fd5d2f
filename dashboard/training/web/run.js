// What the screens of a run share: the clock, polling, and an outbox that loses no tap.
// Users' text enters them only as textContent.
Surgeboard.runPage = (triages, words) => {
  "use strict";
  const POLL_MS = 700;
  const TIMEOUT_MS = 8000;
  // A second click this soon and this near is the same tap.
  const DOUBLE_TAP_MS = 400;
  const DOUBLE_TAP_PIXELS = 12;
  // After these the tap is sent again. After any other refusal it would be refused again.
  const PASSING_STATUSES = [429, 502, 503, 504];
  const { el, $, fill, fetchApi, accessCode } = Surgeboard;

  const outboxKey = `outbox-${accessCode()}`;
  const outbox = JSON.parse(sessionStorage.getItem(outboxKey) ?? "[]");
  const waitingFor = new Map();
  const keepOutbox = () => sessionStorage.setItem(outboxKey, JSON.stringify(outbox));
  const page = { view: null, triages };
  let draw = null;
  let refusal = "";
  let outage = "";
  // Requests go one after another, so that an old answer never replaces a newer one.
  let queue = Promise.resolve();
  const inTurn = () => (queue = queue.then(exchange));

  async function ask(tap) {
    const response = await fetchApi("run", { body: tap, query: { seen: page.view?.stamp }, timeoutMs: TIMEOUT_MS });
    const answer = await response.json();
    const error = response.ok ? null : (answer.message ?? answer.error);
    if (error && (!tap || PASSING_STATUSES.includes(response.status))) return { outage: error };
    return error ? { error } : answer;
  }

  // Sends all that waits, in order, or else only looks.
  async function exchange() {
    do {
      const tap = outbox[0];
      const lost = () => ({ outage: outbox.length ? fill(words.unsent, { count: outbox.length }) : words.lost });
      const answer = await ask(tap).catch(lost);
      outage = answer.outage ?? "";
      if (outage) break;
      if (answer.clock) show(answer);
      if (tap) settle(outbox.shift(), answer);
    } while (outbox.length);
    document.body.ariaBusy = outbox.length ? "true" : null;
    drawTrouble();
  }

  function settle(tap, answer) {
    keepOutbox();
    const then = waitingFor.get(tap.request);
    waitingFor.delete(tap.request);
    const isShown = then?.(answer);
    if (!isShown && (answer.error || answer.question)) {
      const cause = [tap.line, answer.error ?? answer.question].filter(Boolean).join(": ");
      refusal = fill(words.notTaken, { cause });
    }
  }

  function show(view) {
    page.view = view;
    $("clock").textContent = view.clock;
    let status = view.speed === 1 ? "" : fill(words.speed, { speed: view.speed });
    if (!view.running) status = view.ended ? words.ended : words.paused;
    $("status").textContent = status;
    document.body.classList.toggle("paused", !view.running);
    draw(view);
  }

  function drawTrouble() {
    $("trouble").textContent = outage || refusal;
  }

  // `then` gets the answer, and gives true if it has shown an error or a question itself.
  page.send = (values, then) => {
    const request = crypto.getRandomValues(new Uint32Array(3)).join("");
    outbox.push({ request, seen_min: page.view?.minute, ...values });
    keepOutbox();
    waitingFor.set(request, then);
    document.body.ariaBusy = "true";
    page.complain("");
    inTurn();
  };

  page.enter = (...drafts) => page.send({ do: "enter", drafts });

  // The dialog stays open, with the cause, if the tap is refused.
  page.sendFrom = (dialog, values) => page.send(values, (answer) => {
    if (!answer.error) dialog.close();
    dialog.querySelector(".refusal").textContent = answer.error ?? "";
    return dialog.open;
  });

  page.complain = (text) => {
    refusal = text;
    drawTrouble();
  };

  page.button = (className, action, ...content) => {
    const button = Object.assign(el("button", className), { type: "button", onclick: action });
    button.append(...content);
    return button;
  };

  page.box = (className, ...content) => {
    const box = el("div", className);
    box.append(...content.filter(Boolean));
    return box;
  };

  page.tag = (triage) => (triage ? el("span", `tag ${triage}`, triages[triage]) : "");

  // Unchanged rows stay, or a tap that began on one would be lost. So a row's action may use only
  // what its markup shows, such as an id in `data-id`, and the latest view.
  page.fillList = (id, rows) => {
    const list = $(id);
    const old = new Map([...list.children].map((row, at) => [row.dataset.id ?? at, row]));
    const wanted = rows.map((row, at) => {
      const earlier = old.get(row.dataset.id ?? at);
      return earlier?.isEqualNode(row) ? earlier : row;
    });
    const kept = new Set(wanted);
    for (const row of [...list.children]) if (!kept.has(row)) row.remove();
    let next = list.firstElementChild;
    for (const row of wanted) {
      if (row === next) next = row.nextElementSibling;
      else list.insertBefore(row, next);
    }
  };

  page.withId = (id, node) => {
    node.dataset.id = id;
    return node;
  };

  function ignoreDoubleTaps() {
    let last = null;
    document.addEventListener("click", (click) => {
      const isPointer = click.detail > 0;
      if (!isPointer || !click.target.closest("button")) return;
      const isNear = last && Math.hypot(click.clientX - last.clientX, click.clientY - last.clientY) < DOUBLE_TAP_PIXELS;
      if (isNear && click.timeStamp - last.timeStamp < DOUBLE_TAP_MS) {
        click.preventDefault();
        click.stopPropagation();
      } else last = click;
    }, true);
  }

  async function poll() {
    try {
      await inTurn();
    } finally {
      queue = queue.catch(() => {});
      setTimeout(poll, POLL_MS);
    }
  }

  page.start = (drawView) => {
    draw = drawView;
    ignoreDoubleTaps();
    for (const button of document.querySelectorAll("dialog .close")) button.onclick = () => button.closest("dialog").close();
    $("trouble").onclick = () => page.complain("");
    addEventListener("beforeunload", (leaving) => outbox.length && leaving.preventDefault());
    poll();
  };
  return page;
};
