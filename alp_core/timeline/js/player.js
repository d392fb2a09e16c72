// Plays a replay on a ladder. The browser keeps the clock, and the server hears only of actions.

import { clamp, html } from "./dom.js";
import { INTERVENTIONS } from "./interventions.js";
import { Tape } from "./tape.js";
import { Timeline } from "./timeline.js";
import { button } from "./toolbar.js";
import { drawTotals } from "./totals.js";
import { timeText } from "./words.js";
/** @import { Order } from "./drop.js" */
/** @import { Asking } from "./interventions.js" */
/** @import { LiveSent } from "./tape.js" */

const SPEEDS = [1, 10, 30, 60, 180, 600];
const USUAL_SPEED = 60;
const TICK_MS = 40;
const LONGEST_TICK_MS = 500; // a tab that was hidden goes on where it was
const MARKED_SECONDS = 3; // of playing, for which a flight that has moved shows it
const LANE_PIXELS = 215; // that a full label needs

export class Player {
  playing = false;
  /** @type {string | null} The turn at which an action went to the server, until it answers. */
  #awaited = null;
  #drawn = { scene: "", totals: "" };
  #lastTick = performance.now();

  /**
   * @param {ParentNode} parent
   * @param {LiveSent} sent
   */
  constructor(parent, sent) {
    /** @type {(order: Order) => void} */
    this.send = () => {};
    this.tape = new Tape(sent);
    const { now, speed } = this.#savedPlace();
    this.now = now;

    this.play = button("Play", () => this.toggle());
    this.play.className = "play";
    const speeds = SPEEDS.map((value) =>
      html("option", { value, selected: value === speed }, `${value}×`)
    );
    this.speed = html("select", { "aria-label": "Speed" }, speeds);
    this.scrubber = html("input", { type: "range", step: "any", "aria-label": "Time of day" });
    this.scrubber.addEventListener("input", () => this.goTo(this.scrubber.valueAsNumber));
    this.clock = html("span", { class: "clock", role: "timer", "aria-label": "Now" });
    this.form = html("form", { class: "intervention", hidden: true });
    this.totals = html("div", { class: "totals" });
    const actions = INTERVENTIONS.map(([words, ask]) => button(words, () => this.#ask(ask)));
    const transport = [
      this.play,
      this.speed,
      this.clock,
      this.scrubber,
      html("span", { class: "actions" }, actions),
    ];
    this.ladder = html("div", { class: "ladder" });
    const beside = html("div", { class: "beside" }, this.totals);
    this.root = html(
      "div",
      { class: "timeline player" },
      html("div", { class: "toolbar" }, transport),
      this.form,
      html("div", { class: "board" }, this.ladder, beside),
    );
    parent.append(this.root);
    this.root.addEventListener("keydown", (event) => this.#hear(event));

    this.tape.windTo(now);
    this.timeline = new Timeline(this.ladder, this.#scene(), (order) => this.#order(order));
    beside.append(this.timeline.toolbar.statusLine); // where its length cannot move the ladder
    this.#open();
    this.ticking = setInterval(() => this.#tick(), TICK_MS);
    addEventListener("pagehide", this.#savePlace);
  }

  close() {
    this.#savePlace();
    clearInterval(this.ticking);
    removeEventListener("pagehide", this.#savePlace);
    this.timeline.close();
    this.root.remove();
  }

  /** @param {LiveSent} sent */
  show(sent) {
    const isAnother = sent.subject !== this.tape.sent.subject;
    if (isAnother) this.#savePlace();
    this.tape = new Tape(sent);
    if (isAnother) [this.now, this.playing] = [this.#savedPlace().now, false];
    if (sent.editing?.turn !== this.#awaited) this.#awaited = null;
    this.#open();
  }

  #open() {
    const { sent, recording: { day } } = this.tape;
    [this.scrubber.min, this.scrubber.max] = [String(day.start), String(day.end)];
    this.ladder.style.flexBasis = `${70 + LANE_PIXELS * sent.lanes.length}px`;
    this.#drawn = { scene: "", totals: "" };
    this.#refresh();
  }

  get #placeName() {
    return `live-place ${this.tape.sent.subject}`;
  }

  /** A reload keeps it, unless the browser allows no storage. */
  #savedPlace() {
    const first = { now: this.tape.recording.opening, speed: USUAL_SPEED };
    try {
      return { ...first, ...JSON.parse(sessionStorage.getItem(this.#placeName) ?? "{}") };
    } catch {
      return first;
    }
  }

  #savePlace = () => {
    const place = { now: this.now, speed: Number(this.speed.value) };
    try {
      sessionStorage.setItem(this.#placeName, JSON.stringify(place));
    } catch { /* the day then opens at its start */ }
  };

  /** Plain numbers run so that their separations pass as quickly as real ones. */
  get #perSecond() {
    const { clock, gap } = this.tape.sent;
    return Number(this.speed.value) * (clock ? 1 : gap / 90);
  }

  /** `now` may lie ahead of it, while the server is still working out the day. */
  get #shown() {
    return Math.min(this.now, this.tape.end);
  }

  toggle() {
    const { day, opening } = this.tape.recording;
    if (!this.playing && this.now >= day.end) this.now = opening;
    this.playing = !this.playing;
    this.#refresh();
  }

  /** @param {number} time */
  goTo(time) {
    const { day } = this.tape.recording;
    this.now = clamp(time, day.start, day.end);
    this.form.hidden = true;
    this.#refresh();
  }

  #tick() {
    const passed = Math.min(performance.now() - this.#lastTick, LONGEST_TICK_MS);
    this.#lastTick = performance.now();
    const held = this.#awaited !== null || this.timeline.drop || !this.form.hidden;
    if (!this.playing || held || this.now > this.tape.end) return;
    this.now = Math.min(this.now + this.#perSecond * passed / 1000, this.tape.end);
    this.playing = this.now < this.tape.recording.day.end;
    this.#refresh();
  }

  get #markedSince() {
    return this.#shown - Math.max(this.tape.sent.gap, MARKED_SECONDS * this.#perSecond);
  }

  #scene() {
    return this.tape.scene(this.#shown, this.#markedSince);
  }

  /** The scene and the totals are made anew only when they would differ. */
  #refresh() {
    const { tape, timeline } = this;
    const [now, since] = [this.#shown, this.#markedSince];
    const step = tape.windTo(now);
    const scene = `${step} ${tape.steps.findIndex((each) => each.time >= since)}`;
    timeline.advance(now);
    if (scene !== this.#drawn.scene) timeline.show(this.#scene());
    const totals = `${step} ${timeline.scene.plan.blocks.findIndex((each) => each.time > now)}`;
    if (totals !== this.#drawn.totals) this.totals.replaceChildren(...drawTotals(tape, now));
    this.#drawn = { scene, totals };

    const waits = tape.recording.knownUntil !== null && this.now >= tape.end;
    const [play, clock] = [
      this.playing ? "Pause" : "Play",
      timeText(Math.floor(now), tape.sent.clock),
    ];
    if (this.play.textContent !== play) this.play.textContent = play;
    this.clock.textContent = this.scrubber.ariaValueText = clock + (waits ? " …" : "");
    this.clock.title = waits ? "The day is worked out as far as this." : "";
    this.scrubber.value = String(this.now);
  }

  /** @param {KeyboardEvent} event */
  #hear(event) {
    if (event.key === "Escape") this.form.hidden = true;
    if (event.key === " " && event.target === this.timeline.picture) {
      event.preventDefault();
      this.toggle();
    }
    if (event.target === this.scrubber && /^Arrow/.test(event.key)) {
      event.preventDefault();
      this.goTo(this.now + this.tape.sent.gap * (/Right|Up/.test(event.key) ? 1 : -1));
    }
    event.stopPropagation(); // the dashboard has keys of its own
  }

  /**
   * The clock stands still while the form is open.
   * @param {Asking} ask
   */
  #ask(ask) {
    const { form, timeline } = this;
    const asked = ask(this.tape, this.#shown, timeline.view.selected);
    form.hidden = typeof asked === "string";
    if (typeof asked === "string") return timeline.say(asked, true);
    const confirm = html("button", { type: "submit", class: "play" }, asked.verb);
    const words = asked.sentence.map((part) =>
      typeof part === "string" ? html("span", {}, part) : part
    );
    form.replaceChildren(...words, confirm, button("Cancel", () => form.hidden = true));
    form.onsubmit = (event) => {
      event.preventDefault();
      form.hidden = true;
      timeline.order(asked.order());
      timeline.picture.focus({ preventScroll: true });
    };
    confirm.focus({ preventScroll: true });
  }

  /**
   * An action is taken at the next whole second, so that the plan stays in whole ones.
   * @param {Order} order
   */
  #order(order) {
    const { gap, editing } = this.tape.sent;
    const tick = gap >= 3 ? 1 : 1e-3;
    this.now = Math.min(Number((tick * Math.ceil(this.#shown / tick)).toFixed(3)), this.tape.end);
    this.#awaited = editing?.turn ?? "";
    this.#refresh();
    this.send({ ...order, now: this.now });
  }
}
