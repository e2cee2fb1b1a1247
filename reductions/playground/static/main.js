// The page as a whole: its drafts, how new ones start, and links.
import { button, dialog, input, make, notify, part, select } from "./dom.js";
import { Drafts, packed, unpacked } from "./drafts.js";
import { blank } from "./drawing.js";
import { Workspace } from "./workspace.js";

/** @typedef {import("./drafts.js").Draft} Draft */

part("unserved").hidden = true;
/** @type {import("./workspace.js").Settings} */
const settings = await (await fetch("playground.json")).json();
const drafts = new Drafts(() => notify("This browser does not keep your drafts. Use Link or Download before you leave."));
const workspace = new Workspace(settings, (draft) => drafts.save(current, draft));
let current = "";

/** @type {(names: string[]) => string} */
const titleOf = (names) => names.map((name) => workspace.problem(name)?.title).join(" to ");

/** @param {string} key */
function open(key) {
  current = drafts.last = key;
  select("drafts").replaceChildren(...[...drafts.all].map(([each, { title }]) => new Option(title, each, false, each === key)));
  workspace.open(/** @type {Draft} */ (drafts.all.get(key)));
}

/** @param {Omit<Draft, "instance">} draft */
function start(draft) {
  dialog("starting").close();
  notify("");
  open(drafts.add({ instance: "", ...draft }));
}

function openLast() {
  const key = drafts.all.has(drafts.last) ? drafts.last : [...drafts.all.keys()].at(-1);
  open(key ?? drafts.add({ title: settings.task ? titleOf(settings.task) : "A first example", code: settings.starter, instance: "" }));
}

/** @param {string[]} names */
async function startWriting(names) {
  dialog("starting").close();
  const code = settings.task ? settings.starter : await workspace.codeFor({ action: "starter", source: names[0], target: names[1] });
  if (code !== undefined) start({ title: titleOf(settings.task ?? names), code });
}

async function followLink() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const [work, names] = [asked.get("work"), [asked.get("from") ?? "", asked.get("to") ?? ""]];
  if (!asked.size) return;
  try {
    const draft = work === null ? undefined : await unpacked(work);
    const needed = draft ? (draft.drawing ? [draft.drawing.source, draft.drawing.target] : []) : names;
    const unknown = needed.find((name) => !workspace.problem(name));
    if (unknown !== undefined) throw new Error(`this playground has no problem called "${unknown}"`);
    history.replaceState(null, "", location.pathname + location.search);
    const begun = [...drafts.all].find(([, each]) => each.title === titleOf(names));
    if (draft) start({ ...draft, title: `${draft.title.slice(0, 60)}, from a link` });
    else if (begun) open(begun[0]);
    else await startWriting(names);
    if (draft?.code) notify("This code came from a link, and has not been run. Read it before you run it.");
  } catch (error) {
    notify(`The link cannot be opened: ${/** @type {Error} */ (error).message}.`);
  }
}

function offerStarters() {
  const menus = [select("source"), select("target")];
  const chosen = () => menus.map((menu) => menu.value);
  const ends = () => chosen().map((name) => workspace.problem(name));
  for (const [side, menu] of menus.entries()) {
    menu.append(...settings.problems.map(({ title, name }) => new Option(title, name)));
    menu.value = (settings.task ?? ["3sat", "vertex-cover"])[side];
    menu.disabled = Boolean(settings.task);
    menu.onchange = update;
  }
  function update() {
    const [source, target] = ends();
    button("draw").disabled = !source?.width || !target?.isGraph;
  }
  update();
  const listed = (/** @type {"width" | "isGraph"} */ trait) =>
    settings.problems.flatMap((each) => (each[trait] ? [each.title] : [])).join(", ");
  part("drawable").textContent = `A drawing can start from ${listed("width")}. It can end at ${listed("isGraph")}.`;
  button("new").onclick = () => dialog("starting").showModal();
  button("write").onclick = () => startWriting(chosen());
  button("own").hidden = Boolean(settings.task);
  button("own").onclick = () => start({ title: "A problem of my own", code: settings.ownProblem });
  button("draw").onclick = () => {
    const [source, target] = ends();
    if (source && target) start({ title: `${titleOf(chosen())}, drawn`, drawing: blank(source, target) });
  };
}

select("drafts").onchange = () => {
  notify("");
  open(select("drafts").value);
};
button("code").onclick = async () => {
  const { title, instance, drawing } = workspace.draft;
  const code = await workspace.codeFor({ action: "code", drawing });
  if (code !== undefined) open(drafts.add({ title: `${title}, as code`, instance, code }));
};
button("delete").onclick = () => {
  if (!confirm(`Delete the draft "${workspace.draft.title}"?`)) return;
  drafts.remove(current);
  openLast();
};
button("share").onclick = async () => {
  input("link").value = new URL(`#work=${await packed(workspace.draft)}`, location.href).href;
  button("copy").textContent = "Copy";
  button("copy").hidden = !navigator.clipboard;
  dialog("sharing").showModal();
  input("link").select();
};
button("copy").onclick = async () => {
  await navigator.clipboard.writeText(input("link").value);
  button("copy").textContent = "Copied";
};
// Another tab has changed a draft. This one follows, or its next change would undo that.
addEventListener("storage", ({ key }) => key && drafts.reread(key) && key === current && open(key));
addEventListener("hashchange", followLink);

part("task").firstElementChild?.append(`Your task: reduce ${titleOf(settings.task ?? [])}.`);
part("task").append(...settings.questions.map((each) => make("p", {}, each)));
part("task").hidden = !settings.task;
offerStarters();
openLast();
followLink();
