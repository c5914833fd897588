// The server's routes, and the shapes of what they send.

/**
 * @typedef {"left" | "right"} Side
 * @typedef {{ id: string, group: string, title: string, left: string, right: string, guide: string }} Example
 * @typedef {{ file?: string, line?: number, column?: number, end_line?: number, end_column?: number }} Place
 * @typedef {Place & { message: string, help?: string }} Diagnostic
 * @typedef {Place & { text: string, source?: string }} Reason
 * @typedef {{ constants: Record<string, string>, facts: string[] }} Input
 * @typedef {{ answer_sets: string[][], complete: boolean }} Behavior
 * @typedef {{ name: string, status: "open" | "trivial" | "proved", prover: string | null, seconds: number }} Obligation
 * @typedef {{ summary: string, warnings: string[], suspect: { input: Input, doubt: string } | null }} Coverage
 * @typedef {{ assumptions: string[], proved: boolean }} Suggestion
 */

/**
 * @typedef {object} Difference
 * @property {Side} only_in
 * @property {string[]} answer_set
 * @property {string[] | null} nearest
 * @property {Reason[]} why
 * @property {string[]} [context]
 * @typedef {Input & Difference & Record<Side, Behavior>} Counterexample
 */

/**
 * @typedef {object} Report
 * @property {"equivalent" | "different" | "unknown" | "error" | "stopped"} verdict
 * @property {string} reason
 * @property {number} [seconds]
 * @property {string[]} [notes]
 * @property {string[]} [hints]
 * @property {string} [inferred_guide]
 * @property {Diagnostic} [diagnostic]
 * @property {Counterexample} [counterexample]
 * @property {Coverage} [coverage]
 * @property {(Place & { input: Input })[]} [false_lemmas]
 * @property {{ steps: { rule: string, detail: string }[], obligations: Obligation[], axioms: string[] }} [proof]
 */

/**
 * @typedef {({ event: "search" } & Coverage)
 *   | ({ event: "obligation" } & Obligation)
 *   | { event: "warning", diagnostic: Diagnostic }
 *   | ({ event: "verdict" } & Report)
 *   | { event: "suggestions", suggestions: Suggestion[], out_of_time: boolean }} CheckEvent
 */

/** @returns {Promise<Example[]>} */
export async function examples() {
  return (await fetch("api/examples")).json();
}

/** @returns {Promise<{ time_limit: number }>} */
export async function limits() {
  return (await fetch("api/limits")).json();
}

/**
 * The events of one check. Aborting closes the connection, which stops the check on the server.
 * @param {import("./storage.js").Problem} problem
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<CheckEvent>}
 */
export async function* check({ seconds, specification, dialect, ...rest }, signal) {
  const body = JSON.stringify({
    ...rest,
    command: "explain",
    specification: specification || null,
    dialect: dialect || null,
    time_limit: seconds ? Number(seconds) : null,
  });
  const response = await fetch("api/check", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body,
    signal,
  });
  if (!response.ok || !response.body) {
    yield { event: "verdict", ...(await response.json()) };
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}
