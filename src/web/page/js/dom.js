// Building elements. Strings always become text nodes, so that no program text is ever read as markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, [label]);
  element.addEventListener("click", action);
  return element;
}

/**
 * A message of aspeq's, with what it quotes in backticks set as code.
 * @param {string} message
 */
export function prose(message) {
  const pieces = message.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? html("code", {}, [piece]) : piece));
  return html("span", { class: "prose" }, pieces);
}

/**
 * A titled part of the result.
 * @param {string} id
 * @param {string} title
 * @param {Child[]} children
 */
export function part(id, title, children) {
  return html("section", { id }, [html("h3", {}, [title]), ...children]);
}

/**
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} kind
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page lacks #${id}`);
  return element;
}
