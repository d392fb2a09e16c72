// A whole replay as live_scene.py sends it, and the scene that it shows at any moment.

import { records } from "./scene.js";
/** @import { Closure, Columns, Flight, Placement, Sent, Span } from "./scene.js" */

/**
 * @typedef {object} Change A flight that a step added or moved.
 * @property {number} step
 * @property {number} flight
 * @property {number} lane
 * @property {number} time
 * @property {number} cost
 * @property {string} tone
 * @property {string} note
 *
 * @typedef {{time: number, displacement: number, action: string}} Step
 * @typedef {{step: number, flight: number} & Partial<Flight>} Amendment By one of the user's actions.
 * @typedef {{name: string, cost: (number | null)[], delay: (number | null)[]}} Rival By flight.
 *
 * @typedef {object} Recording
 * @property {string} name Of the day that is played.
 * @property {number} freeze
 * @property {Span} day
 * @property {number} opening The moment to show first.
 * @property {number | null} knownUntil None once the whole day is worked out.
 * @property {Columns<Step>} steps
 * @property {Columns<Change>} changes
 * @property {Amendment[]} amendments
 * @property {number[]} closureSteps The step at which each closure becomes known.
 * @property {number[]} classes Each flight's row in `gaps`.
 * @property {number[][]} gaps Leader by row. With many classes, one column stands for all.
 * @property {Rival[]} rivals FCFS is the first that is a `baseline`.
 * @property {string} baseline
 * @property {[string, string]} unit What stands before a cost, and after it.
 * @property {[string, string][]} kinds Flights for a pop-up to be like, each with its words.
 * @property {number} minute What the forms count in: 60, or 1 for plain numbers.
 * @property {number} circuit How long a go-around usually takes.
 * @property {string} verdict
 *
 * @typedef {Omit<Sent, "plan" | "live"> & {recording: Recording}} LiveSent
 * @typedef {Change & {before: number | null, at: number}} Standing `at` is when it last changed.
 */

export class Tape {
  /** @type {Map<number, Standing>} */
  #standing = new Map();
  /** @type {Flight[]} */
  flights = [];
  #step = -1;
  #applied = 0;

  /** @param {LiveSent} sent */
  constructor(sent) {
    this.sent = sent;
    this.recording = sent.recording;
    this.steps = records(sent.recording.steps);
    this.changes = records(sent.recording.changes);
    this.#rewind();
  }

  /** As far as one can play. */
  get end() {
    return this.recording.knownUntil ?? this.recording.day.end;
  }

  #rewind() {
    this.#standing.clear();
    this.flights = records(this.sent.flights);
    [this.#step, this.#applied] = [-1, 0];
  }

  /**
   * Take every step up to `now`, and return the number of the last.
   * @param {number} now
   */
  windTo(now) {
    const { steps, changes } = this;
    if (this.#step > 0 && steps[this.#step].time > now) this.#rewind();
    while (this.#step < 0 || steps[this.#step + 1]?.time <= now) {
      const step = ++this.#step;
      for (; changes[this.#applied]?.step === step; this.#applied++) {
        const change = changes[this.#applied];
        const before = this.#standing.get(change.flight)?.time ?? null;
        this.#standing.set(change.flight, { ...change, before, at: steps[step].time });
      }
      for (const amendment of this.recording.amendments.filter((each) => each.step === step)) {
        Object.assign(this.flights[amendment.flight], amendment);
      }
    }
    return this.#step;
  }

  /** The flights that have appeared, in time order. */
  get standing() {
    return [...this.#standing.values()].sort((one, other) => one.time - other.time);
  }

  /** What all moves so far have cost, and how many there were. */
  get moved() {
    const steps = this.steps.slice(0, this.#step + 1);
    return {
      displacement: steps.reduce((sum, step) => sum + step.displacement, 0),
      moves: this.#applied - this.#standing.size,
    };
  }

  /** The last step, with the flights that it added and those that it moved. */
  get news() {
    const own = this.standing.filter((each) => each.step === this.#step);
    const named = (/** @type {Standing[]} */ some) =>
      some.map((each) => this.flights[each.flight].id);
    return {
      ...this.steps[this.#step],
      added: named(own.filter((each) => each.before === null)),
      moved: named(own.filter((each) => each.before !== null)),
    };
  }

  /**
   * @param {number} now
   * @param {number} since A flight that has moved after this is marked.
   * @returns {Sent}
   */
  scene(now, since) {
    const { recording: { freeze, day, classes, gaps, closureSteps }, ...setting } = this.sent;
    const { standing } = this;
    /** @type {Map<number, Standing>} */
    const behind = new Map();
    /** @type {Placement[]} */
    const plan = standing.toReversed().map((each) => {
      const [next, row] = [behind.get(each.lane), gaps[classes[each.flight]]];
      const gap = row[Math.min(classes[(next ?? each).flight], row.length - 1)];
      behind.set(each.lane, each);
      const { lane, time, tone, note } = each;
      const end = Math.min(time + gap, next?.time ?? Infinity);
      return { lane, time, end, tone, note, before: each.at >= since ? each.before : null };
    }).reverse();
    /** @type {Closure[]} */
    const closures = setting.closures.filter((_, place) => closureSteps[place] <= this.#step);
    return {
      ...setting,
      closures,
      flights: inColumns(standing.map((each) => this.flights[each.flight])),
      plan: inColumns(plan),
      live: { now, freeze, day },
    };
  }
}

/**
 * @template {object} Row
 * @param {Row[]} rows
 */
function inColumns(rows) {
  const names = /** @type {(keyof Row)[]} */ (Object.keys(rows[0]));
  const columns = names.map((name) => [name, rows.map((row) => row[name])]);
  return /** @type {Columns<Row>} */ (Object.fromEntries(columns));
}
