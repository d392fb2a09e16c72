// Elements are built node by node, so users' text can never become markup.

/**
 * @typedef {Record<string, string | number | boolean | undefined>} Attributes
 * @typedef {Node | string | false | null | undefined | 0} Child
 */

export const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    const rounded = typeof value === "number" ? Math.round(100 * value) / 100 : value;
    element.setAttribute(name, String(rounded));
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * @param {string} name
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(name, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(name, attributes = {}, ...children) {
  return filled(document.createElement(name), attributes, children);
}

/**
 * @param {number} x
 * @param {number} y The middle of the line.
 * @param {string} kind Classes.
 * @param {string | undefined} words
 */
export function label(x, y, kind, words) {
  return words ? svg("text", { x, y: y + 4, class: kind }, words) : null;
}

const ruler = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const measured = new Map();
document.fonts.addEventListener("loadingdone", () => measured.clear());

/** The sizes are those of the classes of these names in timeline.css. */
const FONTS = { name: "600 12.5px", small: "11.5px", tiny: "10.5px", heading: "600 15px" };
const MOST_SQUEEZE = 1.3;

/**
 * @param {string} words
 * @param {keyof FONTS} font
 */
export function widthOf(words, font) {
  const key = font + words;
  if (!measured.has(key)) {
    ruler.font = `${FONTS[font]} ${FONT}`;
    measured.set(key, ruler.measureText(words).width);
  }
  return measured.get(key) ?? 0;
}

/**
 * @param {string[]} choices
 * @param {keyof FONTS} font
 * @param {number} room
 */
export function firstThatFits(choices, font, room) {
  return choices.find((words) => widthOf(words, font) <= room);
}

/**
 * All of `words`, or their start and an ellipsis.
 * @param {string} words
 * @param {keyof FONTS} font
 * @param {number} room
 */
export function shortened(words, font, room) {
  if (widthOf(words, font) <= room) return words;
  const letters = [...words].slice(0, room / 3);
  while (letters.length > 1 && widthOf(`${letters.join("")}…`, font) > room) letters.pop();
  return `${letters.join("")}…`;
}

/**
 * Whether `squeezed` would leave out letters.
 * @param {string} words
 * @param {keyof FONTS} font
 * @param {number} room
 */
export function isCut(words, font, room) {
  return widthOf(words, font) > MOST_SQUEEZE * room;
}

/**
 * A name that is drawn narrower before any of it is cut.
 * @param {string} words
 * @param {keyof FONTS} font
 * @param {number} room
 * @param {Attributes} where
 */
export function squeezed(words, font, room, where) {
  const kept = shortened(words, font, MOST_SQUEEZE * room);
  const narrower = widthOf(kept, font) > room &&
    { textLength: room, lengthAdjust: "spacingAndGlyphs" };
  return svg("text", { class: font, ...where, ...narrower }, kept);
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}
