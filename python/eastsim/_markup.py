"""From the markup of the figures' texts, which is gnuplot's, to matplotlib's."""

import re

_ITALIC = re.compile(r"\{/:Italic ([^{}]*)\}")
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|(.))")


def mathtext(text: str) -> str:
    text = _SCRIPT.sub(lambda m: rf"${m[1]}{{\mathrm{{{m[2] or m[3]}}}}}$", text)
    text = _ITALIC.sub(lambda m: "$" + m[1].replace(" ", r"\,") + "$", text)
    return text.replace("$$", "")
