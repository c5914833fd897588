// Keeping a problem: across reloads, and in a link.

export const BLANK = {
  left: "",
  right: "",
  guide: "",
  helper: "",
  equivalence: "external",
  direction: "universal",
  specification: "",
  dialect: "",
  seconds: "",
};

/** @typedef {typeof BLANK} Problem */

const KEY = "aspeq.problem";
const PREFIX = "#problem=";
/** A short link can unpack to a thousand times its size. */
const MOST_LINK_BYTES = 2 << 20;

/**
 * @param {string} json
 * @returns {Problem}
 */
function parse(json) {
  const given = JSON.parse(json);
  if (typeof given.left !== "string") throw new Error("not a problem");
  const known = Object.entries(given).filter(
    ([name, value]) => Object.hasOwn(BLANK, name) && typeof value === "string",
  );
  return { ...BLANK, ...Object.fromEntries(known) };
}

/**
 * Each tab keeps its own problem, and a new tab starts with the one edited last.
 * @param {Problem} problem
 * @returns {boolean} False if the browser's storage is full or turned off.
 */
export function save(problem) {
  try {
    for (const store of [sessionStorage, localStorage]) store.setItem(KEY, JSON.stringify(problem));
    return true;
  } catch {
    return false;
  }
}

/** @returns {Problem | undefined} */
export function restore() {
  try {
    return parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "");
  } catch {
    return undefined;
  }
}

/**
 * The problem goes into the fragment, which browsers send to no server.
 * @param {Problem} problem
 */
export async function toLink(problem) {
  const packed = new Blob([JSON.stringify(problem)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return new URL(PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

/**
 * @param {string} fragment
 * @returns {Promise<Problem | undefined>} Rejects if the link is damaged.
 */
export async function fromLink(fragment) {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = unpacked.pipeThrough(new TextDecoderStream()).getReader();
  let json = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    json += chunk.value;
    if (json.length > MOST_LINK_BYTES) throw new Error("too large");
  }
  return parse(json);
}
