// A runway's lane: its heading, its closures, and a block for each flight.

import { firstThatFits, isCut, label, shortened, squeezed, svg, widthOf } from "./dom.js";
import { countBefore, lengthOf, within } from "./scene.js";
import { delayTexts, moveTexts, timeText } from "./words.js";
/** @import { Band, Layout, Pixels } from "./layout.js" */
/** @import { Block } from "./scene.js" */

/** With fewer pixels to a typical gap, blocks are merged and cannot be dragged. */
export const LEAST_BLOCK = 5;
const EDGE = 3;
const LABEL_LENGTH = 66; // a shorter block's label may reach this far into spare runway

/**
 * @param {Layout} layout
 * @param {Band} band
 */
export function drawLane(layout, band) {
  const { scene: { plan, fcfs }, scale, upright } = layout;
  /** @type {Pixels} */
  const along = upright ? [scale.from, 0] : [0, layout.width];
  const ground = layout.box(along, [band.lane[0], band.rows[0]]);
  return svg(
    "g",
    { class: "lane", "data-lane": band.index },
    svg("rect", { class: "ground", rx: 5, ...ground }),
    drawClosures(layout, band),
    svg("g", { class: "plan" }, drawBlocks(layout, plan.lanes[band.index], band.lane)),
    band.fcfs && fcfs &&
      svg("g", { class: "fcfs" }, drawBlocks(layout, fcfs.lanes[band.index], band.fcfs)),
    drawHeading(layout, band),
  );
}

/**
 * @param {Layout} layout
 * @param {Band} band
 */
function drawHeading({ scene: { sent, plan, busy }, scale, upright, bare }, band) {
  const { name, note, loose } = sent.lanes[band.index];
  const shown = within(plan.lanes[band.index], scale.span).length;
  const length = Math.min(lengthOf(scale.span), lengthOf(busy));
  const hourly = sent.clock && length >= 600 && `${Math.round(shown * 3600 / length)} an hour`;
  const [x, y] = upright ? [band.lane[0] + 6, 12] : [6, band.lane[0] + 14];
  const room = (upright ? band.lane[1] - band.lane[0] : scale.from) - 10;
  const indent = bare ? 0 : 13;
  const title = firstThatFits(loose ? [] : [`Runway ${name}`], "heading", room - indent);
  const arrow = band.row ? `M${x},${y - 3}h9l-4.5,6z` : `M${x + 1},${y - 5}v9l6,-4.5z`;
  const rival = band.fcfs && (upright ? [band.fcfs[0] + 4, y] : [x + indent, band.fcfs[0] + 22]);
  return [
    !bare && svg("path", { class: "fold", d: arrow }),
    label(x + indent, y, "heading", title ?? shortened(name, "heading", room - indent)),
    label(x, y + 17, "small faint", shortened(note || hourly || `${shown} in view`, "small", room)),
    rival && label(rival[0], rival[1], "name faint", "FCFS"),
  ];
}

/**
 * @param {Layout} layout
 * @param {Band} band
 */
function drawClosures(layout, band) {
  const { scale, scene: { sent } } = layout;
  const own = sent.closures.filter((closure) => closure.lane === band.index);
  return own.map(({ start, end, operation, label: words }) => {
    const [from, to] = [scale.at(start), scale.at(end)];
    if (from === to) return null;
    const box = layout.box([from, to], [band.lane[0], band.rows[1]]);
    const lane = layout.box([from, to], band.lane);
    // Flights of the other operation stand in the lane, so its words go beside it.
    const beside = operation && band.row && !layout.upright;
    const y = beside ? band.rows[1] - 8 : lane.y + lane.height / 2;
    // In the middle, as the block of the last flight before it may reach into it.
    const fitting = firstThatFits([words, "Closed"], "small", lane.width - 8);
    return svg(
      "g",
      { class: `closure ${operation && "partial"}` },
      svg("rect", box),
      lane.height > 12 && label(lane.x + lane.width / 2, y, "small middle", fitting),
    );
  });
}

/**
 * @param {Layout} layout
 * @param {Block[]} lane
 * @param {Pixels} across
 */
function drawBlocks(layout, lane, [near, far]) {
  const { scale, scene: { sent }, view } = layout;
  const first = Math.max(0, countBefore(lane, scale.span.start) - 1);
  const blocks = lane.slice(first, countBefore(lane, scale.span.end))
    .filter((block) => block.end >= scale.span.start);
  /** @type {Pixels} */
  const across = [near + 2, far - 2];
  const after = new Map(blocks.map((block, place) => [block, blocks[place + 1]?.time ?? Infinity]));
  const draw = (/** @type {Block} */ block) =>
    drawBlock(layout, block, after.get(block) ?? 0, across);
  const selected = blocks.filter((block) => block.flight.id === view.selected);
  if (sent.gap * scale.perUnit >= LEAST_BLOCK) {
    return [...blocks.filter((block) => block !== selected[0]), ...selected].map(draw);
  }
  const pinned = blocks.filter((block) => block.flight.pin && block !== selected[0]);
  return [...drawMerged(layout, blocks, across), ...[...pinned, ...selected].map(draw)];
}

/**
 * One path for each tone. Tones come in the legend's order, so the worst are drawn last.
 * @param {Layout} layout
 * @param {Block[]} blocks
 * @param {Pixels} across
 */
function drawMerged(layout, blocks, [near, far]) {
  const { scale, scene: { sent } } = layout;
  const [byTone, middle] = [Map.groupBy(blocks, (block) => block.tone), (near + far) / 2];
  return sent.tones.map(([tone]) => {
    /** @type {Pixels[]} */
    const runs = [];
    for (const { time, end } of byTone.get(tone) ?? []) {
      const from = scale.direction * scale.at(time);
      const [to, last] = [Math.max(from + 1, scale.direction * scale.at(end)), runs.at(-1)];
      if (last && from <= last[1]) last[1] = Math.max(last[1], to);
      else runs.push([from, to]);
    }
    const d = runs.map(([from, to]) =>
      layout.path([scale.direction * from, middle], [scale.direction * to, middle])
    );
    return svg("path", {
      class: `merged stroke ${tone}`,
      "stroke-width": far - near,
      d: d.join(""),
    });
  });
}

/**
 * An arrival is a box with a bar at its time. A departure is an arrow.
 * @param {Layout} layout
 * @param {Block} block
 * @param {number} next When the next one starts. Its label may reach that far.
 * @param {Pixels} across
 */
function drawBlock(layout, block, next, across) {
  const { scale, view } = layout;
  const { flight } = block;
  const [from, way] = [scale.at(block.time), scale.direction];
  const length = Math.max(2, Math.abs(scale.at(block.end) - from) - 1);
  const to = from + way * length;
  const body = layout.box([from, to], across);
  const point = flight.departs ? Math.min(8, body.width / 2.5) : 0;
  const d = `M${body.x},${body.y}h${body.width - point}l${point},${body.height / 2}` +
    `l${-point},${body.height / 2}H${body.x}z`;
  const roomy = layout.scene.sent.gap * scale.perUnit >= LABEL_LENGTH / 2;
  const spill = Math.min(Math.abs(scale.at(next) - from), LABEL_LENGTH / (roomy ? 1 : 3));
  const room = layout.box([from, from + way * Math.max(length, spill)], across);
  const marks = [
    flight.departs && "departure",
    flight.id === view.selected && "selected",
    block.before !== null && "moved",
    flight.pin && "pinned",
  ];
  const edge = layout.box([from, from + way * Math.min(EDGE, length / 3)], across);
  return svg(
    "g",
    { class: ["block", block.tone, ...marks].filter(Boolean).join(" "), "data-flight": flight.id },
    svg("path", { class: "body", d }),
    scale.shows(block.time) && !flight.departs && svg("rect", { class: "edge", ...edge }),
    (layout.upright ? labelInOneLine : labelInTwoLines)(block, room, layout.scene.sent.clock),
    flight.pin && drawPin(body.x + Math.max(1, body.width - 7), body.y + 1),
  );
}

/**
 * @param {number} x
 * @param {number} y
 */
export function drawPin(x, y) {
  return svg("path", { class: "pin", d: `M${x},${y + 9}l-3.4,-6.5a4,4 0 1 1 6.8,0z` });
}

/**
 * @param {Block} block
 * @param {{x: number, y: number, width: number, height: number}} room
 * @param {boolean} clock
 */
function labelInTwoLines(block, { x, y, width, height }, clock) {
  const [{ id, wake }, room] = [block.flight, width - EDGE - 4];
  const wholeOnlyOnItsSide = isCut(id, "name", room) && !isCut(id, "tiny", height - 3);
  if ((widthOf(id, "name") > room && room < 40) || wholeOnlyOnItsSide) {
    const [left, bottom] = [x + Math.min(width / 2, 9) + 5, y + height - 2];
    const transform = `translate(${left} ${bottom}) rotate(-90)`;
    return [width >= 12 && squeezed(id, "tiny", height - 3, { transform })];
  }
  const delays = delayTexts(block, clock);
  const choices = [...delays.map((delay) => `${wake} ${delay}`.trim()), ...delays.slice(1), wake];
  return [
    squeezed(id, "name", room, { x: x + EDGE + 3, y: y + 16 }),
    label(x + EDGE + 3, y + 28, "small", firstThatFits(choices, "small", room)),
  ];
}

/**
 * As in an arrival manager: callsign, category, time, and time to lose or gain.
 * @param {Block} block
 * @param {{x: number, y: number, width: number, height: number}} room
 * @param {boolean} clock
 */
function labelInOneLine(block, { x, y, width, height }, clock) {
  if (height < 12) return [];
  const { id, wake } = block.flight;
  const line = y + height - Math.min(height / 2 + 1, 13);
  const name = shortened(id, "name", Math.min(width - 8, 84));
  const facts = width > 200 && `${timeText(block.time, clock, true, false)}  ${wake}`;
  const column = Math.max(66, widthOf(name, "name") + 12);
  const used = facts ? column + widthOf(facts, "small") : widthOf(name, "name") + 4;
  const delay = firstThatFits(delayTexts(block, clock), "small", width - used - 16) ?? "";
  const spare = width - used - widthOf(delay, "small") - 30;
  const move = facts && firstThatFits(moveTexts(block, clock), "small", spare);
  return [
    move && label(x + used + 8, line, "small move", move),
    label(x + 5, line, "name", name),
    facts && label(x + column, line, "small", facts),
    label(
      x + width - (block.flight.pin || block.flight.departs ? 13 : 5),
      line,
      "small end",
      delay,
    ),
  ];
}
