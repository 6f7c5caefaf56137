"""Writes the texts of a figure in matplotlib's notation for mathematics."""

from . import _core
from ._core import Height

_SIGNS = {Height.subscript: "_", Height.superscript: "^"}


def mathtext(markup: str) -> str:
    return "".join(_written(span) for span in _core.spans_of(markup)).replace("$$", "")


def _written(span: _core.TextSpan) -> str:
    if not span.is_italic and span.height == Height.normal:
        return span.text
    text = span.text.replace(" ", r"\,")
    if not span.is_italic:
        text = rf"\mathrm{{{text}}}"
    if span.height != Height.normal:
        text = f"{_SIGNS[span.height]}{{{text}}}"
    return f"${text}$"
