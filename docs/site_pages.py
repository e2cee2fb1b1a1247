"""For MkDocs: the README becomes the site's first page, and the gallery one of its sections."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parent.parent
# The links of the Markdown as it is read in the repository, and as they must be on the site.
LINKS = {
    "figures/README.md": "gallery/index.md",
    "](figures/": "](gallery/",
    "](../gallery/": "](gallery/",
    "../flowrobust/examples/dutch/README.md": "dutch-data.md",
    "](docs/": "](",
    "](../docs/": "](../",
    "](../README.md": "](index.md",
}


def on_config(config: Any) -> None:
    """Headings get the anchors that GitHub gives them, so that one link serves both."""
    config.mdx_configs.setdefault("toc", {})["slugify"] = lambda title, dash: re.sub(
        r"[^\w -]", "", title.lower()
    ).replace(" ", dash)


def on_files(files: Files, config: Any) -> Files:
    pages = {"index.md": ROOT / "README.md", "gallery/index.md": ROOT / "figures" / "README.md"}
    pages["dutch-data.md"] = ROOT / "flowrobust" / "examples" / "dutch" / "README.md"
    for ending in ("svg", "tex"):
        pages |= {f"gallery/{path.name}": path for path in ROOT.glob(f"figures/*.{ending}")}
    for name, path in pages.items():
        files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    for here, there in LINKS.items():
        markdown = markdown.replace(here, there)
    return markdown
