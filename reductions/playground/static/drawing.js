// Gadgets as data, and the changes that can be made to them. Names mean what they do in `Gadget`.

/**
 * @typedef {{ name: string, x: number, y: number, port?: boolean }} Vertex
 * @typedef {{ vertices: Vertex[], edges: [string, string, number][] }} Gadget
 * @typedef {"shared" | "site" | "tie"} Part
 * @typedef {{ source: string, target: string, parts: Record<Part, Gadget>, skipsUnused?: boolean }} Drawing
 * @typedef {{ weighted?: boolean, pins?: number, needs?: boolean, hasPalette?: boolean }} GraphTraits
 * @typedef {{ name: string, title: string, isGraph: boolean, width: number } & GraphTraits} Problem
 */

/** @type {Part[]} */
export const PARTS = ["shared", "site", "tie"];
export const WIDTH = 360;
export const HEIGHT = 260;

/** @param {any} given */
export function isDrawing(given) {
  const isVertex = (/** @type {any} */ v) => typeof v?.name === "string" && [v.x, v.y].every(Number.isFinite);
  const isGadget = (/** @type {any} */ gadget) =>
    [gadget?.vertices, gadget?.edges].every(Array.isArray) &&
    gadget.vertices.every(isVertex) &&
    gadget.edges.every(
      (/** @type {any} */ edge) =>
        edge?.length === 3 && vertexOf(gadget, edge[0]) && vertexOf(gadget, edge[1]) && Number.isSafeInteger(edge[2]),
    );
  return (
    [given?.source, given?.target].every((each) => typeof each === "string") &&
    PARTS.every((part) => isGadget(given.parts?.[part]))
  );
}

/** @type {(gadget: Gadget, name: string) => Vertex | undefined} */
export const vertexOf = (gadget, name) => gadget.vertices.find((each) => each.name === name);

/** @type {(source: Problem, target: Problem) => Drawing} */
export function blank(source, target) {
  /** @type {(names: string[]) => Gadget} */
  const ports = (names) => ({
    vertices: names.map((name, place) => ({ name, x: (WIDTH * (place + 1)) / (names.length + 1), y: 30, port: true })),
    edges: [],
  });
  const isFormula = !source.isGraph;
  const site = ports(isFormula ? ["x", "~x"] : ["v"]);
  if (isFormula) site.edges.push(["x", "~x", 1]);
  const tie = ports([..."abcde".slice(0, source.width)]);
  const shared = ports(Array.from({ length: target.pins ?? 0 }, (_, value) => `P${value}`));
  return { source: source.name, target: target.name, parts: { shared, site, tie } };
}

/** @type {(drawing: Drawing, part: Part) => string[]} The names that it may use of other gadgets. */
export function borrowable(drawing, part) {
  const shared = part === "shared" ? [] : drawing.parts.shared.vertices.map((each) => each.name);
  const ports = part === "tie" ? drawing.parts.tie.vertices.filter((each) => each.port) : [];
  const inner = drawing.parts.site.vertices.slice(1).filter((each) => !shared.includes(each.name));
  return [...shared, ...inner.flatMap((each) => ports.map(({ name }) => (each.port ? `~${name}` : `${name}.${each.name}`)))];
}

/** @type {(drawing: Drawing) => Set<string>} */
const namesIn = (drawing) => new Set(PARTS.flatMap((part) => drawing.parts[part].vertices.map((each) => each.name)));

/**
 * No gadget has it, so nothing is glued by chance. T and F change how ports are read, so only a
 * palette gets them unasked.
 * @type {(drawing: Drawing, part: Part, hasPalette?: boolean) => string}
 */
export function freshName(drawing, part, hasPalette) {
  const taken = namesIn(drawing);
  const letters = [...(part !== "shared" ? "pqrstuwyz" : hasPalette ? "TFB" : "HJKLM")];
  const numbered = Array.from({ length: taken.size + 1 }, (_, number) => `${letters[0]}${number + 1}`);
  return [...letters, ...numbered].filter((name) => !taken.has(name))[0];
}

/** @type {(gadget: Gadget) => { x: number, y: number }} As far from the others as there is room. */
export function freePlace(gadget) {
  const places = [100, 165, 230].flatMap((y) => [90, 180, 270, 135, 225, 40, 320].map((x) => ({ x, y })));
  const room = (/** @type {{ x: number, y: number }} */ { x, y }) =>
    Math.min(60, ...gadget.vertices.map((each) => Math.hypot(each.x - x, each.y - y)));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

/**
 * The point that an edge is drawn towards. It bends if a straight one would hide behind a vertex.
 * @type {(a: Vertex, b: Vertex, vertices: Vertex[]) => { x: number, y: number }}
 */
export function bendOf(a, b, vertices) {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
  const isInTheWay = (/** @type {Vertex} */ { x, y }) => {
    const along = (x - a.x) * dx + (y - a.y) * dy;
    return along > 1 && along < length - 1 && Math.abs((y - a.y) * dx - (x - a.x) * dy) < 14;
  };
  const [x, y] = [(a.x + b.x) / 2, (a.y + b.y) / 2];
  const inwards = Math.sign((HEIGHT / 2 - y) * dx - (WIDTH / 2 - x) * dy) || 1;
  const aside = vertices.some(isInTheWay) ? 60 * inwards : 0;
  return { x: x - aside * dy, y: y + aside * dx };
}

/** @type {(gadget: Gadget, u: string, v: string, weight: number) => boolean} Whether it is there now. */
export function toggleEdge(gadget, u, v, weight) {
  const place = gadget.edges.findIndex(([a, b]) => (a === u && b === v) || (a === v && b === u));
  if (place < 0) gadget.edges.push([u, v, weight]);
  else gadget.edges.splice(place, 1);
  return place < 0;
}

/**
 * Rename a vertex, or with no new name remove it, in its own gadget and wherever it is borrowed.
 * @type {(drawing: Drawing, part: Part, name: string, wanted?: string) => void}
 */
export function replace(drawing, part, name, wanted) {
  const isOwn = !borrowable(drawing, part).includes(name);
  const ports = drawing.parts.tie.vertices.filter((each) => each.port);
  /** @type {[Part, string][]} */
  const uses = [[part, ""]];
  if (isOwn && part === "shared") uses.push(["site", ""], ["tie", ""]);
  if (isOwn && part === "site") for (const port of ports) uses.push(["tie", `${port.name}.`]);
  for (const [where, prefix] of uses) {
    const gadget = drawing.parts[where];
    const now = (/** @type {string} */ each) => (each === prefix + name ? (wanted ? prefix + wanted : "") : each);
    gadget.vertices = gadget.vertices.map((each) => ({ ...each, name: now(each.name) })).filter((each) => each.name);
    gadget.edges = gadget.edges.flatMap(([u, v, weight]) => (now(u) && now(v) ? [[now(u), now(v), weight]] : []));
  }
}

/** @type {(drawing: Drawing, wanted: string) => string | undefined} */
export function objectionTo(drawing, wanted) {
  if (!/^\w+$/.test(wanted)) return "A name is made of letters and digits.";
  if (namesIn(drawing).has(wanted)) return `A vertex is called ${wanted} already.`;
}
