// The controls above the picture, and the line that says what has happened.

import { html } from "./dom.js";
import { keyHelp } from "./keys.js";
import { savePicture } from "./picture.js";
import { headline } from "./words.js";
/** @import { Timeline } from "./timeline.js" */

/**
 * @param {string} words
 * @param {() => void} act
 * @param {string} [name] For a screen reader, where the words are only a sign.
 */
export function button(words, act, name) {
  const element = html("button", { type: "button", "aria-label": name, title: name }, words);
  element.addEventListener("click", act);
  return element;
}

export class Toolbar {
  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.timeline = timeline;
    const about = (/** @type {string} */ kind) => () =>
      timeline.order({ kind, flight: timeline.view.selected });
    const find = "Find a flight";
    this.search = html("input", { type: "search", placeholder: find, "aria-label": find });
    this.search.addEventListener("input", () => this.#find(false));
    this.search.addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.#find(true);
      if (event.key === "Escape") timeline.picture.focus();
      event.stopPropagation();
    });
    this.fcfs = html("input", { type: "checkbox", role: "switch" });
    this.fcfs.addEventListener("change", () => timeline.change({ fcfs: this.fcfs.checked }));
    this.fcfsSwitch = html("label", { title: "First come, first served" }, this.fcfs, "FCFS");
    this.home = button("All", () => timeline.lookHome());
    this.undo = button("Undo", about("undo"));
    this.redo = button("Redo", about("redo"));
    this.add = button("Add flight", () => timeline.addFlight());
    this.unpin = button("Unpin", about("unpin"));
    this.remove = button("Remove flight", about("remove"));
    this.help = html("dl", { class: "help", hidden: true });
    const helpButton = button("?", () => {
      this.help.hidden = !this.help.hidden;
      helpButton.ariaExpanded = String(!this.help.hidden);
    }, "Mouse and keys");
    this.status = html("span", { role: "status" });
    this.statusLine = html("div", { class: "status" }, this.status, this.unpin, this.remove);
    this.elements = [
      html(
        "div",
        { class: "toolbar" },
        this.search,
        button("−", () => timeline.zoom(1.5), "Zoom out"),
        button("+", () => timeline.zoom(1 / 1.5), "Zoom in"),
        this.home,
        ...[this.fcfsSwitch, html("span", { class: "spacer" }), this.undo, this.redo, this.add],
        button("Save SVG", () => savePicture(timeline.picture, timeline.scene.sent.title)),
        helpButton,
      ),
      this.help,
      this.statusLine,
    ];
  }

  /** @param {boolean} next */
  #find(next) {
    const { timeline } = this;
    const wanted = this.search.value.trim().toLowerCase();
    if (!wanted) return timeline.select("");
    const { blocks } = timeline.scene.plan;
    const exact = blocks.filter((block) => block.flight.id.toLowerCase() === wanted);
    const like = blocks.filter((block) => block.flight.id.toLowerCase().includes(wanted));
    const found = [...new Set([...exact, ...like])];
    if (!found.length) return timeline.say(`No flight has “${this.search.value}” in its name.`);
    const place = next
      ? (found.findIndex((each) => each === timeline.selected) + 1) % found.length
      : 0;
    timeline.goTo(found[place]);
    const others = ` ${place + 1} of ${found.length} found; Enter gives the next.`;
    if (found.length > 1) timeline.say(headline(found[place], timeline.scene.sent) + others);
  }

  /** For a new scene. */
  open() {
    const { sent, sent: { editing, live }, fcfs } = this.timeline.scene;
    if (this.home.title === "") this.home.textContent = live ? "Now" : "All";
    this.home.title = this.home.ariaLabel = live ? "Show the present" : "Show everything";
    this.fcfsSwitch.hidden = !fcfs;
    this.undo.hidden = this.redo.hidden = !editing;
    this.add.hidden = !editing || live !== null;
    for (const name of /** @type {const} */ (["undo", "redo"])) {
      this[name].disabled = !editing?.[name];
      this[name].title = editing?.[name] ?? "";
    }
    const help = keyHelp(sent);
    this.help.replaceChildren(
      ...help.flatMap(([keys, does]) => [html("dt", {}, keys), html("dd", {}, does)]),
    );
  }

  refresh() {
    const { selected, view, message, scene: { sent } } = this.timeline;
    const which = sent.live ? " above the frozen zone" : "";
    const hint = sent.editing ? `Drag a flight${which} to overrule the plan. ` : "";
    const usual = selected ? headline(selected, sent) : `${hint}Drag the background to pan.`;
    const words = message?.words ?? usual;
    if (this.status.textContent !== words) this.status.textContent = words;
    this.status.className = message ? message.refused ? "refused" : "said" : selected ? "" : "hint";
    this.fcfs.checked = view.fcfs;
    this.unpin.hidden = !(sent.editing && selected?.flight.pin);
    this.remove.hidden = !(sent.editing && !sent.live && selected);
  }
}
