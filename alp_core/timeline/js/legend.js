// The key under the picture. It lists only what this plan has.

import { label, svg, widthOf } from "./dom.js";
import { drawPin } from "./lanes.js";
import { drawDot } from "./rows.js";
/** @import { Scene } from "./scene.js" */

const LINE = 19;

/**
 * @param {string} kind
 * @param {string} d
 */
function swatch(kind, d = "M0,-6h18v12h-18z") {
  const edge = !kind.includes("departure") &&
    svg("rect", { class: "edge", y: -6, width: 3, height: 12 });
  return svg("g", { class: `block ${kind}` }, svg("path", { class: "body", d }), edge);
}

/**
 * @param {Scene} scene
 * @param {boolean} withRows
 * @returns {[Element, string][]}
 */
function entries({ sent, plan: { blocks }, fcfs }, withRows) {
  const tones = new Set([...blocks, ...fcfs?.blocks ?? []].map((block) => block.tone));
  // On a live timeline, the usual entries stay put while flights come and go.
  for (const [tone] of sent.live ? sent.tones.slice(0, -1) : []) tones.add(tone);
  const departures = blocks.some((block) => block.flight.departs);
  const arrivals = blocks.some((block) => !block.flight.departs);
  /** @type {[unknown, Element, string][]} */
  const marks = [
    [arrivals && !tones.has("fixed"), swatch("plain"), "landing, and the separation behind it"],
    [departures, swatch("plain departure", "M0,-6h13l5,6l-5,6h-13z"), "take-off"],
    [withRows, svg("path", { class: "window", d: "M0,-4v8M0,0h18M18,-4v8" }), "earliest to latest"],
    [withRows, svg("path", { class: "target", d: "M12,-6v12" }), "target"],
    [withRows, svg("g", { class: "plain" }, drawDot(12, 0, !arrivals)), "planned"],
    [blocks.some((block) => block.flight.pin), drawPin(12, -3), "pinned"],
    [
      sent.live || blocks.some((block) => block.before !== null),
      swatch("plain moved"),
      "just moved",
    ],
    [
      sent.closures.length,
      svg("g", { class: "closure" }, svg("rect", { y: -6, width: 18, height: 12 })),
      "closed",
    ],
  ];
  return [
    ...sent.tones.filter(([tone]) => tones.has(tone))
      .map(([tone, words]) => /** @type {[Element, string]} */ ([swatch(tone), words])),
    ...marks.filter(([shown]) => shown)
      .map(([, mark, words]) => /** @type {[Element, string]} */ ([mark, words])),
  ];
}

/**
 * @param {Scene} scene
 * @param {number} width
 * @param {boolean} withRows
 */
export function drawLegend(scene, width, withRows) {
  let [x, y] = [2, LINE / 2 + 4];
  const items = entries(scene, withRows).map(([mark, words]) => {
    const needed = 23 + widthOf(words, "small");
    if (x + needed > width) [x, y] = [2, y + LINE];
    const transform = `translate(${x} ${y})`;
    x += needed + 13;
    return svg("g", { transform }, mark, label(23, 0, "small faint", words));
  });
  return { element: svg("g", { class: "legend" }, items), height: y + LINE / 2 };
}
