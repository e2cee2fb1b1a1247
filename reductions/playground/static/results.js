// Shows what the package answers.
import { button, dialog, download, make, makeButton, part, scrolling } from "./dom.js";

/** @typedef {import("./engine.js").News} News */

/** @type {Record<string, string>} */
const HEADLINES = {
  passed: "Passed: no counterexample was found",
  refuted: "Refuted: the rule is wrong",
  inconclusive: "Inconclusive",
  proved: "Proved, for all sizes",
  "not-local": "Not proved",
  holds: "It holds on this instance",
  fails: "It fails on this instance",
  unknown: "Unknown",
};
const PIXELS_IN_A_POINT = 1.7;

/** @type {(news: News, goTo?: (line: number) => void) => void} */
export function show({ error, verdict, text, line, svg, tikz, instance, lesson, printed, warnings }, goTo) {
  const result = part("result");
  if (error) result.append(make("h2", { class: "error" }, "Error"), make("p", {}, error));
  if (verdict) result.append(make("h2", { class: verdict }, HEADLINES[verdict] ?? verdict));
  if (line && goTo) result.append(make("p", {}, makeButton(`Go to line ${line}`, () => goTo(line))));
  if (text) result.append(...(verdict === "proved" ? proof(text) : report(text)));
  if (svg && tikz) result.insertBefore(picture(svg, tikz, instance), result.querySelector("dl"));
  if (lesson) result.append(make("p", {}, makeButton("Open the lesson again", () => read(lesson))));
  if (lesson) read(lesson);
  for (const each of warnings ?? []) result.append(make("p", { class: "notice" }, each));
  if (printed) result.append(make("h3", {}, "Your code printed"), scrolling("Printed", make("pre", {}, printed)));
}

/** @param {string} text As the command prints it. Its indented rows have a name and a value. */
function report(text) {
  /** @type {HTMLElement[]} */
  const blocks = [];
  for (const line of text.split("\n")) {
    const [, name, value] = line.match(/^ {2}(\S.*?) {2,}(.*)/) ?? [];
    if (name && blocks.at(-1)?.tagName !== "DL") blocks.push(make("dl", {}));
    if (name) blocks.at(-1)?.append(make("dt", {}, name), make("dd", {}, value));
    else blocks.push(make("p", {}, line));
  }
  return blocks;
}

/** @param {string} text */
function proof(text) {
  const [, theorem, ...rest] = text
    .split("\n\n")
    .map((block) => (block.startsWith(" ") ? scrolling("Table", make("pre", {}, block)) : make("p", {}, block)));
  return [theorem, make("details", {}, make("summary", {}, "The proof"), ...rest)];
}

/** @type {(svg: string, tikz: string, instance?: string) => HTMLElement} */
function picture(svg, tikz, instance) {
  // As an image, it can run no script.
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const points = Number(svg.match(/width="([\d.]+)pt"/)?.[1]);
  const style = `width: clamp(${points}px, 100%, ${PIXELS_IN_A_POINT * points}px)`;
  const frame = scrolling("Picture", make("img", { src, style, alt: "The source instance, and the target that the rule builds" }));
  frame.classList.add("picture");
  const keep = [
    makeButton("Download SVG", () => download("figure.svg", svg)),
    makeButton("Download TikZ", () => download("figure.tex", tikz)),
  ];
  const caption = instance ? [make("p", {}, "The picture shows the instance ", make("code", {}, instance))] : [];
  return make("div", {}, ...caption, frame, make("p", { class: "row" }, ...keep));
}

/** @param {string} page The visitor's code made it, so its frame has no access to this one. */
function read(page) {
  dialog("reading").querySelector("iframe")?.remove();
  dialog("reading").showModal();
  dialog("reading").append(make("iframe", { title: "The lesson", sandbox: "allow-scripts", srcdoc: page }));
  button("keep-lesson").onclick = () => download("lesson.html", page);
}

/** @type {(news: News, shown: import("./drawing.js").Part) => void} */
export function showTable({ error, tables, fault }, shown) {
  const table = tables?.[shown];
  const said = error ?? (fault ? `A row fails: ${fault}.` : "No row of any table fails. Press Prove.");
  const blocks = [make("h2", {}, "The table of ports"), make("p", { role: "status" }, said)];
  if (table) {
    const head = make("tr", {}, ...table.columns.map((each) => make("th", { scope: "col" }, each)));
    const rows = table.rows.map((row) => make("tr", {}, ...row.map((cell) => make("td", {}, cell))));
    blocks.push(make("p", {}, make("small", {}, table.key)));
    blocks.push(scrolling("The table of ports", make("table", {}, make("thead", {}, head), make("tbody", {}, ...rows))));
    if (table.count > rows.length) blocks.push(make("p", {}, `These are the first ${rows.length} of ${table.count} rows.`));
  }
  part("tables").replaceChildren(...blocks);
}
