// What letting go of a flight would do, or why it cannot be done.

import { svg } from "./dom.js";
import { isFrozen } from "./now.js";
import { roundStep, timeText } from "./words.js";
/** @import { Layout } from "./layout.js" */
/** @import { Block, Scene } from "./scene.js" */

/**
 * @typedef {object} Drop
 * @property {Block} block
 * @property {number} lane
 * @property {number | null} time None leaves it to the solver.
 * @property {Block | null} leader The flight to go behind, in place of a time.
 *
 * @typedef {{kind: string, [name: string]: string | number | null}} Order What Python is asked.
 */

/**
 * The step that a flight is moved in: a round time of about four pixels.
 * @param {Layout} layout
 */
export function dropStep({ scale, scene: { sent } }) {
  const step = roundStep(4 / scale.perUnit, sent.clock);
  return sent.gap >= 3 ? Math.max(1, step) : step;
}

/**
 * A round time, or the flight's own earliest, target or latest if that is as near.
 * @param {Layout} layout
 * @param {Block} block
 * @param {number} time
 */
export function snapped(layout, { flight }, time) {
  const step = dropStep(layout);
  const own = [flight.target, flight.earliest, flight.latest];
  return own.find((at) => Math.abs(at - time) < 0.75 * step) ??
    Number((step * Math.round(time / step)).toFixed(6));
}

/**
 * @param {Scene} scene
 * @param {Drop} drop
 */
export function dropWords({ sent: { lanes, clock } }, { block, lane, time, leader }) {
  const runway = lanes.length > 1 ? ` on runway ${lanes[lane].name}` : "";
  if (leader) return `Put ${block.flight.id} behind ${leader.flight.id}${runway}`;
  if (time === null) return `Pin ${block.flight.id} to runway ${lanes[lane].name}, at any time`;
  return `Pin ${block.flight.id} at ${timeText(time, clock)}${runway}`;
}

/**
 * What can be told without solving. The server tries the rest.
 * @param {Scene} scene
 * @param {Drop} drop
 * @returns {string} A clause, or "".
 */
export function obstacle({ sent }, { block, lane, time }) {
  const [{ lanes, closures, clock, live }, { flight }] = [sent, block];
  const [verb, operation] = flight.departs ? ["take off", "departure"] : ["land", "arrival"];
  if (isFrozen(block, sent)) return `${flight.id} is frozen, and can no longer be moved`;
  if (!(flight.runways >> lane & 1)) return `${flight.id} may not use runway ${lanes[lane].name}`;
  if (time === null) return "";
  if (live && time < live.now) return `${timeText(time, clock)} is in the past`;
  if (time < flight.earliest) {
    return `${flight.id} cannot ${verb} before ${timeText(flight.earliest, clock)}`;
  }
  if (time > flight.latest) return `${flight.id} must ${verb} by ${timeText(flight.latest, clock)}`;
  const shut = closures.find((each) =>
    each.lane === lane && each.start <= time && time < each.end &&
    ["", operation].includes(each.operation)
  );
  if (!shut) return "";
  const [start, end] = [shut.start, shut.end].map((at) => timeText(at, clock));
  return `Runway ${lanes[lane].name} is ${shut.label.toLowerCase()} from ${start} to ${end}`;
}

/**
 * @param {Scene} scene
 * @param {Drop} drop
 * @returns {Order}
 */
export function orderFor({ sent: { lanes } }, { block: { flight }, lane, time, leader }) {
  if (leader) return { kind: "behind", flight: flight.id, leader: leader.flight.id };
  return { kind: "pin", flight: flight.id, runway: lanes.length > 1 ? lane + 1 : null, time };
}

/**
 * The flight's window on every runway that it may use, and its outline where it would go.
 * @param {Layout} layout
 * @param {Drop} drop
 */
export function drawDrop(layout, drop) {
  const { scale, scene, bands } = layout;
  const { block: { flight, time, end }, leader } = drop;
  const at = leader ? leader.end : drop.time ?? time;
  const [from, lane] = [scale.at(at), bands[drop.lane].lane];
  const to = from + scale.direction * Math.max(6, (end - time) * scale.perUnit);
  const open = bands.filter((band) => flight.runways >> band.index & 1);
  return svg(
    "g",
    { class: `drop ${obstacle(scene, drop) && "barred"}` },
    open.map((band) => {
      const box = layout.box([scale.at(flight.earliest), scale.at(flight.latest)], band.lane);
      return svg("rect", { class: "open", ...box });
    }),
    leader
      ? svg("path", { class: "caret", d: layout.path([from, lane[0] - 4], [from, lane[1] + 4]) })
      : svg("rect", { class: "ghost", rx: 2, ...layout.box([from, to], lane) }),
    drop.time !== null &&
      svg("path", { class: "guide", d: layout.path([from, layout.axis[1]], [from, layout.last]) }),
  );
}
