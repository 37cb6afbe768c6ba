"""The help and the signature of each function, from the flags of its command."""

from __future__ import annotations

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from . import _native
from ._flags import FLAGS
from ._wording import with_keywords

_Function = TypeVar("_Function", bound=Callable[..., Any])

_PROGRESS = (
    "Whether long work shows its progress [default: in a terminal or a notebook], or a function to call "
    "with the steps done and their total"
)
_FORMS = {
    "column": "a column's name, or its values",
    "data": "a frame or a path",
    "assignments": "a dict",
    "conditions": "a dict, a list of them, or a frame",
    "switch": "True or False",
    "bool": "True or False",
    "pair": "two numbers",
    "law": "a Law, a fit or a text",
    "model": "a name or a Model",
}


def command(function: _Function) -> _Function:
    """Give a function the keywords of the command of its name, for `help` and for a notebook's completion."""
    flags = FLAGS[function.__name__.replace("_", "-")]
    own = inspect.signature(function)
    named = [parameter for parameter in own.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
    keywords = [keyword for keyword in [*flags, "progress"] if keyword not in own.parameters]
    more = [inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=None) for keyword in keywords]
    function.__dict__["__signature__"] = own.replace(parameters=named + more)

    sections: dict[str, list[str]] = {"Keywords": []}
    for keyword, flag in flags.items():
        if keyword == flag.keywords[0] and flag.help:
            sections.setdefault(flag.heading or "Keywords", []).append(_entry(flag))
    sections["Keywords"].append(f"progress\n{_paragraph(_PROGRESS)}")
    listed = (
        f"{heading}\n{'-' * len(heading)}\n" + "\n".join(entries) for heading, entries in sections.items()
    )
    function.__doc__ = "\n\n".join([inspect.cleandoc(function.__doc__ or ""), *listed])
    return function


def _entry(flag: _native.Flag) -> str:
    form = _FORMS.get(flag.kind, " | ".join(flag.choices))
    if flag.repeats and flag.kind not in ("assignments", "conditions"):
        form = f"{form}; one or a list" if form else "one or a list"
    text = f"{flag.help} [default: {flag.default}]" if flag.default else flag.help
    return f"{flag.keywords[0]}{form and ' : '}{form}\n{_paragraph(text)}"


# Most flags belong to many commands.
_paragraph = functools.cache(
    lambda text: textwrap.fill(with_keywords(text), 100, initial_indent="    ", subsequent_indent="    ")
)
