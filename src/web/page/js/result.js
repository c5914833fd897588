// What is known of a check, and how the result panel shows it.

import { showCounterexample, showInput, showPlace } from "./counterexample.js";
import { button, byId, fill, html, part, prose } from "./dom.js";

/** @import { CheckEvent, Coverage, Diagnostic, Obligation, Place, Report, Suggestion } from "./api.js" */

/**
 * @typedef {object} Actions
 * @property {(place: Place) => void} reveal
 * @property {(suggestion: Suggestion) => void} assume
 * @property {() => void} adoptGuide
 */

const MOST_ROWS = 100;

export class Run {
  /** @type {Report | undefined} */ report;
  /** @type {Coverage | undefined} */ coverage;
  /** @type {Suggestion[] | undefined} Empty only if a finished search found none. */ suggestions;
  /** @type {Map<string, Obligation>} */ obligations = new Map();
  /** @type {Diagnostic[]} */ warnings = [];
  /** Whether the problem was edited since it started. */
  isStale = false;
  isRunning = true;
  stopper = new AbortController();

  /** @param {import("./storage.js").Problem} problem */
  constructor(problem) {
    this.problem = problem;
  }

  /** @param {CheckEvent} event */
  take(event) {
    if (event.event === "search") this.coverage = event;
    else if (event.event === "obligation") this.obligations.set(event.name, event);
    else if (event.event === "warning") this.warnings.push(event.diagnostic);
    else if (event.event === "verdict") this.report = event;
    else if (event.suggestions.length > 0 || !event.out_of_time) this.suggestions = event.suggestions;
  }
}

/**
 * @param {string} id
 * @param {string} title
 * @param {import("./dom.js").Child[][]} items
 */
function list(id, title, items) {
  const rows = items.slice(0, MOST_ROWS).map((item) =>
    html(
      "li",
      {},
      item.map((child) => (typeof child === "string" ? prose(child) : child)),
    ),
  );
  const more = items.length > MOST_ROWS && html("li", { class: "aside" }, [`and ${items.length - MOST_ROWS} more`]);
  return items.length > 0 && part(id, title, [html("ul", {}, [...rows, more])]);
}

/**
 * Names the page's controls where a hint names the flags that they stand for.
 * @param {string} hint
 */
function forThePage(hint) {
  return hint.replace("with --helper", "in the helper").replace("--time-limit", "the seconds");
}

/** @param {Run} run */
function showObligations({ report, obligations, isRunning }) {
  const all = report?.proof?.obligations ?? [...obligations.values()];
  const open = all.filter(({ status }) => status === "open");
  const items = [...open, ...all.filter(({ status }) => status !== "open")].map(({ name, status, prover, seconds }) => {
    const state = status === "open" && isRunning && !report ? "working" : status;
    const outcome = status === "proved" ? `${prover}, ${seconds.toFixed(2)} s` : state;
    return [
      html("span", { class: `status ${state}` }),
      html("span", {}, [name]),
      html("span", { class: "aside" }, [outcome]),
    ];
  });
  return list("obligations", `Obligations: ${all.length - open.length} of ${all.length} closed`, items);
}

/**
 * @param {Run} run
 * @param {Actions} actions
 */
function showSuggestions({ suggestions, isRunning, isStale }, { assume }) {
  const cards = suggestions?.map((suggestion) =>
    html("div", { class: "suggestion" }, [
      html("pre", {}, [suggestion.assumptions.join("\n")]),
      html("span", { class: suggestion.proved ? "proved" : "tested" }, [
        suggestion.proved ? "proved" : "tested, not proved",
      ]),
      button("Add to the guide", () => assume(suggestion), isStale ? { disabled: "" } : {}),
    ]),
  );
  if (cards?.length) return part("suggestions", "They agree if you assume", cards);
  const unfinished = isRunning
    ? "Looking for assumptions under which the two agree…"
    : "The search for them was stopped, or ran out of time.";
  const text = cards ? "None was found under which the two agree. This is probably a real bug." : unfinished;
  return part("suggestions", "Assumptions", [
    html("p", {}, [isRunning && !cards && html("span", { class: "status working" }), text]),
  ]);
}

/**
 * @param {Run} run
 * @param {Actions} actions
 */
function showDetails(run, actions) {
  const { report } = run;
  const { reveal, adoptGuide } = actions;
  const coverage =
    report?.verdict === "equivalent" || report?.counterexample ? undefined : (report?.coverage ?? run.coverage);
  const isStrong = run.problem.equivalence === "strong";
  const fault = report?.diagnostic;
  const notes = [...(report?.notes ?? []), ...(coverage?.warnings ?? [])].map((note) => [note]);
  const warnings = run.warnings.map((warning) => [
    showPlace(warning, reveal),
    " ",
    warning.message,
    warning.help && ` (${warning.help})`,
  ]);
  const lemmas = report?.false_lemmas?.map((lemma) => [showPlace(lemma, reveal), " fails on", showInput(lemma.input)]);
  const steps = report?.proof?.steps.map(({ rule, detail }) => [html("strong", {}, [rule]), " ", detail]);
  return [
    fault?.line !== undefined && html("p", {}, ["Go to ", showPlace(fault, reveal)]),
    list("warnings", "Warnings", warnings),
    ...(report?.counterexample ? showCounterexample(report.counterexample, isStrong, reveal) : []),
    report?.counterexample && !isStrong && showSuggestions(run, actions),
    list("notes", "Notes", notes),
    list("axioms", "Taken on trust", report?.proof?.axioms.map((axiom) => [html("code", {}, [axiom])]) ?? []),
    list("lemmas", "False lemmas", lemmas ?? []),
    coverage?.suspect &&
      part("suspect", "A suspect input", [showInput(coverage.suspect.input), coverage.suspect.doubt]),
    list(
      "hints",
      "What to try",
      (fault?.help ? [fault.help] : (report?.hints ?? [])).map((hint) => [forThePage(hint)]),
    ),
    coverage && part("search", "Search", [html("p", {}, [coverage.summary])]),
    list("steps", "Proof rules", steps ?? []),
    !report?.counterexample && showObligations(run),
    report?.inferred_guide &&
      part("inferred", "The inferred guide, on which the verdict depends", [
        html("pre", {}, [report.inferred_guide.trim()]),
        button("Edit this guide", adoptGuide, run.isStale ? { disabled: "" } : {}),
      ]),
  ];
}

/**
 * Screen readers announce the banner whenever it is written to.
 * @param {string} id
 * @param {string} text
 */
function setText(id, text) {
  const element = byId(id, HTMLElement);
  const content = prose(text);
  if (element.textContent !== content.textContent) element.replaceChildren(content);
}

/**
 * @param {Run | undefined} run
 * @param {Actions} actions
 */
export function showResult(run, actions) {
  const panel = byId("result", HTMLElement);
  const report = run?.report;
  panel.dataset.verdict = report?.verdict ?? (run ? "checking" : "none");
  panel.classList.toggle("stale", run?.isStale ?? false);
  byId("stale", HTMLElement).hidden = !run?.isStale;
  setText("verdict", report?.verdict ?? (run ? "checking" : "not checked yet"));
  const waiting = run ? "looking for a counterexample and for a proof" : "press Check, or Ctrl+Enter";
  const time = report?.seconds === undefined ? "" : ` (${report.seconds.toFixed(2)} s)`;
  setText("reason", (report?.reason ?? waiting) + time);

  const details = byId("details", HTMLElement);
  const hadFocus = details.contains(document.activeElement);
  fill(details, {}, run ? showDetails(run, actions) : []);
  if (hadFocus) panel.focus({ preventScroll: true });
}
