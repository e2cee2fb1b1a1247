// A visitor's drafts: in this browser's storage, and in links.
import { isDrawing } from "./drawing.js";

/**
 * @typedef {object} Draft It has `code` or a `drawing`.
 * @property {string} title
 * @property {string} instance
 * @property {string} [code]
 * @property {import("./drawing.js").Drawing} [drawing]
 */

const FORMAT = "reductions-playground/1";
const MOST_BYTES_IN_A_LINK = 1_000_000;
// Several playgrounds may share a host. Each draft has a key, so that two tabs lose nothing.
const PREFIX = `${FORMAT} ${new URL(".", location.href).pathname} `;

/** @param {Draft} draft */
const textOf = ({ title, instance, code, drawing }) =>
  JSON.stringify({ format: FORMAT, title, instance, code, drawing });

/** @type {(text: string) => Draft} */
function parsed(text) {
  const { format, title, instance, code, drawing } = JSON.parse(text);
  if (format !== FORMAT) throw new Error("it is from another version of the playground");
  const isWhole = [title, instance].every((each) => typeof each === "string");
  if (isWhole && typeof code === "string") return { title, instance, code };
  if (isWhole && isDrawing(drawing)) return { title, instance, drawing };
  throw new Error("it holds no draft");
}

export class Drafts {
  /** @type {Map<string, Draft>} */
  all = new Map();
  #onFailure;

  /** @param {() => void} onFailure */
  constructor(onFailure) {
    this.#onFailure = onFailure;
    const keys = this.#stored(() => Object.keys(localStorage)) ?? [];
    for (const key of keys.filter((each) => each.startsWith(`${PREFIX}draft `)).sort()) this.reread(key);
  }

  /** @type {(key: string) => boolean} Whether it is a draft, and is now as the storage has it. */
  reread(key) {
    try {
      return key.startsWith(PREFIX) && Boolean(this.all.set(key, parsed(localStorage[key])));
    } catch {
      // What cannot be read stays in the storage as it is.
      return false;
    }
  }

  /** The one that was open last, in this tab if it has had one. */
  get last() {
    return this.#stored(() => sessionStorage[PREFIX] ?? localStorage[PREFIX]);
  }

  set last(key) {
    this.#stored(() => [sessionStorage, localStorage].map((each) => each.setItem(PREFIX, key)));
  }

  /** @type {(draft: Draft) => string} It takes the place of none, and gets a title of its own. */
  add(draft) {
    const key = `${PREFIX}draft ${Date.now()} ${Math.random()}`;
    const taken = new Set([...this.all.values()].map((each) => each.title));
    let title = draft.title;
    for (let number = 2; taken.has(title); number++) title = `${draft.title} (${number})`;
    this.save(key, { ...draft, title });
    return key;
  }

  /** @type {(key: string, draft: Draft) => void} */
  save(key, draft) {
    this.all.set(key, draft);
    this.#stored(() => localStorage.setItem(key, textOf(draft)));
  }

  /** @param {string} key */
  remove(key) {
    this.all.delete(key);
    this.#stored(() => localStorage.removeItem(key));
  }

  /** @type {<T>(use: () => T) => T | undefined} */
  #stored(use) {
    try {
      return use();
    } catch {
      this.#onFailure();
    }
  }
}

/** @param {Draft} draft */
export async function packed(draft) {
  const stream = new Blob([textOf(draft)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} text */
export async function unpacked(text) {
  const chunks = [];
  let size = 0;
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let read = await reader.read(); !read.done && size <= MOST_BYTES_IN_A_LINK; read = await reader.read()) {
      chunks.push(read.value);
      size += read.value.length;
    }
  } catch {
    throw new Error("it is damaged or cut short");
  }
  if (size > MOST_BYTES_IN_A_LINK) throw new Error("it holds more than a megabyte");
  return parsed(await new Blob(chunks).text());
}
