// Runs before the page's own scripts. It follows Streamlit's messages, so that a test can wait for
// the answer to an action and no longer, and it can hold them back, as a slow browser does.

(() => {
  // Field numbers in Streamlit's protocol.
  const RERUN = 11, FRAGMENT_ID = 5, IS_POLL = 6;
  const METADATA = 2, RUN = 6, FRAGMENT_IDS = 2, BEGUN = 4, FINISHED = 6, FINISHED_EARLY = 2;

  const LONGEST_DEBOUNCE_MS = 250; // sliders and tables wait for more keys before they report
  const CROSSING_MS = 500; // an answer may be to a poll that was already on its way
  const UNANSWERED_MS = 10_000; // the server ignores a click in a fragment that has just gone

  /** The fields of a protobuf message, by number: whole numbers, or bytes. */
  function fields(bytes = []) {
    const found = {};
    let at = 0;
    const number = () => {
      let value = 0, scale = 1;
      do value += (bytes[at] & 127) * scale, scale *= 128; while (bytes[at++] & 128);
      return value;
    };
    while (at < bytes.length) {
      const tag = number(), value = number();
      found[tag >> 3] = tag & 7 ? bytes.subarray(at, at += value) : value;
    }
    return found;
  }

  window.reruns = 0; // that the user has asked for
  let awaited = null; // the "page" to begin, or any run's "end"
  let giveUpAt = Infinity, notBefore = 0, pollOnItsWay = false, pollWasLast = false;

  function sent(bytes) {
    const message = fields(bytes);
    if (!(RERUN in message)) return;
    const rerun = fields(message[RERUN]);
    pollWasLast = Boolean(rerun[IS_POLL]);
    if (pollWasLast) return void (pollOnItsWay = true);
    window.reruns++;
    if (awaited !== "page") awaited = rerun[FRAGMENT_ID]?.length ? "end" : "page";
    giveUpAt = performance.now() + UNANSWERED_MS;
    if (pollOnItsWay) notBefore = performance.now() + CROSSING_MS;
  }

  function heard(bytes) {
    const message = fields(bytes);
    if (BEGUN in message) {
      const wholePage = !(FRAGMENT_IDS in fields(fields(message[METADATA])[RUN]));
      if (wholePage) [awaited, giveUpAt, pollWasLast] = ["end", Infinity, false];
    } else if (FINISHED in message && message[FINISHED] !== FINISHED_EARLY) {
      pollOnItsWay = false;
      if (awaited === "end") awaited = null;
    }
  }

  const { send, addEventListener: listen } = WebSocket.prototype;
  WebSocket.prototype.send = function (bytes) {
    sent(bytes);
    send.call(this, bytes);
  };
  // While `held` is a list, the server's messages wait in it, but for the address of an upload.
  WebSocket.prototype.addEventListener = function (type, hear) {
    window.socket = this;
    const hold = (event) => {
      const deliver = () => (heard(new Uint8Array(event.data)), hear(event));
      const text = window.held ? new TextDecoder().decode(event.data) : null;
      if (text === null || text.includes("upload_file")) deliver();
      else held.push({ text, deliver });
    };
    listen.call(this, type, type === "message" ? hold : hear);
  };

  const timers = new Set(), { setTimeout: later, clearTimeout: cancel } = window;
  window.setTimeout = (run, delay = 0, ...rest) => {
    const timer = later(() => (timers.delete(timer), run(...rest)), delay);
    if (delay <= LONGEST_DEBOUNCE_MS) timers.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => (timers.delete(timer), cancel(timer));

  // Streamlit takes half a second to open a fold, whatever the wish for reduced motion. What
  // scrolls meanwhile scrolls back as the fold grows, and any scroll closes an open list.
  const animate = Element.prototype.animate;
  Element.prototype.animate = function (frames) {
    return animate.call(this, frames, 0);
  };

  const has = (selector) => document.querySelector(selector) !== null;

  /** What the page is still doing, or "". On a busy computer it never rests between two polls. */
  function busyWith(solvesToo, restBy) {
    const now = performance.now();
    if (window.held) return timers.size ? "a timer" : "";
    if (awaited && now < giveUpAt || now < notBefore) return "a run";
    if (!has("h1") || has("[data-testid=stSkeleton]")) return "loading";
    if (solvesToo && has(".st-key-progress")) return "a solve";
    if (pollWasLast && now > restBy) return "";
    if (timers.size) return "a timer";
    return has("[data-test-script-state=notRunning]") && !has("[data-stale=true]") ? "" : "drawing";
  }

  /** Resolves with "" after a whole frame with nothing to do, or in the end with what is left. */
  window.settled = async ({ patience, solvesToo }) => {
    const began = performance.now(), deadline = began + patience;
    const busy = () => busyWith(solvesToo, began + 4 * LONGEST_DEBOUNCE_MS);
    while (performance.now() < deadline) {
      if (!busy()) {
        await new Promise(requestAnimationFrame);
        await new Promise((done) => requestIdleCallback(done, { timeout: LONGEST_DEBOUNCE_MS }));
        if (!busy()) return "";
      }
      await new Promise((done) => later(done, 10));
    }
    return busy();
  };
})();
