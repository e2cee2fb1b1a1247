"""Write the site: the page, the editor, Pyodide, and this package with what it imports."""

import io
import json
import tarfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from importlib.resources import files
from pathlib import Path, PurePosixPath
from string import Template

from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike, make_folder, save
from reductions.loading.package_files import package_files
from reductions.playground import fetching
from reductions.playground.fetching import Pin
from reductions.playground.offer import Offer
from reductions.reduction import AnyRule

_SETTINGS = "playground.json"
_OF_PYODIDE = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("python_stdlib.zip", "pyodide-lock.json"),
)
_UNUSED_ENDINGS = (".pyi", ".pyd", ".c", ".h", ".a", ".pxd")

Files = Iterator[tuple[str, bytes]]


def write(folder: PathLike, offer: Offer) -> Path:
    """Returns the path of the page."""
    if (page := Path(folder, "index.html")).exists() and not Path(folder, _SETTINGS).exists():
        raise InputError("it is not a playground's, and would be overwritten", file=str(page))
    make_folder(folder)
    packages = fetching.fetched(fetching.pins())
    clock.report("writing the site")
    parts = {
        _SETTINGS: json.dumps(offer.settings()).encode(),
        "task.zip": _zipped(offer.files.items()),
        "packages.zip": _zipped([*_from_wheels(packages), *package_files()]),
        **dict(_from_npm(packages)),
        **dict(_page(packages)),
    }
    for name, content in parts.items():
        make_folder(Path(folder, name).parent)
        save(Path(folder, name), content)
    return page


def write_with_lessons(folder: PathLike, own: Iterable[str]) -> Path:
    """A course site, whose lessons link to a playground inside it. Returns its index."""
    from reductions.teaching.course import write_course

    def practice(rule: AnyRule) -> str | None:
        address = offer.address(rule.source, rule.target)
        return address and f"playground/{address}"

    offer = Offer()
    # The lessons take minutes, so a lack of packages is found first.
    fetching.fetched(fetching.pins())
    index = write_course(folder, own, practice)
    write(Path(folder, "playground"), offer)
    return index


def _page(packages: Iterable[Pin]) -> Files:
    yield "page.css", (files("reductions.teaching") / "static" / "page.css").read_bytes()
    for file in (files(__package__) / "static").iterdir():
        if file.name != "index.html":
            yield file.name, file.read_bytes()
    modules = {pin.name: f"./{_home(pin)}/index.js" for pin in packages if pin.module}
    # Without these, a browser would learn of each module only from the one that imports it.
    preloads = (f'<link rel="modulepreload" href="{escape(path)}">' for path in modules.values())
    page = Template((files(__package__) / "static" / "index.html").read_text("utf-8"))
    imports = json.dumps({"imports": modules})
    yield "index.html", page.substitute(imports=imports, preloads="\n".join(preloads)).encode()


def _home(pin: Pin) -> str:
    """Not `vendor` or `node_modules`, which GitHub Pages leaves out."""
    return f"libraries/{pin.name.removeprefix('@').replace('/', '-')}"


def _from_npm(packages: Mapping[Pin, Path]) -> Files:
    for pin in (each for each in packages if each.registry == "npm"):
        kept = {pin.module: "index.js"} if pin.module else {name: name for name in _OF_PYODIDE}
        kept |= {name: name for name in ("LICENSE", "package.json")}
        with tarfile.open(packages[pin]) as archive:
            for member in archive:
                name = kept.get(member.name.partition("/")[2])
                if name and (content := archive.extractfile(member)):
                    # Not every server knows that a `.mjs` file is a script.
                    yield f"{_home(pin)}/{name.replace('.mjs', '.js')}", content.read()


def _from_wheels(packages: Mapping[Pin, Path]) -> Files:
    for pin in (each for each in packages if each.registry == "pip"):
        with zipfile.ZipFile(packages[pin]) as wheel:
            for name in wheel.namelist():
                is_a_test = "tests" in PurePosixPath(name).parts
                if not (is_a_test or name.endswith(("/", *_UNUSED_ENDINGS))):
                    yield name, wheel.read(name)


def _zipped(contents: Iterable[tuple[str, bytes]]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in contents:
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
