// Steps through the screens of a debrief, by keys, a presenter's clicker or the buttons.
window.projector = (data) => {
  "use strict";
  const { $ } = Surgeboard;
  const LARGEST_TEXT_PX = 38;
  // Words that do not fit at this size scroll.
  const SMALLEST_TEXT_PX = 22;
  const stage = $("stage");
  const screens = [...document.querySelectorAll(".screen")];
  let place = 0;
  let player = null;

  function fitStage() {
    const scale = Math.min(innerWidth / stage.offsetWidth, innerHeight / stage.offsetHeight);
    stage.style.transform = `scale(${scale})`;
  }

  function fitText(screen) {
    for (let size = LARGEST_TEXT_PX; size >= SMALLEST_TEXT_PX; size--) {
      screen.style.fontSize = `${size}px`;
      if (screen.scrollHeight <= screen.clientHeight) return;
    }
  }

  function setReplaying(isOn) {
    $("replay").hidden = !isOn;
    stage.classList.toggle("replaying", isOn);
    $("swap").textContent = isOn ? data.words.picture : data.words.replay;
    player?.pause();
  }

  function show(wanted) {
    place = Math.max(0, Math.min(screens.length - 1, wanted));
    setReplaying(false);
    for (const [i, screen] of screens.entries()) screen.hidden = i !== place;
    fitText(screens[place]);
    $("place").textContent = `${place + 1} / ${screens.length}`;
    $("swap").hidden = !screens[place].dataset.to;
    $("previous").disabled = place === 0;
    $("next").disabled = place === screens.length - 1;
    // A button that is disabled or hidden while it has the focus would swallow the keys.
    const focused = document.activeElement;
    if (focused.disabled || focused.hidden) focused.blur();
  }

  function swap() {
    const { from, to } = screens[place].dataset;
    if (!to || !$("replay").hidden) return setReplaying(false);
    setReplaying(true);
    // A map can be laid out only while it is on show.
    player ??= window.replay(data.replay, $("replay"));
    player.playStretch(Number(from), Number(to));
  }

  function toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  }

  const next = () => show(place + 1);
  const previous = () => show(place - 1);
  const keys = {
    arrowright: next,
    arrowdown: next,
    pagedown: next,
    arrowleft: previous,
    arrowup: previous,
    pageup: previous,
    home: () => show(0),
    end: () => show(screens.length - 1),
    r: swap,
    f: toggleFullScreen,
  };
  function onKey(event) {
    const action = keys[event.key.toLowerCase()];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  // Keys are caught on their way down, before a map or the replay's slider can take them.
  addEventListener("keydown", onKey, { capture: true });
  addEventListener("resize", () => {
    fitStage();
    if ($("replay").hidden) fitText(screens[place]);
  });
  $("next").onclick = next;
  $("previous").onclick = previous;
  $("swap").onclick = swap;
  $("full").onclick = toggleFullScreen;
  fitStage();
  show(0);
  window.focus();
};
