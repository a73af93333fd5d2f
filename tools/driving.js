// Runs before the dashboard's own scripts, so that `Tab` can wait for the run that it caused.
//
// Counting runs would not be exact, as the server starts some by itself. So each request for a run
// gets a number, and the page's signal repeats the number of the latest one that it has answered.
(() => {
  // Field numbers in Streamlit's BackMsg, ClientState and ContextInfo.
  const RERUN_SCRIPT = 11;
  const CONTEXT_INFO = 8;
  const ADDRESS = 4;

  const has = (selector) => document.querySelector(selector) !== null;
  const tag = (number) => (number << 3) | 2;
  // A protobuf field of fewer than 128 bytes.
  const field = (number, bytes) => [tag(number), bytes.length, ...bytes];

  const driver = {
    requests: 0,

    // Whether the page has answered every request, and has reached one of these stages.
    hasReached(stages) {
      if (has("[data-testid=stException]")) return true;
      const signal = document.querySelector("#sb-page")?.dataset;
      const isUnfolding = (animation) => animation.effect?.target?.matches("details");
      return (
        signal?.request === String(driver.requests) &&
        stages.includes(signal.stage) &&
        // What is left of the last drawing goes when the run ends, and widgets load on first use.
        has("[data-test-script-state=notRunning]") &&
        !has("[data-testid=stSkeleton]") &&
        !document.getAnimations().some(isUnfolding)
      );
    },

    // A widget sends its value from an effect or a timer of no length, after it is painted.
    async letWidgetsSend() {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      await new Promise((resolve) => setTimeout(resolve));
    },
  };
  window.driver = driver;

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    if (message[0] !== tag(RERUN_SCRIPT)) return send.call(this, message);
    driver.requests += 1;
    const address = new TextEncoder().encode(`${location.origin}#${driver.requests}`);
    // Protobuf merges what is appended to a message into it.
    const mark = field(RERUN_SCRIPT, field(CONTEXT_INFO, field(ADDRESS, address)));
    return send.call(this, new Uint8Array([...message, ...mark]));
  };
})();
