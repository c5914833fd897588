// Drawing an input as a graph: each fact with two arguments is an edge.

import { html, svg } from "./dom.js";

/** @typedef {{ name: string, terms: string[] }} Atom */
/** @typedef {{ x: number, y: number }} Point */

const MOST_NODES = 16;
const MOST_EDGES = 48;
const MOST_LABEL = 14;
const RADIUS = 15;
const CHARACTER_WIDTH = 7.3;

/**
 * Splits an atom in clingo's syntax at its outermost commas.
 * @param {string} text
 * @returns {Atom}
 */
export function parseAtom(text) {
  const open = text.indexOf("(");
  if (open < 0) return { name: text, terms: [] };
  const terms = [""];
  let depth = 0;
  for (const [token] of text.slice(open + 1, -1).matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    depth += Number(token === "(") - Number(token === ")");
    if (token === "," && depth === 0) terms.push("");
    else terms[terms.length - 1] += token;
  }
  return { name: text.slice(0, open), terms };
}

/**
 * The nodes in the order of a walk from the sources, which keeps neighbours together on a circle.
 * @param {string[]} nodes
 * @param {string[][]} edges
 */
function walk(nodes, edges) {
  /** @type {Set<string>} */
  const seen = new Set();
  /** @param {string} node */
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const [from, to] of edges) if (from === node) visit(to);
    for (const [from, to] of edges) if (to === node) visit(from);
  };
  [...nodes.filter((node) => edges.every(([, to]) => to !== node)), ...nodes].forEach(visit);
  return [...seen];
}

/**
 * @param {Point} from
 * @param {number} angle
 * @param {number} distance
 */
function step({ x, y }, angle, distance) {
  return { x: x + Math.cos(angle) * distance, y: y + Math.sin(angle) * distance };
}

/** @param {Point[]} points */
function coordinates(...points) {
  return points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ");
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} bend In radians, to keep edges between the same nodes apart.
 */
function arc(from, to, bend) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const middle = step(from, angle + bend, Math.hypot(to.x - from.x, to.y - from.y) / 2 / Math.cos(bend));
  const [start, end] = [step(from, angle + bend, RADIUS), step(to, angle + Math.PI - bend, RADIUS + 2)];
  return `M${coordinates(start)}Q${coordinates(middle, end)}`;
}

/**
 * @param {Point} at
 * @param {number} angle
 */
function loop(at, angle) {
  const [start, end] = [step(at, angle - 0.5, RADIUS), step(at, angle + 0.5, RADIUS + 2)];
  return `M${coordinates(start)}C${coordinates(step(at, angle - 0.6, 58), step(at, angle + 0.6, 58), end)}`;
}

/**
 * @param {string} text
 * @param {number} most
 */
function clip(text, most) {
  return [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;
}

/**
 * @param {string[]} facts
 * @param {string[]} differing Atoms whose arguments are to stand out.
 * @returns {HTMLElement | undefined} Nothing, unless the facts make a graph that is small enough to read.
 */
export function drawGraph(facts, differing) {
  const atoms = facts.map(parseAtom);
  const edges = atoms.filter(({ terms }) => terms.length === 2);
  const terms = [...new Set(atoms.filter(({ terms }) => terms.length <= 2).flatMap(({ terms }) => terms))];
  if (edges.length === 0 || edges.length > MOST_EDGES || terms.length > MOST_NODES) return undefined;

  const nodes = walk(
    terms,
    edges.map((edge) => edge.terms),
  );
  const kinds = [...new Set(edges.map(({ name }) => name))];
  const odd = new Set(differing.flatMap((atom) => parseAtom(atom).terms));
  const ring = nodes.length === 1 ? 0 : 30 + 9 * nodes.length;
  /** @param {string} node */
  const angle = (node) => Math.PI + (2 * Math.PI * nodes.indexOf(node)) / nodes.length;
  /** @param {string} node */
  const place = (node) => ({ x: 1.5 * ring * Math.cos(angle(node)), y: 0.8 * ring * Math.sin(angle(node)) });
  /** @param {string} name */
  const style = (name) => `kind-${kinds.indexOf(name) % 4}`;

  const arrows = kinds.map((name, index) => {
    const marker = { viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" };
    return svg("marker", { id: `arrow-${index}`, class: style(name), ...marker }, [
      svg("path", { d: "M0 0L8 4L0 8z" }),
    ]);
  });
  const lines = edges.map((edge) => {
    const [from, to] = edge.terms;
    const parallel = edges.filter(({ terms }) => terms[0] === from && terms[1] === to);
    const isAlone = parallel.length === 1 && !edges.some(({ terms }) => terms[0] === to && terms[1] === from);
    const rank = parallel.indexOf(edge);
    const bend = isAlone ? 0 : Math.min(1, 0.22 * (rank + 1));
    const d = from === to ? loop(place(from), angle(from) + 1.3 + rank * 1.2) : arc(place(from), place(to), bend);
    return svg("path", {
      d,
      class: `edge ${style(edge.name)}`,
      "marker-end": `url(#arrow-${kinds.indexOf(edge.name)})`,
    });
  });
  /** @param {string} node */
  const labels = (node) => atoms.filter(({ terms }) => terms.length === 1 && terms[0] === node).map(({ name }) => name);
  const longestLabel = Math.min(MOST_LABEL, Math.max(...nodes.map((node) => labels(node).join(", ").length)));
  const circles = nodes.map((node) => {
    const { x, y } = place(node);
    const across = Math.cos(angle(node));
    const anchor = Math.abs(across) < 0.3 ? "middle" : across < 0 ? "end" : "start";
    const beside = step({ x, y }, angle(node), RADIUS + 10);
    return svg("g", { class: odd.has(node) ? "node odd" : "node" }, [
      svg("title", {}, [[node, ...labels(node)].join(", ")]),
      svg("circle", { cx: x, cy: y, r: RADIUS }),
      svg("text", { x, y, "text-anchor": "middle" }, [clip(node, 4)]),
      svg("text", { ...beside, "text-anchor": anchor, class: "label" }, [clip(labels(node).join(", "), MOST_LABEL)]),
    ]);
  });

  const hasLoop = edges.some(({ terms }) => terms[0] === terms[1]);
  const width = 3 * ring + 2 * (RADIUS + 24 + CHARACTER_WIDTH * longestLabel) + (hasLoop ? 40 : 0);
  const height = 2 * Math.max(...nodes.map((node) => Math.abs(place(node).y))) + (hasLoop ? 104 : 76);
  const frame = { viewBox: `${-width / 2} ${-height / 2} ${width} ${height}`, width, role: "img" };
  const legend = kinds.map((name) => html("span", { class: style(name) }, [`→ ${name}`]));
  const hasOdd = nodes.some((node) => odd.has(node));
  return html("figure", { id: "graph" }, [
    svg("svg", { ...frame, "aria-label": "The input as a graph" }, [...arrows, ...lines, ...circles]),
    html("figcaption", {}, [
      ...legend,
      hasOdd && html("span", {}, [html("mark", {}, ["marked"]), " where the sides differ"]),
    ]),
  ]);
}
