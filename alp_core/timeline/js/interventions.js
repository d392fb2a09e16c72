// What a controller can do to a live day besides dragging, each as a one-line form.

import { html } from "./dom.js";
import { timeText } from "./words.js";
/** @import { Order } from "./drop.js" */
/** @import { Tape } from "./tape.js" */

/**
 * @typedef {object} Intervention
 * @property {(string | HTMLElement)[]} sentence With its fields.
 * @property {string} verb
 * @property {() => Order} order
 *
 * @typedef {(tape: Tape, now: number, selected: string) => Intervention | string} Asking
 * Text says why it cannot be done now.
 */

/**
 * @param {string} name
 * @param {[string, string][]} choices Values and their words.
 * @param {string} [chosen]
 */
function choiceField(name, choices, chosen) {
  const options = choices.map(([value, words]) =>
    html("option", { value, selected: value === chosen }, words)
  );
  return html("select", { "aria-label": name }, options);
}

/**
 * @param {string} name
 * @param {Tape} tape
 * @param {number} usual In the traffic's unit.
 */
function lengthField(name, { recording: { minute }, sent: { clock } }, usual) {
  const value = String(Number((usual / minute).toPrecision(2)));
  const limits = { type: "number", min: 0, step: "any", required: true };
  const field = html("input", { ...limits, value, "aria-label": name });
  return { parts: [field, clock ? "min" : ""], length: () => field.valueAsNumber * minute };
}

/** @type {Asking} */
function askGoAround(tape, now, selected) {
  const inbound = tape.standing.filter((each) =>
    each.time > now && !tape.flights[each.flight].departs
  );
  if (!inbound.length) return "No flight is inbound just now.";
  /** @type {[string, string][]} */
  const choices = inbound.map(({ flight, time }) => {
    const { id } = tape.flights[flight];
    return [id, `${id}, ${timeText(time, tape.sent.clock)}`];
  });
  const flight = choiceField("Flight", choices, selected);
  const circuit = lengthField("Time for the circuit", tape, tape.recording.circuit);
  return {
    sentence: ["Send", flight, "around, to land at least", ...circuit.parts, "later"],
    verb: "Send around",
    order: () => ({ kind: "go-around", flight: flight.value, length: circuit.length() }),
  };
}

/** @type {Asking} */
function askPopUp(tape) {
  const { kinds, freeze, circuit } = tape.recording;
  const like = choiceField("Aircraft", kinds);
  const due = lengthField("Time until it is due", tape, freeze + circuit / 2);
  return {
    sentence: ["A new flight,", like, "is due in", ...due.parts],
    verb: "Add it",
    order: () => ({ kind: "pop-up", like: like.value, length: due.length() }),
  };
}

/** @type {Asking} */
function askClosure(tape) {
  const { lanes } = tape.sent;
  const runway = choiceField("Runway", lanes.map(({ name }, lane) => [String(lane + 1), name]));
  const shut = lengthField("Time closed", tape, tape.recording.circuit / 2);
  const which = lanes.length > 1 ? ["Close runway", runway] : ["Close the runway"];
  return {
    sentence: [...which, "from now, for", ...shut.parts],
    verb: "Close it",
    order: () => ({ kind: "closure", runway: Number(runway.value), length: shut.length() }),
  };
}

/** @type {[string, Asking][]} */
export const INTERVENTIONS = [
  ["Go-around", askGoAround],
  ["Pop-up flight", askPopUp],
  ["Close a runway", askClosure],
];
