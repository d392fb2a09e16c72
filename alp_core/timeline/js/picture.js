// The whole picture as one SVG, for the screen, for a file and for paper.

import { drawAxis, drawBrush, drawDay } from "./axes.js";
import { html, svg } from "./dom.js";
import { drawLane } from "./lanes.js";
import { Layout } from "./layout.js";
import { drawLegend } from "./legend.js";
import { drawNow } from "./now.js";
import { drawRows } from "./rows.js";
import { lengthOf, within } from "./scene.js";
/** @import { Scene } from "./scene.js" */

const PRINTED_GAP = 17; // pixels, enough for a callsign on its side
const MOST_PRINTED_LANES = 60;
const SAVED_STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray"],
  ...["font-family", "font-size", "font-weight", "text-anchor"],
];

/** @type {WeakMap<Scene, {size: string, day: Element | null, legend: ReturnType<typeof drawLegend>}>} */
const unchanging = new WeakMap();

/**
 * @param {Layout} layout
 * @returns {{parts: (Element | null)[], height: number}}
 */
export function drawPicture(layout) {
  const { scene, bands } = layout;
  const withRows = bands.some((band) => band.row);
  const size = `${layout.width} ${layout.day.length} ${withRows}`;
  let kept = unchanging.get(scene);
  if (kept?.size !== size) {
    const day = scene.sent.live ? null : drawDay(layout);
    kept = { size, day, legend: drawLegend(scene, layout.width, withRows) };
    unchanging.set(scene, kept);
  }
  kept.legend.element.setAttribute("transform", `translate(0 ${layout.height})`);
  const parts = [
    ...[kept.day, kept.day && drawBrush(layout), drawAxis(layout)],
    ...bands.flatMap((band) => [drawLane(layout, band), ...drawRows(layout, band)]),
    ...[drawJoin(layout), drawNow(layout), kept.legend.element],
  ];
  return { parts, height: layout.height + kept.legend.height };
}

/**
 * From the selected flight to where FCFS has it.
 * @param {Layout} layout
 */
function drawJoin(layout) {
  const { scene: { plan, fcfs }, view: { selected }, scale, bands } = layout;
  const [own, rival] = [plan.byId.get(selected), fcfs?.byId.get(selected)];
  const there = rival && bands[rival.lane].fcfs;
  if (!own || !there) return null;
  const here = bands[own.lane].lane;
  const [from, to] = here[0] < there[0] ? [here[1] - 6, there[0] + 6] : [here[0] + 6, there[1] - 6];
  const d = layout.path([scale.at(own.time), from], [scale.at(rival.time), to]);
  return svg("path", { class: "join", d });
}

/**
 * The whole day for paper: stretch under stretch, lanes only.
 * @param {Scene} scene
 * @param {number} width
 */
export function drawForPrint(scene, width) {
  const { sent, busy, plan } = scene;
  const wanted = Math.ceil(lengthOf(busy) * PRINTED_GAP / sent.gap / width);
  const count = Math.min(wanted, Math.floor(MOST_PRINTED_LANES / sent.lanes.length));
  const length = lengthOf(busy) / count;
  const spans = Array.from({ length: count }, (_, place) => busy.start + place * length)
    .map((start) => ({ start, end: start + length }));
  /** @type {(height: number, parts: Element[]) => Element} */
  const sheet = (height, parts) => svg("svg", { viewBox: `0 0 ${width} ${height}` }, parts);
  const legend = drawLegend(scene, width, false);
  return [
    sheet(legend.height, [legend.element]),
    ...spans.filter((span) => within(plan.blocks, span).length).map((span) => {
      const view = { span, fcfs: false, unfolded: {}, selected: "" };
      const layout = new Layout(scene, view, { width, height: 0, bare: true });
      const lanes = layout.bands.map((band) => drawLane(layout, band));
      return sheet(layout.height + 4, [drawAxis(layout), ...lanes]);
    }),
  ];
}

/**
 * Download what is on screen. Styles go inline, since drawing programs know little CSS.
 * @param {SVGElement} picture
 * @param {string} title
 */
export function savePicture(picture, title) {
  const copy = /** @type {SVGElement} */ (picture.cloneNode(true));
  const copies = copy.querySelectorAll("path, rect, circle, text");
  picture.querySelectorAll("path, rect, circle, text").forEach((element, place) => {
    const style = getComputedStyle(element);
    for (const name of SAVED_STYLES) copies[place].setAttribute(name, style.getPropertyValue(name));
  });
  const paper = getComputedStyle(picture).backgroundColor;
  copy.prepend(
    svg("title", {}, title),
    svg("rect", { width: "100%", height: "100%", fill: paper }),
  );
  const file = new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
  const stem = title.replace(/\.\w{3,4}$/, "").replace(/[^\p{L}\p{N}]+/gu, "-").replace(
    /^-|-$/g,
    "",
  );
  const link = html("a", {
    href: URL.createObjectURL(file),
    download: `${stem || "timeline"}.svg`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
