// Connects the controls, the editors and the server.

import * as api from "./api.js";
import { byId, html } from "./dom.js";
import { Editor } from "./editor.js";
import { Run, showResult } from "./result.js";
import { BLANK, fromLink, restore, save, toLink } from "./storage.js";

/** @import { Problem } from "./storage.js" */

/** Milliseconds between two repaints of the progress. */
const PROGRESS_INTERVAL = 100;

/** @type {Run | undefined} */
let run;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let repaint;

const editors = {
  left: new Editor(byId("left", HTMLElement), "Left program", "A clingo program", edited),
  right: new Editor(byId("right", HTMLElement), "Right program", "Another clingo program", edited),
  guide: new Editor(byId("guide", HTMLElement), "Guide", "Leave empty to have it inferred", edited),
  helper: new Editor(byId("helper", HTMLElement), "Helper", "Optional", edited),
};
const options = {
  equivalence: byId("equivalence", HTMLSelectElement),
  direction: byId("direction", HTMLSelectElement),
  specification: byId("specification", HTMLSelectElement),
  dialect: byId("dialect", HTMLSelectElement),
  seconds: byId("seconds", HTMLInputElement),
};
const fields = Object.entries({ ...editors, ...options });
const menu = byId("examples", HTMLSelectElement);
const checkButton = byId("check", HTMLButtonElement);
const stopButton = byId("stop", HTMLButtonElement);

/** @returns {Problem} */
function problem() {
  return { ...BLANK, ...Object.fromEntries(fields.map(([name, field]) => [name, field.value])) };
}

/** @param {Record<string, string>} given */
function load(given) {
  for (const [name, field] of fields) field.value = given[name];
  for (const option of Object.values(options)) {
    if (option instanceof HTMLSelectElement && option.selectedIndex < 0) option.selectedIndex = 0;
  }
  edited();
  run?.stopper.abort();
  if (run) {
    run = undefined;
    show();
  }
}

/** @param {import("./dom.js").Child[]} content */
function notify(...content) {
  byId("notice", HTMLElement).replaceChildren(...content.map((child) => child || ""));
}

function edited() {
  menu.value = "";
  notify(!save(problem()) && "This browser does not keep your edits. Copy a link before you reload.");
  if (run && !run.isStale) {
    run.isStale = true;
    // An editor must not be changed from within its own update.
    queueMicrotask(show);
  }
}

/**
 * @param {string} name
 * @param {import("./api.js").Place} place
 */
function holds(name, { file }) {
  return file?.split(".")[0] === name;
}

/** @type {import("./result.js").Actions} */
const actions = {
  reveal(place) {
    for (const [name, editor] of Object.entries(editors)) if (holds(name, place)) editor.reveal(place);
  },
  adoptGuide() {
    editors.guide.value = run?.report?.inferred_guide ?? "";
    editors.guide.reveal({});
  },
  assume({ assumptions }) {
    const guide = run?.report?.inferred_guide ?? editors.guide.value;
    editors.guide.value = [guide.trimEnd(), ...assumptions, ""].join("\n");
    check();
  },
};

function show() {
  clearTimeout(repaint);
  repaint = undefined;
  if (!run?.isRunning && document.activeElement === stopButton) checkButton.focus();
  stopButton.disabled = !run?.isRunning;
  showResult(run, actions);

  const { report, warnings = [] } = run && !run.isStale ? run : {};
  /** @type {Parameters<Editor["mark"]>[0]} */
  const diagnostics = warnings.map((warning) => ({ ...warning, severity: "warning" }));
  if (report?.diagnostic) diagnostics.push({ ...report.diagnostic, severity: "error" });
  const rules = report?.counterexample?.why ?? [];
  for (const [name, editor] of Object.entries(editors)) {
    /** @param {import("./api.js").Place} place */
    const isOwn = (place) => holds(name, place);
    editor.mark(diagnostics.filter(isOwn), rules.filter(isOwn));
  }
}

async function check() {
  run?.stopper.abort();
  const own = new Run(problem());
  run = own;
  show();
  // On a narrow screen the result lies below the editors.
  const banner = byId("banner", HTMLElement);
  const { top, bottom } = banner.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight) byId("result", HTMLElement).scrollIntoView();
  try {
    for await (const event of api.check(own.problem, own.stopper.signal)) {
      own.take(event);
      repaint ??= setTimeout(show, PROGRESS_INTERVAL);
    }
  } catch {
    // Stopped, or the server is gone. Either leaves no report.
  }
  own.report ??= own.stopper.signal.aborted
    ? { verdict: "stopped", reason: "the check was stopped before it had a verdict" }
    : { verdict: "error", reason: "the server did not answer: is `aspeq serve` still running?" };
  own.isRunning = false;
  if (run === own) show();
}

async function share() {
  const link = await toLink(problem());
  try {
    await navigator.clipboard.writeText(link);
    notify("Copied ", html("a", { href: link }, ["a link that carries the whole problem"]), ".");
  } catch {
    notify("Copy the address of ", html("a", { href: link }, ["this link"]), ", which carries the whole problem.");
  }
}

async function openLink() {
  const fragment = location.hash;
  // Left in the address, the link would replace later edits at each reload.
  history.replaceState(null, "", location.pathname);
  try {
    const linked = await fromLink(fragment);
    if (linked) load(linked);
  } catch {
    notify("This link is damaged or too large, so it was not opened.");
  }
}

async function start() {
  const saved = restore();
  if (saved) load(saved);
  const [examples, limits] = await Promise.all([api.examples(), api.limits()]);
  options.seconds.max = options.seconds.placeholder = String(limits.time_limit);
  for (const label of new Set(examples.map(({ group }) => group))) {
    const entries = examples.filter(({ group }) => group === label);
    menu.append(
      html(
        "optgroup",
        { label },
        entries.map(({ id, title }) => html("option", { value: id }, [title])),
      ),
    );
  }
  /** @param {string} chosen */
  const loadExample = (chosen) => {
    const example = examples.find(({ id }) => id === chosen);
    if (example) load({ ...BLANK, ...example, seconds: options.seconds.value });
    menu.value = chosen;
  };
  menu.addEventListener("change", () => loadExample(menu.value));
  if (!saved) loadExample(examples[0].id);
  await openLink();
  document.body.dataset.ready = "";
}

for (const option of Object.values(options)) option.addEventListener("input", edited);
checkButton.addEventListener("click", check);
stopButton.addEventListener("click", () => run?.stopper.abort());
byId("share", HTMLButtonElement).addEventListener("click", share);
addEventListener("hashchange", openLink);
addEventListener("pagehide", () => run?.stopper.abort());
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    check();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    run?.stopper.abort();
  }
});
start().catch(() => notify("The server did not answer. Is `aspeq serve` still running?"));
