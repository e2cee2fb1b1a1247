// The page's end of the worker. Requests are answered one at a time, in order.

/**
 * @typedef {{ columns: string[], rows: string[][], count: number, key: string }} Table
 * @typedef {object} News what `requests.py` posts
 * @property {string} [stage]
 * @property {number | null} [share]
 * @property {string} [error]
 * @property {number} [line]
 * @property {string} [cause]
 * @property {string} [verdict]
 * @property {string} [text]
 * @property {string} [instance]
 * @property {string} [svg]
 * @property {string} [tikz]
 * @property {string} [lesson]
 * @property {string} [code]
 * @property {Record<string, Table>} [tables]
 * @property {string | null} [fault]
 * @property {string} [printed]
 * @property {string[]} [warnings]
 */

export class Engine {
  isReady = false;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ hear: (news: News) => void, finish: (isWhole: boolean) => void }[]} */
  #waiting = [];
  #onReady;

  /** @param {(failure?: string) => void} onReady */
  constructor(onReady) {
    this.#onReady = onReady;
  }

  start() {
    if (this.#worker) return this.#worker;
    // A worker made from a blob is bound by the page's policy, so a rule can reach no other host.
    const script = `import ${JSON.stringify(new URL("worker.js", import.meta.url))};`;
    const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    const worker = new Worker(address, { type: "module" });
    worker.onerror = (event) => this.#fail(event.message ?? "its files could not be loaded");
    worker.onmessage = ({ data }) => {
      if (data.fatal) this.#fail(data.fatal);
      else if (data.done) this.#waiting.shift()?.finish(true);
      else if (!data.ready) this.#waiting[0]?.hear(data);
      else {
        this.isReady = true;
        this.#onReady();
      }
    };
    this.#worker = worker;
    return worker;
  }

  /** @type {(request: object, hear: (news: News) => void) => Promise<boolean>} False if it was stopped. */
  ask(request, hear) {
    this.start().postMessage(request);
    return new Promise((finish) => this.#waiting.push({ hear, finish }));
  }

  /** It needs no help from the code that runs, so it always works. */
  stop() {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.isReady = false;
    for (const { finish } of this.#waiting.splice(0)) finish(false);
  }

  /** @param {string} cause */
  #fail(cause) {
    const error = `Python ${this.isReady ? "ended" : "did not start"}: ${cause}`;
    if (!this.#waiting.length) this.#onReady(error);
    for (const { hear, finish } of this.#waiting.splice(0)) {
      hear({ error });
      finish(true);
    }
    this.stop();
  }
}
