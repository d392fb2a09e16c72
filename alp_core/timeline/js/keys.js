// Everything that the pointer does, from the keyboard.

import { dropStep } from "./drop.js";
import { lengthOf, nearest } from "./scene.js";
/** @import { Drop } from "./drop.js" */
/** @import { Sent } from "./scene.js" */
/** @import { Timeline } from "./timeline.js" */

/**
 * @param {Sent} sent
 * @returns {[string, string][]}
 */
export function keyHelp({ upright, editing: editable, live }) {
  const [along, across] = upright ? ["↑ ↓", "← →"] : ["← →", "↑ ↓"];
  /** @type {[string, string][]} */
  const editing = [
    ["Drag a flight", "Pin it at a time; with Shift, even on top of another"],
    ["… straight across", "Pin it to that runway, at any time"],
    ["… onto another", "Put it behind that one, and pin both"],
    ["Enter", "Pick the selected flight up, and put it down. Esc gives up."],
    [`… ${along}, ${across}`, "Move it in time (faster with Shift), or to another runway"],
    ["… Page Up, Page Down", "Move it behind the flight before, or after"],
    live
      ? ["U, Space", "Unpin it; play or pause"]
      : ["U, Delete, Insert", "Unpin it, remove it, add a flight"],
    ["Ctrl + Z, Ctrl + Y", "Undo, redo"],
  ];
  return [
    ["Drag the background", "Pan. So do Shift + wheel, and Shift + arrows."],
    ["Ctrl + wheel, + −, 0", `Zoom; show ${live ? "the present" : "everything"}`],
    [`${along}, ${across}, Home, End`, "Select a flight"],
    ["W, /", "Fold the runway's windows; find a flight"],
    ...editable ? editing : [],
  ];
}

/**
 * How far a key goes in time, and across the runways.
 * @param {string} key
 * @param {boolean} upright
 */
function arrowSteps(key, upright) {
  const right = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
  const up = Number(key === "ArrowUp") - Number(key === "ArrowDown");
  return upright ? [up, right] : [right, -up];
}

/**
 * @param {Timeline} timeline
 * @param {Drop} drop
 * @param {KeyboardEvent} event
 */
function carryBy(timeline, drop, { key, shiftKey }) {
  const { layout, scene: { plan } } = timeline;
  const [later, across] = arrowSteps(key, layout.upright);
  const turn = Number(key === "PageDown") - Number(key === "PageUp");
  const at = drop.leader?.end ?? drop.time ?? drop.block.time;
  if (key === "Enter") timeline.letGo();
  else if (key === "Escape") timeline.putBack();
  else if (later) {
    const step = dropStep(layout) * (shiftKey ? 10 : 1);
    const time = Number((step * (Math.round(at / step) + later)).toFixed(6));
    timeline.carry({ ...drop, leader: null, time });
  } else if (across) {
    const lane = drop.lane + across;
    if (lane in plan.lanes) timeline.carry({ ...drop, leader: null, lane });
  } else if (turn) {
    const others = plan.lanes[drop.lane].filter((block) => block !== drop.block);
    const place = others.findLastIndex((block) => block === drop.leader || block.time < at);
    const leader = others[(drop.leader ? others.indexOf(drop.leader) : place) + turn];
    if (leader) timeline.carry({ ...drop, time: null, leader });
  } else return false;
  return true;
}

/**
 * @param {Timeline} timeline
 * @param {KeyboardEvent} event
 */
function moveSelection(timeline, { key, shiftKey }) {
  const { view: { span }, scene: { plan }, selected, layout } = timeline;
  const [later, across] = arrowSteps(key, layout.upright);
  if (!later && !across) return false;
  if (shiftKey) {
    timeline.lookFrom(span.start + later * lengthOf(span) / 3);
    return true;
  }
  let next = nearest(plan.blocks, (span.start + span.end) / 2);
  if (selected && later) {
    const lane = plan.lanes[selected.lane];
    next = lane[lane.indexOf(selected) + later];
  } else if (selected) {
    const beyond = plan.lanes.filter((lane, index) =>
      lane.length && across * (index - selected.lane) > 0
    );
    next = nearest(beyond.at(across > 0 ? 0 : -1) ?? [], selected.time);
  }
  if (next) timeline.goTo(next);
  return true;
}

/**
 * @param {Timeline} timeline
 * @param {KeyboardEvent} event
 */
function command(timeline, event) {
  const { selected, scene: { plan, sent: { editing, live } } } = timeline;
  const flight = selected?.flight.id ?? "";
  /** @type {Record<string, (() => void) | false | null | undefined>} */
  const commands = {
    "+": () => timeline.zoom(1 / 1.5),
    "=": () => timeline.zoom(1 / 1.5),
    "-": () => timeline.zoom(1.5),
    "0": () => timeline.lookHome(),
    "/": () => timeline.toolbar.search.focus(),
    "w": () => timeline.fold(selected?.lane ?? 0),
    "home": () => timeline.goTo(plan.blocks[0]),
    "end": () => timeline.goTo(plan.blocks[plan.blocks.length - 1]),
    "escape": () => timeline.select(""),
    "enter": editing && selected &&
      (() => timeline.carry({ block: selected, lane: selected.lane, time: null, leader: null })),
    "u": editing && Boolean(selected?.flight.pin) &&
      (() => timeline.order({ kind: "unpin", flight })),
    "delete": editing && !live && selected && (() => timeline.order({ kind: "remove", flight })),
    "insert": editing && !live && (() => timeline.addFlight()),
    "ctrl z": Boolean(editing?.undo) && (() => timeline.order({ kind: "undo" })),
    "ctrl y": Boolean(editing?.redo) && (() => timeline.order({ kind: "redo" })),
  };
  const withCtrl = event.ctrlKey || event.metaKey;
  const key = withCtrl && event.shiftKey && /^z$/i.test(event.key) ? "y" : event.key.toLowerCase();
  const act = commands[withCtrl ? `ctrl ${key}` : key];
  if (act) act();
  return Boolean(act);
}

/** @param {Timeline} timeline */
export function listenToKeys(timeline) {
  timeline.picture.addEventListener("keydown", (event) => {
    if (event.altKey) return;
    const taken = timeline.drop
      ? carryBy(timeline, timeline.drop, event)
      : moveSelection(timeline, event) || command(timeline, event);
    if (!taken) return;
    event.preventDefault();
    event.stopPropagation(); // the dashboard has keys of its own
  });
}
