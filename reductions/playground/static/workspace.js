// The open draft, and the requests that are made about it.
import { Board } from "./board.js";
import { button, download, find, input, make, notify, part } from "./dom.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { show, showTable } from "./results.js";

/**
 * @typedef {import("./drafts.js").Draft} Draft
 * @typedef {import("./engine.js").News} News
 * @typedef {import("./drawing.js").Problem} Problem
 * @typedef {{ problems: Problem[], task: string[] | null, questions: string[], file: string, starter: string, ownProblem: string }} Settings
 */

const CHECKS = ["verify", "prove", "check", "figure", "lesson"];
const STARTING = "Starting Python…";

export class Workspace {
  /** @type {Draft} */
  draft = { title: "", instance: "" };
  #isBusy = false;
  /** The gadgets whose tables were asked for last, and the answer once it is there. */
  #tables = { of: "", news: /** @type {News | undefined} */ (undefined), isAsked: false };
  #engine = new Engine((failure) => this.#say(failure ?? (this.#isBusy ? "Working…" : "Ready.")));
  #editor = new Editor(part("editor"), (code) => this.#change({ code }), () => this.#check("verify"));
  #board = new Board((drawing) => this.#change({ drawing }));
  #settings;
  #onChange;

  /**
   * @param {Settings} settings
   * @param {(draft: Draft) => void} onChange
   */
  constructor(settings, onChange) {
    this.#settings = settings;
    this.#onChange = onChange;
    for (const action of CHECKS) button(action).onclick = () => this.#check(action);
    input("instance").oninput = () => this.#change({ instance: input("instance").value });
    input("instance").onkeydown = ({ key }) => {
      if (key === "Enter") this.#check("check");
    };
    button("stop").onclick = () => this.stop();
    button("download").onclick = async () => {
      const code = this.draft.code ?? (await this.codeFor({ action: "code", ...this.draft }));
      if (code !== undefined) download(settings.file, code);
    };
    this.#say(STARTING);
    this.#engine.start();
  }

  /** @param {Draft} draft Nothing of it is run: a drawing is data, and code waits for a click. */
  open(draft) {
    if (this.#isBusy) this.stop();
    const { code, drawing } = draft;
    this.draft = draft;
    input("instance").value = draft.instance;
    part("result").replaceChildren();
    part("writing").hidden = Boolean(drawing);
    for (const id of ["drawing", "tables", "code"]) part(id).hidden = !drawing;
    button("verify").classList.toggle("main", !drawing);
    button("prove").classList.toggle("main", Boolean(drawing));
    if (drawing) this.#board.open(drawing, this.problem(drawing.source), this.problem(drawing.target));
    else this.#editor.open(code ?? "");
    this.#updateTables();
  }

  /** @param {string} name */
  problem(name) {
    return this.#settings.problems.find((each) => each.name === name);
  }

  stop() {
    this.#engine.stop();
    this.#engine.start();
    this.#tables.of = "";
    this.#setBusy(false);
    this.#say(`Stopped. Your work is kept. ${STARTING}`);
  }

  /** @type {(request: object) => Promise<string | undefined>} */
  async codeFor(request) {
    /** @type {string | undefined} */
    let code;
    await this.#ask(request, (news) => {
      code ??= news.code;
      if (news.error) notify(news.error);
    });
    return code;
  }

  /** @param {Partial<Draft>} change */
  #change(change) {
    const before = meaningOf(this.draft);
    this.draft = { ...this.draft, ...structuredClone(change) };
    this.#onChange(this.draft);
    if (before !== meaningOf(this.draft)) this.#outdate();
    this.#updateTables();
  }

  /** A verdict must not seem to speak of what was changed after it. */
  #outdate() {
    if (part("result").firstChild && !part("result").querySelector(".outdated")) {
      part("result").prepend(make("p", { class: "notice outdated" }, "You have changed the rule since this answer."));
    }
  }

  /** @param {string} action */
  async #check(action) {
    if (this.#isBusy || (action === "verify" && !["instances", "seed"].every((id) => input(id).reportValidity()))) return;
    const [instances, seed] = ["instances", "seed"].map((id) => input(id).valueAsNumber);
    const asked = this.draft;
    const goTo = asked.drawing ? undefined : (/** @type {number} */ line) => this.#editor.goTo(line);
    notify("");
    part("result").replaceChildren();
    if (goTo) this.#editor.mark();
    await this.#ask({ action, ...asked, instances, seed, task: this.#settings.task }, (news) => {
      show(news, goTo);
      if (meaningOf(asked) !== meaningOf(this.draft)) this.#outdate();
      else if (goTo && news.line) this.#editor.mark(news.line, news.error ?? news.cause);
    });
  }

  /** @type {(request: object, hear: (news: News) => void) => Promise<void>} */
  async #ask(request, hear) {
    if (this.#isBusy) this.stop();
    const progress = find("progress", HTMLProgressElement);
    progress.removeAttribute("value");
    this.#setBusy(true);
    this.#say(this.#engine.isReady ? "Working…" : STARTING);
    const isWhole = await this.#engine.ask(request, (news) => {
      if (news.stage === undefined) return hear(news);
      this.#say(news.stage);
      if (typeof news.share === "number") progress.value = news.share;
      else progress.removeAttribute("value");
    });
    if (!isWhole) return;
    this.#setBusy(false);
    this.#say("Done. ");
    part("status").append(make("span", { class: "unseen" }, part("result").querySelector("h2")?.textContent ?? ""));
  }

  /** Only one request is out at a time, and the next is for the drawing as it then is. */
  async #updateTables() {
    const [tables, { drawing }] = [this.#tables, this.draft];
    if (!drawing || tables.isAsked) return;
    if (tables.of !== meaningOf(this.draft)) {
      Object.assign(tables, { of: meaningOf(this.draft), news: undefined, isAsked: true });
      part("tables").ariaBusy = "true";
      await this.#engine.ask({ action: "tables", drawing }, (news) => {
        if (news.tables || news.error) tables.news = news;
      });
      tables.isAsked = false;
      this.#updateTables();
    } else if (tables.news) {
      part("tables").ariaBusy = "false";
      showTable(tables.news, this.#board.part);
    }
  }

  /** @param {boolean} isBusy */
  #setBusy(isBusy) {
    const hadFocus = [...CHECKS, "stop"].some((id) => document.activeElement === button(id));
    this.#isBusy = isBusy;
    for (const id of [...CHECKS, "code"]) button(id).disabled = isBusy;
    button("stop").disabled = !isBusy;
    part("progress").hidden = !isBusy;
    if (hadFocus) button(isBusy ? "stop" : "verify").focus({ preventScroll: true });
  }

  /** @param {string} text */
  #say(text) {
    part("status").textContent = text;
  }
}

/** @param {Draft} draft What a verdict depends on. Where a vertex stands is no part of it. */
const meaningOf = ({ code, drawing }) => code ?? JSON.stringify(drawing, (key, value) => (key === "x" || key === "y" ? 0 : value));
