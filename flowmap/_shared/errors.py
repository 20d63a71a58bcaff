"""The error, the warning, and the wording that they share."""

import difflib
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path


class InputError(ValueError):
    """An argument or a file that cannot be used. The message says what would be right."""

    __module__ = "flowmap"


class MissingExtra(ImportError):
    """An optional dependency is not installed. The message has the command that installs it."""


class RangeWarning(UserWarning):
    """A result was computed, but outside a model's published range or from a doubtful input."""

    __module__ = "flowmap"


_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"
_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather range warnings in a list. Unlike `warnings.catch_warnings`, this is thread-safe."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def warn(*messages: str) -> None:
    """One `RangeWarning` for all of `messages`, which points at the user's own line."""
    text = messages[0] if len(messages) == 1 else " ".join(dict.fromkeys(filter(None, messages)))
    collected = _collected.get()
    if not text:
        return
    if collected is not None:
        collected.append(text)
        return
    frame, level = sys._getframe(1), 2
    while frame.f_code.co_filename.startswith(_PACKAGE) and frame.f_back:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, RangeWarning, stacklevel=level)


def listed(words: Iterable[object], joiner: str = "and") -> str:
    *others, last = map(str, words)
    return f"{', '.join(others)} {joiner} {last}" if others else last


def did_you_mean(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest names, after a space; or nothing."""
    names = {name.lower(): name for name in known}
    near = difflib.get_close_matches(str(word).lower(), names, n=3)
    return f" Did you mean {listed((names[name] for name in near), 'or')}?" if near else ""


def one_of(name: str, value: object, choices: Iterable[str]) -> str:
    """`value`, if it is one of `choices`."""
    choices = list(choices)
    if isinstance(value, str) and value in choices:
        return value
    allowed = listed(map(repr, choices), "or")
    raise InputError(f"{name} = {value!r}: must be {allowed}.{did_you_mean(value, choices)}")
