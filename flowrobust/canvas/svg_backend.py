"""Panels as SVG: styled by classes, so that a web page can recolour and mark them."""

from collections.abc import Callable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from flowrobust.base import host
from flowrobust.canvas import lettering
from flowrobust.canvas.fonts import BASELINE, font, run_width
from flowrobust.canvas.layout import Label, Math, Point, runs_of
from flowrobust.canvas.scene import Box, Link, Note, Panel, Scene, Shape
from flowrobust.canvas.strokes import outline
from flowrobust.canvas.theme import STYLES, Theme, theme_named

Item = Shape | Link | Note
Marks = Callable[[Item], Mapping[str, str]]

_GLYPH_SIZE = 100
_SERIF = '"Latin Modern Roman","Times New Roman",serif'
_SHARES_LEFT = {"left": 0, "centre": 0.5, "right": 1}


def class_of(style: str) -> str:
    return style.replace(" ", "-")


def stylesheet() -> str:
    """Colours are CSS variables with the palette's names, which a page may set."""
    rules, palette = [], theme_named("paper").palette
    for name, look in STYLES.items():
        paint = {
            part: f"var(--{c},#{palette[c]})" if c else "none"
            for part, c in (("fill", look.fill), ("stroke", look.stroke))
        }
        dashes = f"{look.dash[0]} {look.dash[1]}" if look.dash else "none"
        own = f"--fill:{paint['fill']};--stroke:{paint['stroke']}"
        own += f";--width:{look.width}px;--dash:{dashes}"
        rules.append(f".{class_of(name)}{{{own};--text:var(--{look.text})}}")
    return "\n".join(rules)


def document(scene: Scene) -> str:
    """A file of its own. Its colours are spelt out, as few programs know CSS variables."""
    writer, (width, height) = SvgWriter(), (scene.width, scene.height)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=_numbers(0, 0, width, height))
    root.attrib.update(width=f"{width * scene.scale:.1f}pt", height=f"{height * scene.scale:.1f}pt")
    SubElement(root, "style").text = _plain_stylesheet(scene.theme)
    SubElement(root, "rect", width="100%", height="100%", fill="#fff")
    for panel, (x, y) in scene.panels:
        writer._paint(SubElement(root, "g", transform=f"translate({x:g} {height - y:g})"), panel)
    root.append(writer._defs())
    return tostring(root, encoding="unicode")


def _plain_stylesheet(theme: Theme) -> str:
    rules = [f"text{{font-family:{_SERIF};text-anchor:middle;white-space:pre}}"]
    for name, look in STYLES.items():
        fill, stroke, text = (
            f"#{theme.palette[c]}" if c else "none" for c in (look.fill, look.stroke, look.text)
        )
        own, line = f".{class_of(name)}>", f"stroke:{stroke};stroke-width:{look.width}"
        dashes = f";stroke-dasharray:{look.dash[0]} {look.dash[1]}" if look.dash else ""
        rules += [
            f"{own}rect{{fill:{fill};{line}}} {own}path{{fill:none;{line}{dashes}}}",
            f"{own}polygon{{fill:{stroke}}} {own}text,{own}use{{fill:{text}}}",
            f"{own}.pad{{fill:{fill};stroke:{fill}}}" * (name == "gadget"),
        ]
    return "\n".join(filter(None, rules))


class SvgWriter:
    """One page's figures. Mathematics is drawn once, in `definitions`, and used by reference."""

    def __init__(self) -> None:
        self._formulas: dict[Math, str] = {}

    def panel(self, panel: Panel, description: str, marks: Marks = lambda _: {}) -> str:
        """`marks` gives an item more attributes; its `class` adds to the style's."""
        box = panel.box.grown(3)
        root = Element(
            "svg", viewBox=_numbers(box.left, -box.top, box.width, box.height), role="img"
        )
        root.attrib.update(
            {
                "aria-label": description,
                "style": f"--natural:{box.width:.0f};--tall:{box.height:.0f}",
            }
        )
        self._paint(root, panel, marks)
        return tostring(root, encoding="unicode")

    def _paint(self, root: Element, panel: Panel, marks: Marks = lambda _: {}) -> None:
        def group(item: Item) -> Element:
            extra = dict(marks(item))
            extra["class"] = f"{class_of(item.style)} {extra.get('class', '')}".strip()
            return SubElement(root, "g", extra)

        for pad in panel.pads:
            points = _numbers(*(n for x, y in pad.corners for n in (x, -y)))
            look = f"stroke-linejoin:round;stroke-linecap:round;stroke-width:{2 * pad.margin:g}px"
            holder = SubElement(root, "g", {"class": "gadget"})
            SubElement(holder, "polygon", {"class": "pad"}, points=points, style=look)
        for patch, style in panel.patches:
            _rectangle(
                SubElement(root, "g", {"class": class_of(style)}), patch, 4 * (style == "gadget")
            )
        for line in panel.lines:
            holder = SubElement(root, "g", {"class": class_of(line.style)})
            _stroke(holder, line.points, False, STYLES[line.style].arrow * line.directed)
        for link in panel.links:
            _stroke(
                group(link),
                link.route.knots,
                link.route.curved,
                STYLES[link.style].arrow * link.directed,
            )
        for shape in panel.shapes:
            holder = group(shape)
            _rectangle(holder, shape.box, shape.radius)
            self._text(holder, shape.label, shape.centre, shape.style, 0.5)
        owned: list[tuple[Item, Note]] = [(link, link.note) for link in panel.links if link.note]
        for owner, note in [*owned, *((note, note) for note in panel.notes)]:
            extra = dict(marks(owner))
            holder = SubElement(
                root, "g", {**extra, "class": f"{class_of(note.style)} {extra.get('class', '')}"}
            )
            if STYLES[note.style].fill:
                _rectangle(holder, note.box.grown(-0.7), 0)
            self._text(holder, note.label, note.at, note.style, _SHARES_LEFT[note.anchor])

    def _text(
        self, parent: Element, label: Label, at: Point, style: str, share_left: float
    ) -> None:
        size, runs = STYLES[style].size, runs_of(label)
        x, y = (
            at[0] - share_left * size * sum(run_width(r, True) for r in runs),
            BASELINE * size - at[1],
        )
        for run in runs:
            width = size * run_width(run, True)
            if isinstance(run, Math):
                name = self._formulas.setdefault(run, f"formula-{len(self._formulas)}")
                move = f"translate({_numbers(x, y)}) scale({size / _GLYPH_SIZE})"
                SubElement(parent, "use", href=f"#{name}", transform=move)
            else:
                place = {"x": _numbers(x + width / 2), "y": _numbers(y), "font-size": f"{size:g}"}
                SubElement(parent, "text", place).text = run
            x += width

    def definitions(self) -> str:
        root = Element("svg", {"class": "definitions", "aria-hidden": "true"})
        root.append(self._defs())
        return tostring(root, encoding="unicode")

    def _defs(self) -> Element:
        holder, drawn = Element("defs"), _outlined if host.has("matplotlib") else _lettered
        holder.extend(drawn(formula, name) for formula, name in self._formulas.items())
        return holder


def _outlined(formula: Math, name: str) -> Element:
    from matplotlib.path import Path
    from matplotlib.textpath import TextPath

    letters = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
    path = TextPath((0, 0), f"${formula.tex}$", prop=font(formula, True, _GLYPH_SIZE))
    steps = (
        letters[code] + _numbers(*(n for x, y in points.reshape(-1, 2) for n in (x, -y)))
        if code in letters
        else "Z"
        for points, code in path.iter_segments(simplify=False)
    )
    return Element("path", id=name, d="".join(steps))


def _lettered(formula: Math, name: str) -> Element:
    """A `symbol`, so that no rule for the children of a group paints it."""
    setting, holder = lettering.setting_of(formula), Element("symbol", id=name, overflow="visible")
    for text, x, y, size, is_italic in setting.glyphs:
        middle = x + size * lettering.text_width(text) / 2
        place = {"x": _numbers(_GLYPH_SIZE * middle), "y": _numbers(-_GLYPH_SIZE * y)}
        look = f"font:{'italic ' * is_italic}{_GLYPH_SIZE * size:g}px {_SERIF};text-anchor:middle"
        SubElement(holder, "text", place, style=look).text = text
    for left, right, y in setting.bars:
        left, right, y = (_GLYPH_SIZE * each for each in (left, right, y))
        _rectangle(holder, Box(left + 4, y, right, y + 5), 0)
    return holder


def _numbers(*values: float) -> str:
    return " ".join(f"{round(value, 1) + 0.0:g}" for value in values)


def _rectangle(parent: Element, box: Box, rounding: float) -> None:
    sides = {"x": box.left, "y": -box.top, "width": box.width, "height": box.height, "rx": rounding}
    SubElement(parent, "rect", {name: _numbers(value) for name, value in sides.items()})


def _stroke(parent: Element, knots: Sequence[Point], curved: bool, arrow: float) -> None:
    steps, head = outline([(x, -y) for x, y in knots], curved, arrow)
    data = "".join(
        letter + _numbers(*(n for point in points for n in point)) for letter, points in steps
    )
    SubElement(parent, "path", d=data)
    if head:
        SubElement(parent, "polygon", points=_numbers(*(n for point in head for n in point)))
