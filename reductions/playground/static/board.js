// The board on which gadgets are drawn, with the mouse, by touch or by keyboard.
import { button, filled, find, input, makeButton, notify, part, select } from "./dom.js";
import * as model from "./drawing.js";

/** @type {(tag: string, attributes: import("./dom.js").Attributes, ...children: (Node | string)[]) => SVGElement} */
const shape = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const MARGIN = 16;
const LEAST_DRAG = 5;
/** @type {Record<string, [number, number]>} */
const STEPS = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };
const SHARED =
  "The shared part is there once, and every gadget can use its vertices. Any blue ones are those that the target pins. With a vertex T or F here, a port means true if it is like T, and false if it is like F.";
const WORDS = {
  formula: {
    shared: ["Shared part", SHARED],
    site: ["Variable", "Each variable gets a copy of this gadget. The vertices x and ~x stand for its two literals."],
    tie: ["Clause", "Each clause gets a copy of this gadget. Its ports, in blue, are the vertices of its literals."],
  },
  graph: {
    shared: ["Shared part", SHARED],
    site: ["Vertex", "Each vertex of the source gets a copy of this gadget. Its port v stands for that vertex."],
    tie: ["Edge", "Each edge of the source gets a copy of this gadget. Its ports, in blue, stand for its two ends."],
  },
};

export class Board {
  /** @type {model.Part} */
  part = "tie";
  #svg = find("board", SVGSVGElement);
  #drawing = /** @type {model.Drawing} */ ({});
  #words = WORDS.formula;
  /** @type {{ drawing: model.Drawing, part: model.Part }[][]} What undo and redo return to. */
  #history = [[], []];
  #selected = "";
  /** @type {model.Problem | undefined} */
  #target;
  #onChange;

  /** @param {(drawing: model.Drawing) => void} onChange It is also called when another part is shown. */
  constructor(onChange) {
    this.#onChange = onChange;
    button("add").onclick = () => this.#add(model.freePlace(this.#gadget));
    select("borrow").onchange = () => this.#add(model.freePlace(this.#gadget), select("borrow").value);
    button("remove").onclick = () => this.#remove(this.#selected);
    button("undo").onclick = () => this.#travel(0);
    button("redo").onclick = () => this.#travel(1);
    input("name").onchange = () => this.#rename(input("name").value.trim());
    input("skips").onchange = () =>
      this.#edit(() => {
        this.#drawing.skipsUnused = input("skips").checked;
        return "";
      });
    this.#svg.onclick = (event) => {
      if (event.target !== this.#svg) return;
      if (this.#selected) this.#press(this.#selected);
      else this.#add(this.#placeOf(event));
    };
    addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if (part("drawing").hidden || event.target instanceof HTMLInputElement || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      this.#travel(Number(key === "y" || event.shiftKey));
    });
  }

  /** @type {(drawing: model.Drawing, source?: model.Problem, target?: model.Problem) => void} */
  open(drawing, source, target) {
    this.#drawing = drawing;
    this.#words = source?.isGraph ? WORDS.graph : WORDS.formula;
    this.#history = [[], []];
    this.#selected = "";
    this.#target = target;
    part("skipping").hidden = !target?.needs;
    part("weighing").hidden = !target?.weighted;
    input("weight").value = "1";
    part("parts").replaceChildren(...model.PARTS.map((each) => makeButton(this.#words[each][0], () => this.#show(each))));
    this.#render();
  }

  get #gadget() {
    return this.#drawing.parts[this.part];
  }

  /** @param {model.Part} shown */
  #show(shown) {
    this.part = shown;
    this.#selected = "";
    this.#render();
    this.#onChange(this.#drawing);
  }

  /** @type {(change: () => string) => void} The change says what it did, for a screen reader. */
  #edit(change) {
    this.#history = [[...this.#history[0], { drawing: structuredClone(this.#drawing), part: this.part }], []];
    part("done").textContent = change();
    this.#show(this.part);
  }

  /** @param {number} way 0 undoes, and 1 redoes. */
  #travel(way) {
    const other = this.#history[way].pop();
    if (!other) return;
    this.#history[1 - way].push({ drawing: this.#drawing, part: other.part });
    this.#drawing = other.drawing;
    this.#show(other.part);
  }

  /** @type {(place: { x: number, y: number }, name?: string) => void} */
  #add(place, name = model.freshName(this.#drawing, this.part, this.#target?.hasPalette)) {
    this.#edit(() => {
      this.#gadget.vertices.push({ name, ...place });
      return `Added ${name}.`;
    });
  }

  /** @param {string} name */
  #remove(name) {
    if (model.vertexOf(this.#gadget, name)?.port) return;
    this.#edit(() => {
      model.replace(this.#drawing, this.part, name);
      return `Removed ${name}.`;
    });
    if (document.activeElement === document.body) button("add").focus({ preventScroll: true });
  }

  /** @param {string} wanted */
  #rename(wanted) {
    const objection = model.objectionTo(this.#drawing, wanted);
    notify(objection ?? "");
    if (objection) return;
    this.#edit(() => {
      model.replace(this.#drawing, this.part, this.#selected, wanted);
      return `Renamed to ${wanted}.`;
    });
  }

  /** @param {string} name */
  #press(name) {
    const first = this.#selected;
    if (!first || first === name) {
      this.#selected = first ? "" : name;
      this.#render();
    } else if (input("weight").reportValidity()) {
      const weight = Number(input("weight").value || 1);
      this.#edit(() => `${model.toggleEdge(this.#gadget, first, name, weight) ? "Joined" : "Parted"} ${first} and ${name}.`);
    }
  }

  /** @type {(vertex: model.Vertex, place: { x: number, y: number }) => void} */
  #move(vertex, place) {
    this.#edit(() => {
      Object.assign(vertex, inside(place));
      return `Moved ${vertex.name}.`;
    });
  }

  /** @param {MouseEvent} event */
  #placeOf({ clientX, clientY }) {
    return inside(new DOMPoint(clientX, clientY).matrixTransform(this.#svg.getScreenCTM()?.inverse()));
  }

  /** @param {model.Vertex[]} vertices */
  #edges(vertices) {
    const at = new Map(vertices.map((each) => [each.name, each]));
    const lines = this.#gadget.edges.flatMap(([u, v, weight]) => {
      const [a, b] = [at.get(u), at.get(v)];
      if (!a || !b) return [];
      const { x, y } = model.bendOf(a, b, vertices);
      const line = shape("path", { d: `M${a.x} ${a.y}Q${x} ${y} ${b.x} ${b.y}` });
      const middle = { class: "weight", x: (a.x + b.x + 2 * x) / 4, y: (a.y + b.y + 2 * y) / 4 };
      return weight === 1 ? [line] : [line, shape("text", middle, String(weight))];
    });
    return shape("g", { "aria-hidden": true, "pointer-events": "none" }, ...lines);
  }

  /** @type {(vertex: model.Vertex, isBorrowed: boolean) => SVGElement} */
  #point(vertex, isBorrowed) {
    const { name, x, y, port } = vertex;
    const joined = this.#gadget.edges.flatMap(([u, v]) => (u === name ? [v] : v === name ? [u] : []));
    const half = Math.max(12, 3 * name.length + 5);
    const point = shape(
      "g",
      {
        class: `point ${port ? "port" : isBorrowed ? "borrowed" : ""}`,
        transform: `translate(${x} ${y})`,
        role: "button",
        tabindex: 0,
        "data-name": name,
        "aria-pressed": name === this.#selected,
        "aria-label": `${name}${port ? ", a port" : ""}, joined to ${joined.join(", ") || "nothing"}`,
      },
      shape("circle", { r: 19 }),
      shape("rect", { x: -half, y: -12, width: 2 * half, height: 24, rx: port || isBorrowed ? 4 : 12 }),
      shape("text", {}, name),
    );
    point.onkeydown = (event) => {
      const step = STEPS[event.key];
      if (step) this.#move(vertex, { x: x + step[0], y: y + step[1] });
      else if (event.key === "Enter" || event.key === " ") this.#press(name);
      else if (event.key === "Delete" || event.key === "Backspace") this.#remove(name);
      else return;
      event.preventDefault();
    };
    /** @type {{ x: number, y: number } | undefined} */
    let dragged;
    point.onclick = () => dragged || this.#press(name);
    point.onpointerdown = (down) => {
      point.setPointerCapture(down.pointerId);
      point.onpointermove = (event) => {
        if (!dragged && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < LEAST_DRAG) return;
        dragged = this.#placeOf(event);
        filled(point, { transform: `translate(${dragged.x} ${dragged.y})` });
        const moved = this.#gadget.vertices.map((each) => (each === vertex ? { ...each, ...dragged } : each));
        this.#svg.firstChild?.replaceWith(this.#edges(moved));
      };
    };
    point.onlostpointercapture = () => {
      point.onpointermove = null;
      if (dragged) this.#move(vertex, dragged);
    };
    return point;
  }

  #render() {
    const { vertices } = this.#gadget;
    const focused = document.activeElement?.getAttribute("data-name");
    const borrowable = model.borrowable(this.#drawing, this.part);
    const points = vertices.map((each) => this.#point(each, borrowable.includes(each.name)));
    this.#svg.replaceChildren(this.#edges(vertices), ...points);
    points.find((each) => each.dataset.name === focused)?.focus({ preventScroll: true });
    for (const [place, each] of [...part("parts").children].entries()) {
      each.ariaPressed = String(model.PARTS[place] === this.part);
    }
    part("hint").textContent = this.#words[this.part][1];
    const unused = borrowable.filter((name) => !model.vertexOf(this.#gadget, name));
    select("borrow").replaceChildren(new Option("Use a vertex…", ""), ...unused.map((name) => new Option(name)));
    select("borrow").hidden = !unused.length;
    const isFree = Boolean(this.#selected) && !model.vertexOf(this.#gadget, this.#selected)?.port;
    button("remove").disabled = !isFree;
    input("name").disabled = !isFree || borrowable.includes(this.#selected);
    input("name").value = this.#selected;
    input("skips").checked = Boolean(this.#drawing.skipsUnused);
    button("undo").disabled = !this.#history[0].length;
    button("redo").disabled = !this.#history[1].length;
  }
}

/** @param {{ x: number, y: number }} place */
function inside({ x, y }) {
  /** @type {(value: number, most: number) => number} */
  const within = (value, most) => Math.round(Math.max(MARGIN, Math.min(most - MARGIN, value)));
  return { x: within(x, model.WIDTH), y: within(y, model.HEIGHT) };
}
