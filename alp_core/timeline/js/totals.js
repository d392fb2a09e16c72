// The running score of a live day, beside those of FCFS and perfect foresight.

import { html } from "./dom.js";
import { durationText, timeText } from "./words.js";
/** @import { Rival, Tape } from "./tape.js" */

const MOST_NAMED = 4;

/**
 * @param {number} cost
 * @param {[string, string]} unit
 */
function costText(cost, [before, after]) {
  const digits = cost >= 1000 || Number.isInteger(cost) ? 0 : 2;
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return before + cost.toLocaleString("en", options) + after;
}

/** @param {string[]} names */
function fewOf(names) {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/**
 * Every row counts the same flights, however late its own plan would land them.
 * @param {Rival} rival
 * @param {number[]} flights
 */
function score({ name, cost, delay }, flights) {
  const own = flights.filter((flight) => flight < cost.length); // a pop-up is in no other day
  const delays = own.map((flight) => Math.max(0, delay[flight] ?? 0));
  return {
    name,
    known: own.every((flight) => cost[flight] !== null),
    cost: own.reduce((sum, flight) => sum + (cost[flight] ?? 0), 0),
    mean: delays.reduce((a, b) => a + b, 0) / Math.max(1, delays.length),
    worst: delays.reduce((a, b) => Math.max(a, b), 0),
  };
}

/**
 * @param {Tape} tape
 * @param {number} now
 */
export function drawTotals(tape, now) {
  const { flights, recording: { name, rivals, baseline, unit, verdict }, sent: { clock } } = tape;
  const landed = tape.standing.filter((each) => each.time <= now);
  /** @type {Rival} */
  const played = { name, cost: flights.map(() => null), delay: flights.map(() => null) };
  for (const { flight, cost, time } of landed) {
    [played.cost[flight], played.delay[flight]] = [cost, time - flights[flight].target];
  }
  const gone = landed.map((each) => each.flight);
  const scores = [played, ...rivals].map((each) => score(each, gone));
  const fcfs = scores.find((each) => each.name === baseline)?.cost;
  const rows = scores.map(({ name, known, cost, mean, worst }) => {
    const saved = fcfs && name !== baseline ? Math.round(100 * (1 - cost / fcfs)) : null;
    const cells = [
      costText(cost, unit),
      saved === null ? "" : `${saved} %`.replace("-", "−"),
      durationText(mean, clock),
      durationText(worst, clock),
    ];
    const heading = html("th", { scope: "row" }, name);
    return html("tr", {}, heading, cells.map((cell) => html("td", {}, known ? cell : "…")));
  });
  const headings = ["", "Cost", "Saving over FCFS", "Mean delay", "Worst delay"];
  const { moves, displacement } = tape.moved;
  const over = landed.length === flights.length && verdict;
  const verb = flights.some((flight) => flight.departs) ? "landed or left" : "landed";
  return [
    over && html("p", { class: "verdict" }, verdict),
    html(
      "table",
      { "aria-label": "Running totals" },
      html("caption", {}, `${landed.length} of ${flights.length} flights have ${verb}`),
      html("tr", {}, headings.map((words) => html("th", { scope: "col" }, words))),
      rows,
    ),
    html(
      "p",
      {},
      moves
        ? `Plans changed ${moves === 1 ? "once" : `${moves.toLocaleString("en")} times`}, ` +
          `for a displacement of ${costText(displacement, unit)} on top. `
        : "No plan has had to change. ",
      !over && html("span", { class: "news" }, newsWords(tape)),
    ),
  ].filter((part) => typeof part === "object");
}

/** @param {Tape} tape */
function newsWords({ news: { time, action, added, moved }, sent: { clock } }) {
  const cause = action || `${fewOf(added)} appeared`;
  return `${timeText(time, clock)}: ${cause}. ${fewOf(moved) || "Nobody"} moved.`;
}
