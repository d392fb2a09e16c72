// The time axis with its grid, and the strip of the whole day with its brush.

import { clamp, label, svg, widthOf } from "./dom.js";
import { durationText, roundStep, timeText } from "./words.js";
/** @import { Layout, Scale } from "./layout.js" */

/**
 * @param {Layout} layout
 * @param {Scale} scale
 * @param {number} apart Pixels, at least.
 * @returns {[number, string][]} Where each is, and its words.
 */
function ticks({ scene: { sent } }, scale, apart) {
  const step = roundStep(apart / scale.perUnit, sent.clock);
  const first = Math.ceil(scale.span.start / step);
  const count = Math.floor(scale.span.end / step) - first + 1;
  return Array.from({ length: count }, (_, place) => {
    const time = (first + place) * step;
    return [scale.at(time), timeText(time, sent.clock, step < 60)];
  });
}

/** @param {Layout} layout */
export function drawAxis(layout) {
  const { axis, scale, upright } = layout;
  const marks = ticks(layout, scale, upright ? 44 : 84);
  const grid = marks.map(([at]) => layout.path([at, axis[1] - 3], [at, layout.last]));
  const unit = layout.scene.sent.clock ? "Time" : "Time (file's unit)";
  return svg(
    "g",
    { class: "axis" },
    svg("path", { class: "grid", d: grid.join("") }),
    !upright && !layout.bare && label(2, axis[0] + 11, "small faint", unit),
    marks.map(([at, words]) => {
      if (upright) return label(axis[1] - 6, at, "small end", words);
      const fits = at + widthOf(words, "small") / 2 <= layout.width;
      return fits && label(at, axis[0] + 11, "small middle", words);
    }),
  );
}

/**
 * It changes with the plan and the size, but not with the view.
 * @param {Layout} layout
 */
export function drawDay(layout) {
  const { day, overview: [near, far], scene: { plan, worst, sent }, upright } = layout;
  const [floor, rise] = upright ? [near + 1, far - near - 6] : [far - 1, near - far + 14];
  /** @type {Map<number, {delay: number, tone: string}>} The worst at every other pixel. */
  const bars = new Map();
  for (const { time, flight, tone } of plan.blocks) {
    const [at, delay] = [2 * Math.round(day.at(time) / 2), time - flight.target];
    if (delay > (bars.get(at)?.delay ?? -Infinity)) bars.set(at, { delay, tone });
  }
  const thickness = clamp(0.6 * sent.gap * day.perUnit, 2, 6);
  const byTone = Map.groupBy(bars, ([, bar]) => bar.tone);
  const height = (/** @type {number} */ delay) => rise * clamp(delay / worst, 0.1, 1);
  const scaleWords = `delay, to ${
    durationText(sent.clock ? Math.ceil(worst / 60) * 60 : worst, sent.clock)
  }`;
  return svg(
    "g",
    { class: "day" },
    svg("rect", { class: "ground", rx: 4, ...layout.box([day.from, day.to], [near, far]) }),
    ticks(layout, day, upright ? 70 : clamp(day.length / 8, 70, 130)).map(([at, words]) => {
      if (upright) return label(far - 2, at, "tiny faint end", words.split(" ")[0]);
      return at + widthOf(words, "small") < day.to && label(at + 2, near + 7, "tiny faint", words);
    }),
    [...byTone].map(([tone, own]) =>
      svg("path", {
        class: `stroke ${tone}`,
        "stroke-width": thickness,
        d: own.map(([at, bar]) => layout.path([at, floor], [at, floor + height(bar.delay)])).join(
          "",
        ),
      })
    ),
    label(2, near + 10, "small", "Whole day"),
    label(2, near + 25, "tiny faint", scaleWords),
  );
}

/** @param {Layout} layout */
export function drawBrush(layout) {
  const [from, to] = brushPixels(layout);
  const box = layout.box([from, to], [layout.overview[0] + 1, layout.overview[1] - 1]);
  return svg("rect", { class: "brush", rx: 3, ...box });
}

/**
 * @param {Layout} layout
 * @returns {[number, number]}
 */
export function brushPixels({ day, view: { span } }) {
  const [from, to] = [day.at(span.start), day.at(span.end)];
  const lacking = day.direction * Math.max(0, 5 - Math.abs(to - from)) / 2;
  return [from - lacking, to + lacking];
}
