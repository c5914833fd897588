// One editor, with the marks that a check leaves in it.

import {
  bracketMatching,
  classHighlighter,
  Decoration,
  defaultKeymap,
  EditorView,
  history,
  historyKeymap,
  keymap,
  lineNumbers,
  placeholder,
  StateEffect,
  StateField,
  setDiagnostics,
  syntaxHighlighting,
} from "../vendor/codemirror.js";
import { html, prose } from "./dom.js";
import { language } from "./language.js";

/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Diagnostic, Place, Reason } from "./api.js" */

/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const setMarks = StateEffect.define();

/** Marks describe the text that was checked, so any edit removes them. */
const marks = StateField.define({
  create: () => Decoration.none,
  update: (old, change) =>
    change.effects.findLast((effect) => effect.is(setMarks))?.value ?? (change.docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {string} hint Shown while it is empty.
   * @param {() => void} onEdit
   */
  constructor(parent, label, hint, onEdit) {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      placeholder(hint),
      language,
      syntaxHighlighting(classHighlighter),
      marks,
      // Tab moves on to the next control, and Ctrl+Enter starts a check.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get value() {
    return this.#view.state.doc.toString();
  }

  /** Ctrl+Z undoes this like any edit. */
  set value(insert) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  /**
   * Underlines each diagnostic, and highlights the lines of each rule.
   * @param {(Diagnostic & { severity: "error" | "warning" })[]} diagnostics
   * @param {Reason[]} rules
   */
  mark(diagnostics, rules) {
    const underlined = diagnostics.map(({ message, severity, ...place }) => ({
      message,
      severity,
      ...this.#range(place),
    }));
    const numbers = rules.flatMap(({ line = 1, source = "" }) => source.split("\n").map((_, index) => line + index));
    const starts = new Set(numbers.map((number) => this.#line(number).from));
    const lines = [...starts].map((start) => Decoration.line({ class: "responsible" }).range(start));
    this.#view.dispatch(setDiagnostics(this.#view.state, underlined), {
      effects: setMarks.of(Decoration.set(lines, true)),
    });

    const error = diagnostics.find(({ severity }) => severity === "error");
    this.#view.dom.parentElement?.querySelector(".fault")?.remove();
    if (error) this.#view.dom.after(html("p", { class: "fault" }, [`Line ${error.line}: `, prose(error.message)]));
  }

  /** @param {Place} place */
  reveal(place) {
    this.#view.dispatch({ selection: { anchor: this.#range(place).from }, scrollIntoView: true });
    this.#view.focus();
  }

  /** @param {number} number */
  #line(number) {
    const { doc } = this.#view.state;
    return doc.line(Math.max(1, Math.min(number, doc.lines)));
  }

  /** @param {Place} place */
  #range({ line = 1, column = 1, end_line = line, end_column = column + 1 }) {
    const from = this.#offset(line, column);
    return { from, to: Math.max(from, this.#offset(end_line, end_column)) };
  }

  /**
   * The server counts characters, and the editor UTF-16 units.
   * @param {number} number
   * @param {number} column
   */
  #offset(number, column) {
    const { from, text } = this.#line(number);
    return from + [...text].slice(0, column - 1).join("").length;
  }
}
