// What is drawn: the scene that scene.py sends, as flights in lanes.

/**
 * @typedef {object} Flight
 * @property {string} id
 * @property {string} type
 * @property {string} wake
 * @property {boolean} departs
 * @property {number} earliest
 * @property {number} target
 * @property {number} latest
 * @property {number} runways A bit for each that it may use.
 * @property {string} pin What is pinned, in words, or "".
 *
 * @typedef {object} Placement
 * @property {number} lane
 * @property {number} time
 * @property {number} end When the next flight on its runway could follow.
 * @property {string} tone
 * @property {string} note Its cost, and who holds it up.
 * @property {number | null} before Its time in the plan before, if it has just moved.
 *
 * @typedef {Placement & {flight: Flight}} Block
 * @typedef {{name: string, note: string, loose: boolean}} Lane A loose one is no runway.
 * @typedef {{lane: number, start: number, end: number, operation: string, label: string}} Closure
 * @typedef {{start: number, end: number}} Span
 * @typedef {{undo: string, redo: string, message: string, refused: boolean, turn: string}} Editing
 *
 * @typedef {object} Sent
 * @property {string} subject The view survives for as long as this stays the same.
 * @property {string} title
 * @property {boolean} clock
 * @property {boolean} upright
 * @property {boolean} folded Whether rows start folded, even where they would fit.
 * @property {number} gap A typical separation.
 * @property {Lane[]} lanes
 * @property {Closure[]} closures
 * @property {[string, string][]} tones Each with its words in the legend.
 * @property {Columns<Flight>} flights
 * @property {Columns<Placement>} plan
 * @property {Columns<Placement> | null} fcfs
 * @property {Span | null} focus Where to look, in place of the busiest stretch.
 * @property {Editing | null} editing
 * @property {{now: number, freeze: number, day: Span} | null} live On the Live page.
 */

/**
 * @template Row
 * @typedef {{[Name in keyof Row]: Row[Name][]}} Columns
 */

/**
 * @template Row
 * @param {Columns<Row>} columns
 */
export function records(columns) {
  const named = /** @type {[string, unknown[]][]} */ (Object.entries(columns));
  return named[0][1].map((
    _,
    row,
  ) => /** @type {Row} */ (Object.fromEntries(named.map(([name, cells]) => [name, cells[row]]))));
}

const LIVE_MARGIN = 100; // gaps, so that the view can follow the clock to both ends of the day

/** One plan's blocks, in time order. */
export class Plan {
  /**
   * @param {Columns<Placement>} placements
   * @param {Flight[]} flights
   * @param {Lane[]} lanes
   */
  constructor(placements, flights, lanes) {
    /** @type {Block[]} */
    this.blocks = records(placements).map((each, index) => ({ ...each, flight: flights[index] }));
    this.blocks.sort((one, other) => one.time - other.time || one.end - other.end);
    this.byId = new Map(this.blocks.map((block) => [block.flight.id, block]));
    this.lanes = lanes.map((_, lane) => this.blocks.filter((block) => block.lane === lane));
  }
}

export class Scene {
  /** @param {Sent} sent */
  constructor(sent) {
    const flights = records(sent.flights);
    this.sent = sent;
    this.plan = new Plan(sent.plan, flights, sent.lanes);
    this.fcfs = sent.fcfs && new Plan(sent.fcfs, flights, sent.lanes);
    this.busy = { start: Infinity, end: -Infinity };
    this.worst = sent.gap;
    /** Windows can be far longer than the day, so they only widen how far one may pan. */
    this.reach = { ...this.busy };
    for (const { time, end, flight } of [...this.plan.blocks, ...this.fcfs?.blocks ?? []]) {
      this.busy.start = Math.min(this.busy.start, time, flight.target);
      this.busy.end = Math.max(this.busy.end, end, flight.target);
      this.reach.start = Math.min(this.reach.start, flight.earliest);
      this.reach.end = Math.max(this.reach.end, end, flight.latest);
    }
    for (const { time, flight } of this.plan.blocks) {
      this.worst = Math.max(this.worst, time - flight.target);
    }
    const margin = Math.max(sent.gap / 2, lengthOf(this.busy) / 100);
    this.busy = { start: this.busy.start - margin, end: this.busy.end + margin };
    const { start, end } = sent.live?.day ?? this.reach;
    const beyond = sent.live ? LIVE_MARGIN * sent.gap : margin;
    this.reach = { start: start - beyond, end: end + beyond };
  }
}

/** @param {Span} span */
export function lengthOf(span) {
  return span.end - span.start;
}

/**
 * How many of `blocks` are before `time`.
 * @param {Block[]} blocks
 * @param {number} time
 */
export function countBefore(blocks, time) {
  let [low, high] = [0, blocks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (blocks[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Block[]} blocks
 * @param {Span} span
 */
export function within(blocks, span) {
  return blocks.slice(countBefore(blocks, span.start), countBefore(blocks, span.end));
}

/**
 * @param {Block[]} blocks
 * @param {number} time
 * @returns {Block | undefined}
 */
export function nearest(blocks, time) {
  const place = countBefore(blocks, time);
  const [before, after] = [blocks[place - 1], blocks[place]];
  return !before || (after && after.time - time <= time - before.time) ? after : before;
}

/**
 * The stretch of this length whose blocks weigh most.
 * @param {Block[]} blocks
 * @param {number} length
 * @param {(block: Block) => number} weigh
 */
export function heaviest(blocks, length, weigh) {
  let [best, weight, first] = [{ start: 0, end: 0, weight: 0 }, 0, 0];
  for (const block of blocks) {
    weight += weigh(block);
    while (block.time - blocks[first].time > length) weight -= weigh(blocks[first++]);
    if (weight > best.weight) best = { start: blocks[first].time, end: block.end, weight };
  }
  return best;
}
