// The present on a live timeline: the line, the frozen zone ahead of it, and the past behind it.

import { label, svg } from "./dom.js";
import { timeText } from "./words.js";
/** @import { Layout } from "./layout.js" */
/** @import { Block, Sent } from "./scene.js" */

/**
 * @param {Block} block
 * @param {Sent} sent
 */
export function isFrozen({ time }, { live }) {
  return live !== null && time <= live.now + live.freeze;
}

/** @param {Layout} layout */
export function drawNow(layout) {
  const { scale, axis, last, scene: { sent: { live, clock } } } = layout;
  if (!live) return null;
  const [now, thaw] = [scale.at(live.now), scale.at(live.now + live.freeze)];
  /** @type {(at: number, kind: string, words: string) => Element} */
  const tag = (at, kind, words) =>
    svg(
      "g",
      { class: `tag ${kind}` },
      svg("rect", { x: axis[0], y: at - 9, width: axis[1] - axis[0] - 2, height: 18, rx: 3 }),
      label((axis[0] + axis[1]) / 2 - 1, at, "small middle", words),
    );
  const showsThaw = scale.shows(live.now + live.freeze) && now - thaw > 28;
  return svg(
    "g",
    { class: "present" },
    svg("rect", { class: "past", ...layout.box([scale.from + 8, now], [axis[1], last]) }),
    svg("rect", { class: "frozen", ...layout.box([now, thaw], [axis[0], last]) }),
    showsThaw && tag(thaw + 9, "thaw", "frozen"),
    scale.shows(live.now) && [
      svg("path", { class: "now", d: layout.path([now, axis[0]], [now, last]) }),
      tag(now, "now", timeText(Math.floor(live.now), clock, true, false)),
    ],
  );
}
