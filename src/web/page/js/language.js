// Highlighting for programs, guides, specifications and helpers. They share their tokens.

import { StreamLanguage } from "../vendor/codemirror.js";

const STATEMENT =
  /^(input|output|assume|assumption|spec|lemma|inductive-lemma|definition|axiom)(?=\s*[:[]|\((forward|backward|universal)\))/;

/** @type {[RegExp, string | null][]} The first match wins. */
const TOKENS = [
  [/^%.*/, "comment"],
  [/^#(\s.*|$)/, "comment"],
  [/^"([^"\\]|\\.)*"?/, "string"],
  [/^#[a-z]+\+?/, "keyword"],
  [STATEMENT, "keyword"],
  [/^(not|and|or|forall|exists)(?![\w'])/, "keyword"],
  [/^_*[a-z][\w']*(\$[a-z]*)?/, null],
  [/^(_*[A-Z][\w']*(\$[a-z]*)?|_)/, "variableName"],
  [/^\d\w*/, "number"],
  [/^(:-|:~|<->|->|\.\.|[<>!=]=?)/, "operator"],
];

export const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "%" } },
  startState: () => ({ openComments: 0 }),
  token(stream, state) {
    if (stream.match("%*")) {
      state.openComments += 1;
      return "comment";
    }
    if (state.openComments > 0) {
      if (stream.match("*%")) state.openComments -= 1;
      else stream.next();
      return "comment";
    }
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
});
