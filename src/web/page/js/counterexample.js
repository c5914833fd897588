// A counterexample: the input, what each side does with it, and why.

import { button, html, part } from "./dom.js";
import { drawGraph } from "./graph.js";

/** @import { Counterexample, Input, Place, Side } from "./api.js" */

const MOST_ANSWER_SETS = 5;
const MOST_ATOMS = 40;

/**
 * The input as text that can be pasted into clingo.
 * @param {Input & { context?: string[] }} input
 */
export function showInput({ constants, facts, context = [] }) {
  const lines = Object.entries(constants).map(([name, value]) => `#const ${name}=${value}.`);
  const text = [...lines, facts.map((fact) => `${fact}.`).join(" "), ...context].filter(Boolean).join("\n");
  return html("pre", {}, [text || "% no facts"]);
}

/**
 * @param {Place} place
 * @param {(place: Place) => void} reveal
 */
export function showPlace(place, reveal) {
  return (
    Boolean(place.file && place.line) && button(`${place.file}:${place.line}`, () => reveal(place), { class: "place" })
  );
}

/**
 * @param {string[]} atoms
 * @param {Set<string>} marked These come first if the set is cut short.
 */
function showAnswerSet(atoms, marked) {
  const ordered = atoms.length > MOST_ATOMS ? atoms.toSorted((a, b) => +marked.has(b) - +marked.has(a)) : atoms;
  const shown = ordered
    .slice(0, MOST_ATOMS)
    .flatMap((atom) => [", ", marked.has(atom) ? html("mark", {}, [atom]) : atom]);
  const more = atoms.length > MOST_ATOMS && `, … ${atoms.length - MOST_ATOMS} more`;
  return html("code", {}, ["{", ...shown.slice(1), more, "}"]);
}

/**
 * @param {Counterexample} found
 * @param {Side} side
 * @param {Set<string>} differing
 */
function showBehavior(found, side, differing) {
  const isWitness = side === found.only_in;
  const first = isWitness ? found.answer_set : found.nearest;
  const others = found[side].answer_sets.filter((set) => !first || JSON.stringify(set) !== JSON.stringify(first));
  const shown = others.slice(0, MOST_ANSWER_SETS - 1);
  const hidden = others.length - shown.length;
  const { complete } = found[side];
  /** @param {string} text */
  const aside = (text) => html("span", { class: "aside" }, [text]);
  const note = isWitness ? aside("only on this side") : others.length > 0 && aside("the nearest");
  return html("div", { class: "behavior", id: `behavior-${side}` }, [
    html("h4", {}, [side]),
    html("ul", {}, [
      first && html("li", {}, [showAnswerSet(first, differing), " ", note]),
      ...shown.map((set) => html("li", {}, [showAnswerSet(set, new Set())])),
      !first && others.length === 0 && complete && html("li", {}, [aside("no answer set")]),
      (hidden > 0 || !complete) && html("li", {}, [aside(complete ? `and ${hidden} more` : "not all are listed")]),
    ]),
  ]);
}

/**
 * @param {Counterexample} found
 * @param {boolean} isContext Under strong equivalence, the input is a program.
 * @param {(place: Place) => void} reveal
 */
export function showCounterexample(found, isContext, reveal) {
  const [own, nearest] = [new Set(found.answer_set), new Set(found.nearest ?? found.answer_set)];
  const differing = new Set([...own, ...nearest].filter((atom) => own.has(atom) !== nearest.has(atom)));
  const sides = [showBehavior(found, "left", differing), showBehavior(found, "right", differing)];
  const reasons = found.why.map((reason) => {
    const place = showPlace(reason, reveal);
    const [before, ...after] = place ? reason.text.split(place.textContent ?? "") : [reason.text];
    const text = after.length === 1 ? [before, place, after[0]] : [reason.text, " ", place];
    return html("li", {}, text);
  });
  return [
    part("input", isContext ? "Context added to both" : "Input", [
      showInput(found),
      drawGraph(found.facts, [...differing]),
    ]),
    part("behaviors", "Answer sets", [html("div", { class: "sides" }, sides)]),
    reasons.length > 0 && part("why", "Why", [html("ul", {}, reasons)]),
  ];
}
