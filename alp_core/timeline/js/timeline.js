// One timeline on a page: what it shows, what the user has chosen, and what can be done to it.

import { clamp, html, svg } from "./dom.js";
import { drawDrop, dropWords, obstacle, orderFor, snapped } from "./drop.js";
import { listenToKeys } from "./keys.js";
import { allowedSpan, Layout, openingSpan } from "./layout.js";
import { drawPicture } from "./picture.js";
import { listenToPointer } from "./pointer.js";
import { lengthOf, Scene } from "./scene.js";
import { Toolbar } from "./toolbar.js";
import { detailLines } from "./words.js";
/** @import { Drop, Order } from "./drop.js" */
/** @import { View } from "./layout.js" */
/** @import { Block, Sent, Span } from "./scene.js" */

const PAGE_FRAME = 150; // pixels of a screen that the page's own bars and our controls take
const BELOW_PICTURE = 34;

/** Views outlive their timelines, which the dashboard builds anew with each change of tab. */
const savedViews = /** @type {Map<string, View>} */ (
  Reflect.get(globalThis, "timelineViews") ?? new Map()
);
Reflect.set(globalThis, "timelineViews", savedViews);

export class Timeline {
  /** @type {Drop | null} The flight in hand. */
  drop = null;
  /** @type {Drop | null} The one that the server has yet to answer for. */
  #dropped = null;
  /** @type {{words: string, refused: boolean} | null} */
  message = null;
  #frame = 0;
  #top = 0; // of the picture on the page, as far as scrolling has let us see

  /**
   * @param {ParentNode} parent
   * @param {Sent} sent
   * @param {(order: Order) => void} send
   */
  constructor(parent, sent, send = () => {}) {
    this.send = send;
    this.picture = /** @type {SVGElement} */ (svg("svg", { tabindex: 0, role: "application" }));
    this.tip = html("div", { class: "tip", hidden: true });
    this.toolbar = new Toolbar(this);
    this.frame = html("div", { class: "frame" }, this.picture);
    this.root = html("div", { class: "timeline" }, this.toolbar.elements, this.frame, this.tip);
    parent.append(this.root);
    this.scene = new Scene(sent);
    this.view = this.#firstView();
    this.layout = new Layout(this.scene, this.view, this.#room());
    this.#open(undefined);
    listenToPointer(this);
    listenToKeys(this);
    this.resizes = new ResizeObserver(this.redraw);
    this.resizes.observe(this.root);
    addEventListener("resize", this.#resized);
    for (const kind of ["pointerdown", "keydown"]) {
      this.root.addEventListener(kind, () => this.view.untouched = false, { capture: true });
    }
  }

  close() {
    this.resizes.disconnect();
    removeEventListener("resize", this.#resized);
    cancelAnimationFrame(this.#frame);
    this.root.remove();
  }

  #resized = () => {
    this.#top = 0;
    this.redraw();
  };

  /** @param {Sent} sent */
  show(sent) {
    const before = this.scene.sent;
    this.scene = new Scene(sent);
    if (this.#viewName(before) !== this.#viewName(sent)) this.view = this.#firstView();
    else if (sent.focus && JSON.stringify(sent.focus) !== JSON.stringify(before.focus)) {
      this.view.span = sent.focus;
    }
    const block = this.drop && this.scene.plan.byId.get(this.drop.block.flight.id);
    this.drop = this.drop && block && this.drop.lane in sent.lanes ? { ...this.drop, block } : null;
    this.#open(before);
  }

  /** @param {Sent | undefined} before */
  #open(before) {
    const { editing, title, upright } = this.scene.sent;
    if (editing?.turn !== before?.editing?.turn || editing?.message !== before?.editing?.message) {
      this.message = editing?.message ? { words: editing.message, refused: editing.refused } : null;
      this.#dropped = null;
    }
    this.picture.ariaLabel = `${title} on a timeline. Arrow keys select flights.`;
    this.picture.style.touchAction = upright ? "pan-x" : "pan-y";
    this.toolbar.open();
    this.view.span = allowedSpan(this.scene, this.view.span);
    this.#draw();
  }

  /** @param {Sent} sent */
  #viewName({ subject, upright }) {
    return `${upright} ${subject}`;
  }

  /** @returns {View} */
  #firstView() {
    const { sent } = this.scene;
    const saved = savedViews.get(this.#viewName(sent));
    const span = sent.focus ?? saved?.span ?? this.scene.busy;
    const view = { fcfs: false, unfolded: {}, selected: "", untouched: true, ...saved, span };
    savedViews.set(this.#viewName(sent), view);
    return view;
  }

  #room() {
    const height = Math.max(420, innerHeight - PAGE_FRAME);
    const left = innerHeight - this.#top - BELOW_PICTURE;
    return {
      width: Math.max(320, this.root.clientWidth || innerWidth / 2),
      height: this.scene.sent.upright ? clamp(left, 400, height) : height,
      snug: Math.min(left, height),
    };
  }

  redraw = () => {
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  };

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    if (this.view.untouched || !this.#top) {
      this.#top = Math.max(this.#top, this.frame.getBoundingClientRect().top);
    }
    if (this.view.untouched) {
      this.view.span = allowedSpan(this.scene, openingSpan(this.scene, this.#room()));
    }
    const { parts, height } = drawPicture(this.#lay());
    const drop = this.drop ?? this.#dropped;
    if (drop && drop.lane in this.layout.bands) parts.push(drawDrop(this.layout, drop));
    this.picture.setAttribute("width", String(this.layout.width));
    this.picture.setAttribute("height", String(Math.ceil(height)));
    this.picture.replaceChildren(...parts.filter((part) => part !== null));
    this.toolbar.refresh();
  }

  #lay() {
    return this.layout = new Layout(this.scene, { ...this.view }, this.#room());
  }

  get selected() {
    return this.scene.plan.byId.get(this.view.selected);
  }

  /** @param {Partial<View>} changes */
  change(changes) {
    Object.assign(this.view, changes, { untouched: false });
    this.#lay(); // the next event may come before the next frame
    this.redraw();
  }

  /** @param {Span} span */
  look(span) {
    this.change({ span: allowedSpan(this.scene, span) });
  }

  /** Everything; or, on a live timeline, the present. */
  lookHome() {
    if (!this.scene.sent.live) return this.look(this.scene.busy);
    this.view.untouched = true;
    this.redraw();
  }

  /**
   * The view of a live timeline goes along with its clock.
   * @param {number} now
   */
  advance(now) {
    const { scene: { sent: { live } }, view: { span } } = this;
    if (!live || live.now === now) return;
    this.view.span = { start: span.start + now - live.now, end: span.end + now - live.now };
    live.now = now;
    this.redraw();
  }

  /** @param {number} start */
  lookFrom(start) {
    this.look({ start, end: start + lengthOf(this.view.span) });
  }

  /**
   * @param {number} factor Below 1 is closer.
   * @param {number} [about] The time that stays put: else the selected flight's, or the middle.
   */
  zoom(factor, about) {
    const { view: { span }, selected, layout } = this;
    about ??= selected && layout.scale.shows(selected.time)
      ? selected.time
      : (span.start + span.end) / 2;
    const length = lengthOf(allowedSpan(this.scene, { start: 0, end: factor * lengthOf(span) }));
    const start = about - (about - span.start) * length / lengthOf(span);
    this.look({ start, end: start + length });
  }

  /** @param {number} time */
  #bringIntoView(time) {
    const [{ start }, length] = [this.view.span, lengthOf(this.view.span)];
    const far = Math.abs(time - start - length / 2) > length;
    this.lookFrom(
      far ? time - length / 2 : clamp(start, time - 0.85 * length, time - 0.05 * length),
    );
  }

  /** @param {number} lane */
  fold(lane) {
    const unfold = !this.layout.bands[lane].row;
    this.change({ unfolded: { ...this.view.unfolded, [lane]: unfold } });
    const crowded = unfold && !this.layout.bands[lane].row && this.scene.plan.lanes[lane].length;
    if (crowded) this.say("Too many flights are in view for a row each. Zoom in.");
  }

  /** @param {string} selected */
  select(selected) {
    this.message = null;
    this.change({ selected });
  }

  /** @param {Block} block */
  goTo(block) {
    this.#bringIntoView(block.time);
    this.select(block.flight.id);
  }

  /** @param {string} words */
  say(words, refused = false) {
    this.message = { words, refused };
    this.redraw();
  }

  /**
   * @param {Block | undefined} block
   * @param {MouseEvent} event
   */
  hover(block, event, underFcfs = false) {
    const lines = block ? detailLines(block, this.scene.sent) : [];
    if (underFcfs && block) lines[0] = `Under FCFS, ${lines[0]}`;
    this.#showTip(lines, event);
  }

  /**
   * @param {string[]} lines
   * @param {MouseEvent} [event]
   */
  #showTip(lines, event) {
    const { tip } = this;
    tip.hidden = !lines.length;
    if (!event || tip.hidden) return;
    tip.replaceChildren(...lines.map((line) => html("div", {}, line)));
    const { left, top, width } = this.root.getBoundingClientRect();
    const below = event.clientY + 26 + tip.offsetHeight < innerHeight;
    tip.style.left = `${clamp(event.clientX - left + 12, 0, width - tip.offsetWidth)}px`;
    tip.style.top = `${event.clientY - top + (below ? 26 : -tip.offsetHeight - 26)}px`;
  }

  /**
   * @param {Drop} drop
   * @param {MouseEvent} [event] None from the keyboard.
   */
  carry(drop, event) {
    this.drop = drop;
    this.view.selected = drop.block.flight.id;
    const words = obstacle(this.scene, drop) || dropWords(this.scene, drop);
    if (event) this.#showTip([words], event); // a line of text above could move the lanes
    else {
      this.#bringIntoView(drop.leader?.end ?? drop.time ?? drop.block.time);
      this.say(`${words}. Enter does it, and Esc gives up.`);
    }
    this.redraw();
  }

  putBack() {
    this.drop = this.message = null;
    this.#showTip([]);
    this.redraw();
  }

  letGo() {
    const { drop, scene } = this;
    if (!drop) return;
    this.putBack();
    const reason = obstacle(scene, drop);
    if (reason) return this.say(`${reason}, so nothing was changed.`, true);
    this.#dropped = drop;
    this.order(orderFor(scene, drop));
  }

  addFlight() {
    const { selected, view: { span }, layout, scene: { plan } } = this;
    const middle = snapped(layout, plan.blocks[0], (span.start + span.end) / 2);
    this.send({ kind: "add", time: selected?.time ?? middle });
  }

  /** @param {Order} order */
  order(order) {
    this.say("Planning again…");
    this.send(order);
  }
}
