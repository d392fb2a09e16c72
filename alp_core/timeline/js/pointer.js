// The mouse, the pen and fingers: hover, select, pan, zoom, brush and drag.

import { brushPixels } from "./axes.js";
import { snapped } from "./drop.js";
import { LEAST_BLOCK } from "./lanes.js";
import { HEADER } from "./layout.js";
import { rowBlocks } from "./rows.js";
import { countBefore, lengthOf, nearest } from "./scene.js";
/** @import { Band, Layout } from "./layout.js" */
/** @import { Block } from "./scene.js" */
/** @import { Timeline } from "./timeline.js" */

/**
 * @typedef {object} Spot What is under the pointer.
 * @property {number} along
 * @property {number} across
 * @property {Band} band The nearest.
 * @property {"day" | "heading" | "lane" | "fcfs" | "dot" | "elsewhere"} part
 * @property {Block} [block]
 *
 * @typedef {(spot: Spot, event: PointerEvent) => void} Gesture
 */

const SLIP = 4; // pixels that a click may move
const STRAIGHT = 12; // a drag across runways that strays less keeps the time free
const GRIP = 6;
const EDGE_PAN = { waitMs: 500, everyMs: 40, pixels: 12 };

/**
 * @param {Layout} layout
 * @param {Block[]} lane
 * @param {number} along
 */
function blockAt({ scale }, lane, along) {
  const time = scale.time(along);
  const [under, near] = [lane[countBefore(lane, time) - 1], nearest(lane, time)];
  if (under && time <= under.end) return under;
  return near && Math.abs(near.time - time) * scale.perUnit <= GRIP ? near : undefined;
}

/**
 * @param {Timeline} timeline
 * @param {MouseEvent} event
 * @returns {Spot}
 */
function spotOf({ layout, picture }, event) {
  const corner = picture.getBoundingClientRect();
  const [along, across] = layout.point(event.clientX - corner.left, event.clientY - corner.top);
  const { bands, scale, scene } = layout;
  const band = bands.findLast((each) => each.lane[0] - 3 <= across) ?? bands[0];
  const spot = { along, across, band };
  if (across < layout.overview[1]) return { ...spot, part: "day" };
  if (across < band.lane[0] || across > band.rows[1]) return { ...spot, part: "elsewhere" };
  if (across > band.rows[0]) {
    const block = rowBlocks(layout, band)[Math.floor((across - band.rows[0] - 2) / band.row)];
    const onDot = block && Math.abs(scale.at(block.time) - along) <= GRIP + 2;
    return { ...spot, part: onDot ? "dot" : "elsewhere", block };
  }
  if (along < (layout.upright ? HEADER : scale.from)) return { ...spot, part: "heading" };
  const rival = across > band.lane[1] && scene.fcfs;
  const block = blockAt(layout, (rival || scene.plan).lanes[band.index], along);
  return { ...spot, part: rival ? "fcfs" : "lane", block };
}

/**
 * @param {Timeline} timeline
 * @param {Spot} spot
 */
function draggable({ scene: { sent }, layout }, { part, block }) {
  const large = sent.gap * layout.scale.perUnit >= LEAST_BLOCK;
  return sent.editing && (part === "dot" || (part === "lane" && large)) ? block : undefined;
}

/**
 * @param {Timeline} timeline
 * @param {Spot} start
 * @returns {Gesture}
 */
function panning(timeline, start) {
  const { scale } = timeline.layout;
  return ({ along }) =>
    timeline.lookFrom(scale.span.start + scale.time(start.along) - scale.time(along));
}

/**
 * An end of the brush is drawn out. Anywhere else, the brush comes along.
 * @param {Timeline} timeline
 * @param {Spot} start
 * @returns {Gesture}
 */
function brushing(timeline, start) {
  const { day, view: { span } } = timeline.layout;
  const [from, to] = brushPixels(timeline.layout);
  const onEnd = [from, to].findIndex((end) => Math.abs(end - start.along) <= GRIP / 2 + 1);
  if (onEnd >= 0 && Math.abs(to - from) > 3 * GRIP) {
    const held = onEnd ? span.start : span.end;
    return ({ along }) =>
      timeline.look({
        start: Math.min(held, day.time(along)),
        end: Math.max(held, day.time(along)),
      });
  }
  const inside = (start.along - from) * (start.along - to) <= 0;
  const offset = inside ? day.time(start.along) - span.start : lengthOf(span) / 2;
  return ({ along }) => timeline.lookFrom(day.time(along) - offset);
}

/**
 * @param {Timeline} timeline
 * @param {Spot} start
 * @param {Block} block
 * @returns {Gesture}
 */
function dragging(timeline, start, block) {
  const offset = timeline.layout.scale.time(start.along) - block.time;
  return (spot, event) => {
    const { layout } = timeline;
    const lane = start.part === "dot" ? block.lane : spot.band.index;
    const straight = lane !== block.lane && Math.abs(spot.along - start.along) < STRAIGHT;
    const onAnother = start.part === "lane" && spot.part === "lane" && spot.block !== block;
    const leader = (onAnother && !straight && !event.shiftKey && spot.block) || null;
    const time = snapped(layout, block, layout.scale.time(spot.along) - offset);
    const free = !event.shiftKey && (straight || leader);
    timeline.carry({ block, lane, leader, time: free ? null : time }, event);
  };
}

/** @param {Timeline} timeline */
export function listenToPointer(timeline) {
  const { picture } = timeline;
  /** @type {{start: Spot, follow: Gesture, moved: boolean} | null} */
  let press = null;

  let edgeTimer = 0;

  /**
   * A flight that is held beyond an end of the view pans it.
   * @param {PointerEvent} event
   */
  function panAtEdge(event, wait = EDGE_PAN.waitMs) {
    clearTimeout(edgeTimer);
    edgeTimer = setTimeout(() => {
      const [{ scale }, spot] = [timeline.layout, spotOf(timeline, event)];
      const time = scale.time(spot.along);
      if (!press || !timeline.drop || scale.shows(time)) return;
      const step = Math.sign(time - scale.span.start) * EDGE_PAN.pixels / scale.perUnit;
      timeline.lookFrom(scale.span.start + step);
      press.follow(spot, event);
      panAtEdge(event, EDGE_PAN.everyMs);
    }, wait);
  }

  picture.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    const start = spotOf(timeline, event);
    const block = draggable(timeline, start);
    const follow = block
      ? dragging(timeline, start, block)
      : (start.part === "day" ? brushing : panning)(timeline, start);
    press = { start, follow, moved: false };
    picture.setPointerCapture(event.pointerId);
  });

  picture.addEventListener("pointermove", (event) => {
    const spot = spotOf(timeline, event);
    if (!press) {
      const clicks = spot.part === "day" || spot.part === "heading";
      picture.style.cursor = draggable(timeline, spot) ? "move" : clicks ? "pointer" : "grab";
      return timeline.hover(spot.block, event, spot.part === "fcfs");
    }
    const { start } = press;
    press.moved ||= Math.hypot(spot.along - start.along, spot.across - start.across) > SLIP;
    if (!press.moved) return;
    timeline.hover(undefined, event);
    press.follow(spot, event);
    panAtEdge(event);
  });

  picture.addEventListener("pointerup", (event) => {
    if (!press) return;
    const { start, follow, moved } = press;
    press = null;
    if (moved) timeline.letGo();
    else if (start.part === "day") follow(start, event);
    else if (start.part === "heading") timeline.fold(start.band.index);
    else timeline.select(start.block?.flight.id ?? "");
  });

  const giveUp = () => {
    press = null;
    timeline.putBack();
  };
  picture.addEventListener("pointercancel", giveUp);
  picture.addEventListener("keydown", (event) => event.key === "Escape" && press && giveUp());
  picture.addEventListener("pointerleave", (event) => timeline.hover(undefined, event));

  picture.addEventListener("dblclick", (event) => {
    const { part, along } = spotOf(timeline, event);
    if (part !== "day" && part !== "heading") timeline.zoom(0.5, timeline.layout.scale.time(along));
  });

  // A plain wheel still scrolls the page. A pinch on a touchpad arrives as Ctrl and the wheel.
  picture.addEventListener("wheel", (event) => {
    const { scale } = timeline.layout;
    const [x, y] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 30 : 1));
    if (event.ctrlKey || event.metaKey) {
      const factor = Math.exp(Math.max(-0.3, Math.min(0.3, y / 150)));
      timeline.zoom(factor, scale.time(spotOf(timeline, event).along));
    } else if (event.shiftKey || Math.abs(x) > Math.abs(y)) {
      timeline.lookFrom(scale.span.start + scale.direction * (x || y) / scale.perUnit);
    } else return;
    event.preventDefault();
  }, { passive: false });
}
