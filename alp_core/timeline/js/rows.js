// Under a lane, a row for each flight in view: its window, its target and its time.

import { label, shortened, squeezed, svg, widthOf } from "./dom.js";
import { within } from "./scene.js";
import { delayTexts, timeText } from "./words.js";
/** @import { Band, Layout } from "./layout.js" */
/** @import { Block } from "./scene.js" */

/**
 * @param {Layout} layout
 * @param {Band} band
 */
export function rowBlocks({ scene, scale }, band) {
  return band.row ? within(scene.plan.lanes[band.index], scale.span) : [];
}

/**
 * @param {Layout} layout
 * @param {Band} band
 */
export function drawRows(layout, band) {
  return rowBlocks(layout, band).map((block, place) =>
    drawRow(layout, block, band.rows[0] + 2 + (place + 0.5) * band.row, band.row)
  );
}

/**
 * @param {Layout} layout
 * @param {Block} block
 * @param {number} middle
 * @param {number} size
 */
function drawRow(layout, block, middle, size) {
  const { scale, view, upright } = layout;
  const { flight, time, before } = block;
  const half = Math.min(5, size / 2 - 1);
  /** @type {(at: number, reach: number) => string} */
  const tick = (at, reach) =>
    scale.shows(at)
      ? layout.path([scale.at(at), middle - reach], [scale.at(at), middle + reach])
      : "";
  /** @type {(from: number, to: number) => string} */
  const line = (from, to) => layout.path([scale.at(from), middle], [scale.at(to), middle]);
  const ends = tick(flight.earliest, half - 1.5) + tick(flight.latest, half - 1.5);
  const whole = layout.box(upright ? [scale.from, scale.to] : [0, layout.width], [
    middle - size / 2,
    middle + size / 2,
  ]);
  const [oldX, oldY] = layout.point(scale.at(before ?? time), middle);
  return svg(
    "g",
    {
      class: `row ${block.tone} ${flight.id === view.selected ? "selected" : ""}`,
      "data-row": flight.id,
    },
    flight.id === view.selected && svg("rect", { class: "chosen", ...whole }),
    svg("path", { class: "window", d: line(flight.earliest, flight.latest) + ends }),
    svg("path", { class: "delay stroke", d: line(flight.target, time) }),
    svg("path", { class: "target", d: tick(flight.target, half + 0.5) }),
    before !== null && scale.shows(before) &&
      svg("circle", { class: "former", cx: oldX, cy: oldY, r: 3.5 }),
    drawDot(...layout.point(scale.at(time), middle), flight.departs),
    upright ? [] : drawRowWords(layout, block, middle),
  );
}

/**
 * @param {number} x
 * @param {number} y
 * @param {boolean} departs
 */
export function drawDot(x, y, departs) {
  return departs
    ? svg("path", { class: "dot", d: `M${x},${y - 5}l5,9h-10z` })
    : svg("circle", { class: "dot", cx: x, cy: y, r: 4 });
}

/**
 * @param {Layout} layout
 * @param {Block} block
 * @param {number} y
 */
function drawRowWords({ scale, scene: { sent: { clock } } }, block, y) {
  const { flight } = block;
  const [dot, target] = [scale.at(block.time), scale.at(flight.target)];
  const [delay = ""] = delayTexts(block, clock);
  const brief = (/** @type {number} */ time) => timeText(time, clock, false, false);
  const typed = scale.from > 100 && widthOf(flight.id, "small") < scale.from - 48;
  const [marks, former] = [Math.max(dot, target), scale.at(block.before ?? block.time)];
  const after = 8 +
    (former < marks + widthOf(delay, "tiny") + 14 ? Math.max(marks, former) : marks);
  const opening = flight.target < scale.span.start
    ? `‹ target ${brief(flight.target)}`
    : flight.earliest < scale.span.start && `‹ ${brief(flight.earliest)}`;
  const clear = (flight.target < scale.span.start ? dot : Math.min(dot, target)) - scale.from - 10;
  const closing = `${shortened(brief(flight.latest), "tiny", 38)} ›`;
  const fitsAfter = after + widthOf(delay, "tiny") < scale.to;
  return [
    squeezed(flight.id, "small", scale.from - 12, { x: 6, y: y + 4 }),
    typed && label(scale.from - 40, y, "tiny faint", shortened(flight.type, "tiny", 38)),
    ...onTheLine(fitsAfter ? after : dot - 8 - widthOf(delay, "tiny"), y, "tiny", delay),
    ...onTheLine(
      scale.from,
      y,
      "tiny faint",
      opening && widthOf(opening, "tiny") < clear && opening,
    ),
    flight.latest > scale.span.end && label(scale.to + 4, y, "tiny faint", closing),
  ];
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} kind
 * @param {string | false} words
 */
function onTheLine(x, y, kind, words) {
  if (!words) return [];
  const gap = { x: x - 2, y: y - 2.5, width: widthOf(words, "tiny") + 4, height: 5 };
  return [svg("rect", { class: "cleared", ...gap }), label(x, y, kind, words)];
}
