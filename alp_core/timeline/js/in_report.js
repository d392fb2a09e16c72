// The timeline in a report: to explore on a screen, and the whole day on paper.

import { html } from "./dom.js";
import { drawForPrint } from "./picture.js";
import { Timeline } from "./timeline.js";

const PAPER_WIDTH = 860;

for (const holder of document.querySelectorAll(".timeline-holder")) {
  const { scene } = new Timeline(holder, JSON.parse(holder.firstElementChild?.textContent ?? ""));
  holder.append(html("div", { class: "timeline on-paper" }, drawForPrint(scene, PAPER_WIDTH)));
}
