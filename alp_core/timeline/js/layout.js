// Where everything goes. Time runs "along": rightwards, or upwards in the ladder.

import { clamp } from "./dom.js";
import { heaviest, lengthOf } from "./scene.js";
/** @import { Scene, Sent, Span } from "./scene.js" */

/**
 * @typedef {[number, number]} Pixels From and to.
 *
 * @typedef {object} View What the user has chosen to see.
 * @property {Span} span
 * @property {boolean} fcfs
 * @property {Record<number, boolean>} unfolded By lane. Others are unfolded if they fit.
 * @property {string} selected A flight's id, or "".
 * @property {boolean} [untouched] Until then, it follows the busiest stretch.
 *
 * @typedef {object} Room
 * @property {number} width
 * @property {number} height Rows that would not fit into this are folded.
 * @property {number} [snug] Rows are spaced out only as far as this height.
 * @property {boolean} [bare] Lanes and axis alone.
 *
 * @typedef {{index: number, lane: Pixels, fcfs: Pixels | null, rows: Pixels, row: number}} Band
 */

const LEVEL = { overview: 36, axis: 22, lane: 44, fcfs: 44, rows: [12, 21], gap: 74 };
const UPRIGHT = { overview: 46, axis: 62, lane: 250, fcfs: 130, rows: [7, 14], gap: 30 };
const LIVE = { ...UPRIGHT, overview: 0, lane: 380, gap: 22 };
const PAST_SHARE = 0.1; // of a live view
const BETWEEN_BANDS = 6;
const MOST_ROWS = 120;
export const HEADER = 40; // of a column of the ladder

/** @param {Sent} sent */
function sizesOf({ live, upright }) {
  return live ? LIVE : upright ? UPRIGHT : LEVEL;
}

/** Times to pixels and back. */
export class Scale {
  /**
   * @param {Span} span
   * @param {Pixels} pixels
   */
  constructor(span, [from, to]) {
    this.span = span;
    this.from = from;
    this.to = to;
    this.length = Math.abs(to - from);
    this.direction = Math.sign(to - from);
    this.perUnit = this.length / lengthOf(span);
  }

  /**
   * Times outside the span go to its ends.
   * @param {number} time
   */
  at(time) {
    const { start, end } = this.span;
    return this.from + this.direction * this.perUnit * (clamp(time, start, end) - start);
  }

  /** @param {number} along */
  time(along) {
    return this.span.start + (along - this.from) * this.direction / this.perUnit;
  }

  /** @param {number} time */
  shows(time) {
    return this.span.start <= time && time <= this.span.end;
  }
}

/**
 * The pixels that time runs over.
 * @param {boolean} upright
 * @param {Room} room
 * @returns {Pixels}
 */
function timePixels(upright, { width, height, bare }) {
  if (upright) return [height - 8, HEADER + 4];
  return [bare ? 82 : clamp(width / 8, 88, 124), width - (bare ? 2 : 48)];
}

/**
 * Everything if that is legible, and else the stretch with most traffic and delay.
 * @param {Scene} scene
 * @param {Room} room
 * @returns {Span}
 */
export function openingSpan({ sent, busy, plan }, room) {
  if (sent.focus) return sent.focus;
  const [from, to] = timePixels(sent.upright, room);
  const legible = sent.gap * Math.abs(to - from) / sizesOf(sent).gap;
  if (sent.live) {
    const start = sent.live.now - PAST_SHARE * legible;
    return { start, end: start + legible };
  }
  if (lengthOf(busy) <= (plan.blocks.length <= 20 ? 4 : 1.3) * legible) return busy;
  const { start, end } = heaviest(
    plan.blocks,
    legible - sent.gap,
    (block) => 1 + Math.max(0, block.time - block.flight.target) / sent.gap,
  );
  const first = clamp((start + end - legible) / 2, busy.start, start - sent.gap / 8);
  return { start: first, end: first + legible };
}

/**
 * The nearest span that one may look at. Panning keeps its length.
 * @param {Scene} scene
 * @param {Span} span
 */
export function allowedSpan({ sent, reach }, span) {
  const length = clamp(lengthOf(span), 2 * sent.gap, Math.max(lengthOf(reach), 4 * sent.gap));
  const spare = Math.max(0, length - lengthOf(reach));
  const start = clamp(span.start, reach.start - spare, reach.end - length + spare);
  return { start, end: start + length };
}

export class Layout {
  /**
   * @param {Scene} scene
   * @param {View} view
   * @param {Room} room
   */
  constructor(scene, view, room) {
    this.scene = scene;
    this.view = view;
    this.bare = room.bare ?? false;
    this.upright = scene.sent.upright;
    const sizes = sizesOf(scene.sent);
    const pixels = timePixels(this.upright, room);
    const { busy } = scene;
    this.scale = new Scale(view.span, pixels);
    this.day = new Scale(busy, pixels);
    /** @type {Pixels} */
    this.overview = [0, this.bare ? 0 : sizes.overview];
    /** @type {Pixels} */
    this.axis = [this.overview[1], this.overview[1] + sizes.axis];
    const across = this.upright ? room.width : room.height;
    const beyond = this.upright ? 0 : room.height - (room.snug ?? 0);
    this.bands = this.#bands(sizes, across - this.axis[1], beyond);
    this.last = this.bands[this.bands.length - 1].rows[1];
    this.width = this.upright ? Math.max(room.width, this.last) : room.width;
    this.height = this.upright ? room.height : this.last;
  }

  /**
   * Rows get room for the most that any stretch of this length has, so panning moves no lane.
   * @param {typeof LEVEL} sizes
   * @param {number} room
   * @param {number} beyond How much of that one must scroll to see.
   * @returns {Band[]}
   */
  #bands(sizes, room, beyond) {
    const { scene: { plan, fcfs, sent }, view } = this;
    const withFcfs = Number(view.fcfs && fcfs !== null);
    const wanted = plan.lanes.length * (sizes.lane + withFcfs * sizes.fcfs + BETWEEN_BANDS);
    const squeeze = this.upright ? Math.min(1, room / wanted) : 1;
    const [least, most] = sizes.rows;
    const length = lengthOf(view.span);
    const needed = plan.lanes.map((blocks) => heaviest(blocks, length, () => 1).weight);
    let spare = room - wanted;
    const rows = needed.map((count, lane) => {
      const fits = !sent.folded && count * least <= spare;
      const shown = !this.bare && count <= MOST_ROWS && (view.unfolded[lane] ?? fits) ? count : 0;
      spare -= shown * least;
      return shown;
    });
    const row = clamp(
      least + (spare - beyond) / Math.max(1, rows.reduce((a, b) => a + b)),
      least,
      most,
    );
    let edge = this.axis[1] - BETWEEN_BANDS;
    /** @type {(size: number) => Pixels} */
    const take = (size) => [edge, edge += size];
    return rows.map((count, index) => {
      take(BETWEEN_BANDS * (index ? squeeze : 1));
      const lane = take(squeeze * sizes.lane);
      const rival = withFcfs ? take(squeeze * sizes.fcfs) : null;
      return { index, lane, fcfs: rival, rows: take(count && count * row + 4), row: count && row };
    });
  }

  /**
   * @param {number} along
   * @param {number} across
   * @returns {[number, number]} x and y. It also turns those back.
   */
  point(along, across) {
    return this.upright ? [across, along] : [along, across];
  }

  /**
   * @param {Pixels} along
   * @param {Pixels} across
   */
  box(along, across) {
    const [[x, y], [toX, toY]] = [0, 1].map((end) => this.point(along[end], across[end]));
    const [width, height] = [Math.abs(toX - x), Math.abs(toY - y)];
    return { x: Math.min(x, toX), y: Math.min(y, toY), width, height };
  }

  /**
   * An SVG path through pairs of along and across.
   * @param {[number, number][]} corners
   */
  path(...corners) {
    return `M${
      corners.map((corner) => this.point(...corner).map((at) => at.toFixed(1))).join("L")
    }`;
  }
}
