// Times, durations and flights in words, as the rest of the product writes them.

/** @import { Block, Sent } from "./scene.js" */

const DAY = 86_400;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200];

/** @param {number} value */
function plainNumber(value, decimals = 6) {
  return (value + 0).toLocaleString("en", { maximumFractionDigits: decimals }).replace("-", "−");
}

/**
 * @param {number} time
 * @param {boolean} clock
 */
export function timeText(time, clock, withSeconds = true, withDay = true) {
  if (!clock) return plainNumber(time);
  const whole = Math.round(time);
  const day = Math.floor(whole / DAY);
  const text = new Date(1000 * (whole - day * DAY)).toISOString().slice(11, withSeconds ? 19 : 16);
  return day && withDay ? `${text} ${day > 0 ? "+" : "−"}${Math.abs(day)}d` : text;
}

/**
 * @param {number} length
 * @param {boolean} clock
 */
export function durationText(length, clock) {
  if (!clock) return plainNumber(length, length < 1 ? 6 : 1);
  const whole = Math.round(length);
  const [hours, minutes, seconds] = [
    Math.floor(whole / 3600),
    Math.floor(whole / 60) % 60,
    whole % 60,
  ];
  const parts = [hours && `${hours} h`, minutes && `${minutes} min`, seconds && `${seconds} s`];
  return parts.filter(Boolean).join(" ") || "0 s";
}

/**
 * A block's signed delay, from its longest form to its shortest. None if it is on time.
 * @param {Block} block
 * @param {boolean} clock
 */
export function delayTexts({ time, flight }, clock) {
  const size = Math.abs(time - flight.target);
  if (size < (clock ? 0.5 : 1e-6)) return [];
  const rough = clock && size > 60 ? 60 * Math.round(size / 60) : size;
  const sign = time > flight.target ? "+" : "−";
  return [size, rough].map((length) => sign + durationText(length, clock));
}

/**
 * How a block in the ladder has just moved, from its longest form to its shortest.
 * @param {Block} block
 * @param {boolean} clock
 */
export function moveTexts({ time, before }, clock) {
  if (before === null) return [];
  if (before === time) return ["⇄ runway", "⇄"];
  const arrow = time > before ? "▲" : "▼";
  return [`${arrow} ${durationText(Math.abs(time - before), clock)}`, arrow];
}

/**
 * The least round step that is at least `length`.
 * @param {number} length
 * @param {boolean} clock
 */
export function roundStep(length, clock) {
  const ofDay = clock && CLOCK_STEPS.find((step) => step >= length);
  if (ofDay) return ofDay;
  const unit = clock ? DAY : 1;
  const power = unit * 10 ** Math.floor(Math.log10(Math.max(length / unit, clock ? 1 : 1e-6)));
  return power * ([1, 2, 5].find((factor) => factor * power >= length) ?? 10);
}

/**
 * @param {Block} block
 * @param {Sent} sent
 */
export function headline({ flight, lane, time }, { clock, lanes }) {
  if (lanes[lane].loose) return `${flight.id} has no runway yet.`;
  const off = time - flight.target;
  const how = off
    ? `${durationText(Math.abs(off), clock)} ${off > 0 ? "late" : "early"}`
    : "on time";
  const verb = flight.departs ? "takes off" : "lands";
  return `${flight.id} ${verb} at ${timeText(time, clock)} on runway ${lanes[lane].name}, ${how}.`;
}

/**
 * @param {Block} block
 * @param {Sent} sent
 */
export function detailLines(block, sent) {
  const { flight } = block;
  const [earliest, target, latest] = [flight.earliest, flight.target, flight.latest].map((time) =>
    timeText(time, sent.clock)
  );
  return [
    headline(block, sent),
    [flight.type, flight.wake && `wake category ${flight.wake}`].filter(Boolean).join(", "),
    `Target ${target}, window ${earliest} to ${latest}`,
    ...block.note.split("\n"),
    flight.pin,
  ].filter(Boolean);
}
