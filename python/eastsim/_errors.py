"""Errors and warnings, with keywords where the library speaks of flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager


class BadInput(ValueError):
    """A keyword, or a file or folder that it names, is at fault."""


class UnknownKeyword(BadInput, TypeError):
    """The function has no keyword of that name."""


class Unresolved(ArithmeticError):
    """A solver did not converge, or cannot resolve its answer in double precision."""


class EastsimWarning(UserWarning):
    """What the command would print as a warning, such as why a column is empty."""


# The library puts a user's own text in quotes, and that stays as it is.
_QUOTE_OR_FLAG = re.compile(r"(?<!\w)'[^']*'|(?<![\w-])--([a-z][a-z0-9-]*)")


def keyword_of(flag: str) -> str:
    return flag.replace("-", "_")


def in_keywords(text: str) -> str:
    return _QUOTE_OR_FLAG.sub(lambda m: keyword_of(m[1]) if m[1] else m[0], text)


@contextmanager
def translated() -> Iterator[None]:
    """For the errors of `_core`."""
    try:
        yield
    except ValueError as error:
        raise BadInput(in_keywords(str(error))) from None
    except ArithmeticError as error:
        raise Unresolved(in_keywords(str(error))) from None
    except RuntimeError as error:
        raise RuntimeError(in_keywords(str(error))) from None
