"""A proof as a LaTeX document."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from flowrobust.base.errors import LimitError
from flowrobust.base.text.tex import escape
from reductions.gadgets.proofs.lemmas import Lemma
from reductions.gadgets.proofs.sketches import sketch

if TYPE_CHECKING:
    from reductions.gadgets.proofs.proof import Proof

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsthm,booktabs,graphicx,tikz}
\newtheorem*{theorem}{Theorem}
\newtheorem{lemma}{Lemma}
\newcommand{\fitted}[2]{\sbox0{#2}\ifdim\wd0>#1\resizebox{#1}{!}{\usebox0}\else\usebox0\fi}
\begin{document}
\sloppy"""


def document(proof: "Proof") -> str:
    blocks = [_PREAMBLE, rf"\section*{{{escape(proof.rule)}}}", *map(_prose, proof.definitions)]
    blocks.append(rf"\begin{{theorem}}{_prose(proof.reason)}\end{{theorem}}")
    blocks += ("\n".join(_lemma(lemma)) for lemma in proof.lemmas)
    argument = "\n\n".join(map(_prose, proof.argument))
    blocks.append(f"\\begin{{proof}}[Proof of the theorem]\n{argument}\n\\end{{proof}}")
    return "\n\n".join([*blocks, *map(_prose, proof.remarks()), "\\end{document}\n"])


def _prose(text: str) -> str:
    for plain, tex in (("|", r"$\vee$"), ("&", r"$\wedge$"), ("~", r"$\neg$")):
        if plain in text:
            return tex.join(map(_prose, text.split(plain)))
    return escape(text)


def _lemma(lemma: Lemma) -> Iterator[str]:
    # One box, so that no page ends between a lemma and its table.
    yield r"\noindent\begin{minipage}{\linewidth}\medskip"
    yield rf"\begin{{lemma}}[{{{_prose(lemma.title)}}}]"
    yield _prose(lemma.statement)
    yield r"\end{lemma}"
    yield r"\noindent\begin{minipage}{0.42\linewidth}\centering"
    if lemma._drawn and lemma._drawn[1].sites:
        with suppress(LimitError):
            yield f"\\fitted{{\\linewidth}}{{%\n{sketch(*lemma._drawn).tikz(fragment=True)}}}"
    yield r"\end{minipage}\hfill\begin{minipage}{0.55\linewidth}\centering\small"
    yield rf"\fitted{{\linewidth}}{{\begin{{tabular}}{{{'l' * len(lemma.columns)}}}\toprule"
    yield " & ".join(map(_prose, lemma.columns)) + r"\\ \midrule"
    yield from (" & ".join(f"{{{_prose(cell)}}}" for cell in row) + r"\\" for row in lemma.rows)
    yield r"\bottomrule\end{tabular}}\end{minipage}\medskip\end{minipage}"
