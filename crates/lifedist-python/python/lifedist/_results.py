"""What the commands return."""

from __future__ import annotations

import contextlib
import csv
import html
import importlib
import importlib.util
import io
import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._calls import Call
from ._errors import UsageError, error_of, translated, warn
from ._laws import Floats, Law, check_format, law_in
from ._wording import with_keywords

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._keywords import RegressKeywords


# The version of a pickled result. It holds the JSON, which has a `schema` of its own.
_FORMAT = 1
_FIELDS_WITH_LAW = ("law", "parameters", "fit", "fits")
_PARTS = ("json", "text", "csv", "markdown", "latex", "html", "record", "document", "points")


class Record(dict[str, Any]):
    """An object within a result: a dict whose keys are attributes too. Its attribute `law` is a `Law`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no field {name!r}; the fields are {', '.join(self)}")
        return law_in(self[name]) if name == "law" and isinstance(self[name], dict) else self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


def with_records(value: Any) -> Any:
    """Return a JSON value with a `Record` for each of its objects."""
    if type(value) is dict:
        value = Record(value)
    elif type(value) is not list:
        return value
    for key, item in value.items() if type(value) is Record else enumerate(value):
        if type(item) in (dict, list):
            value[key] = with_records(item)
    return value


class _Stored:
    """An outcome that was pickled, and so holds each of its parts ready."""

    def __init__(self, parts: Mapping[str, str], columns: list[tuple[str, list[Any]]]) -> None:
        self._parts, self._columns = parts, columns

    def part(self, name: str) -> str:
        return self._parts.get(name, "")

    def field(self, name: str) -> Any:
        return json.loads(self.part("json"))[name]

    def names(self) -> list[str]:
        return list(json.loads(self.part("json")))

    def columns(self) -> list[tuple[str, list[Any]]]:
        return self._columns


class Result:
    """What a command found. Each field of the command's JSON is an attribute, and an item.

    Printing it shows what the command prints, and a notebook shows the same as tables.
    """

    _SUFFIXES: ClassVar[Mapping[str, str]] = {
        ".json": "json",
        ".csv": "csv",
        ".md": "markdown",
        ".tex": "latex",
        ".html": "html",
    }
    _USUAL_PART: ClassVar[str] = "text"

    _outcome: _native.Outcome | _Stored
    command: str
    """The name of the command."""
    warnings: list[str]
    """The reasons to be careful with it, which were also issued as `LifedistWarning`."""
    notes: list[str]
    """Help in reading it, such as which columns were taken for what."""

    @classmethod
    def _of(cls, call: Call) -> Self:
        result, outcome = cls.__new__(cls), call.run()
        result._outcome, result.command = outcome, call.command
        result.notes = list(map(call.reword, call.notes + outcome.notes()))
        result.warnings = list(map(call.reword, call.doubts() + outcome.warnings()))
        output = call.keywords.get("output")
        if output is not None and output != "-":
            result.save(output)
        for warning in result.warnings:
            warn(warning)
        return result

    def _part(self, name: str) -> str:
        with translated():
            return self._outcome.part(name)

    def __getitem__(self, name: str) -> Any:
        try:
            return with_records(self._outcome.field(name))
        except _native.Failure as failure:
            raise error_of(failure) from None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            value = self.__dict__[name] = self[name]
        except KeyError:
            fields = ", ".join(self._names())
            raise AttributeError(f"this result has no field {name!r}; it has {fields}") from None
        return value

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self._names()})

    def __contains__(self, name: object) -> bool:
        return name in self._names()

    def _names(self) -> list[str]:
        with translated():
            return self._outcome.names()

    # Without this, Python would take `__getitem__` for that of a sequence.
    __iter__: ClassVar[None] = None

    @property
    def law(self) -> Law:
        """The fitted law: of `compare`, the best. It is an error if the fit has none."""
        if "_law" not in self.__dict__:
            self._law = self._find_law()
        return self._law

    def _find_law(self) -> Law:
        with contextlib.suppress(KeyError):
            if own := self["law"]:
                return law_in(own)
        if not any(name in self for name in _FIELDS_WITH_LAW):
            raise AttributeError("law")
        with translated():
            return Law._of(_native.Law.read(self.to_json()))

    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with `--json`. Its warnings are in the command's own words."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def to_frame(self, library: Literal["pandas", "polars"] | None = None) -> Any:
        """Return the main table as a data frame: of pandas, or of polars if only that is installed."""
        choices = [library] if library else ["pandas", "polars"]
        found = next((name for name in choices if importlib.util.find_spec(name)), None)
        if found is None:
            raise ImportError(f"to_frame needs {' or '.join(choices)}; to_dict and to_csv need neither")
        module, columns = importlib.import_module(found), self._columns()
        if found == "polars":
            return module.DataFrame(columns, strict=False, nan_to_null=True)
        return module.DataFrame({name: _with_nan(cells) for name, cells in columns.items()})

    def _columns(self) -> dict[str, Any]:
        if self.command == "data" and "csv" in self:
            header, *rows = csv.reader(io.StringIO(self["csv"]))
            return {name: _parsed([row[k] for row in rows]) for k, name in enumerate(header)}
        with translated():
            return dict(self._outcome.columns())

    def to_json(self) -> str:
        """Return the text of `to_dict`, which the command reads wherever it takes a saved result."""
        return self._part("json")

    def to_csv(self) -> str:
        """Return the main table as CSV, at full precision."""
        return self._part("csv")

    def to_markdown(self) -> str:
        """Return the sentences and tables as Markdown."""
        return self._part("markdown")

    def to_latex(self) -> str:
        """Return the sentences and tables as LaTeX."""
        return self._part("latex")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file, whole or not at all: as .json, .csv, .md, .tex or .html, or else as text."""
        part = self._SUFFIXES.get(os.path.splitext(path)[1].lower(), self._USUAL_PART)
        with translated():
            _native.write(path, self._contents(part))

    def _contents(self, part: str) -> bytes:
        return self._part(part).encode()

    def _as_data(self) -> Any:
        """Return what another command reads when this result is given as its data."""
        if self.command == "data" and "name" in self:
            return f"@{self['name']}"
        if self.command not in ("read", "sample"):
            raise UsageError(f"the result of {self.command} is not data")
        return self._columns()

    def _summary(self) -> str:
        text = with_keywords(self._part("text").strip())
        return text or _first_lines(self._contents("csv").decode())

    def _remarks(self) -> list[str]:
        return [f"Warning: {text}" for text in self.warnings] + [f"Note: {text}" for text in self.notes]

    def __repr__(self) -> str:
        return "\n\n".join(filter(None, [self._summary(), "\n".join(self._remarks())]))

    def _repr_html_(self) -> str | None:
        body = with_keywords(self._part("html")) or f"<pre>{html.escape(self._summary())}</pre>\n"
        remarks = "".join(f"<p><small>{html.escape(text)}</small></p>\n" for text in self._remarks())
        # Notebooks would take a pair of dollar signs in a name for a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}{remarks}</div>'

    def __getstate__(self) -> dict[str, Any]:
        with translated():
            columns = self._outcome.columns()
        return {
            "format": _FORMAT,
            "command": self.command,
            "warnings": self.warnings,
            "notes": self.notes,
            "parts": {name: part for name in _PARTS if (part := self._part(name))},
            "columns": columns,
        }

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_format(state["format"], _FORMAT)
        self.command, self.warnings, self.notes = state["command"], state["warnings"], state["notes"]
        self._outcome = _Stored(state["parts"], state["columns"])


class Regression(Result):
    """What `regress` found. The law of each of its `predictions` is that item's `law`."""

    @property
    def law(self) -> Law:
        """The law at the conditions of use, if there is just one set of them."""
        laws = [prediction.law for prediction in self["predictions"]]
        if len(laws) != 1 or laws[0] is None:
            raise UsageError(
                "a regression has a law for each `use`, as in predictions[0].law; Cox's has none"
            )
        law: Law = laws[0]
        return law

    def predict(self, /, **keywords: Unpack[RegressKeywords]) -> Regression:
        """Return the same fit at the conditions in `use`, with Wald intervals. Nothing is fitted again."""
        return self._of(Call("regress", keywords).with_data(self._as_data()))

    def _as_data(self) -> Any:
        record = self._part("record")
        if not record:
            raise UsageError("this is itself a prediction from a stored fit; predict from that fit")
        return record.encode()


class Sample(Result):
    """Random lifetimes. Any function takes them as its data, and numpy as an array."""

    _SUFFIXES: ClassVar[Mapping[str, str]] = {".json": "json"}
    _USUAL_PART: ClassVar[str] = "csv"

    @property
    def values(self) -> Floats:
        """The lifetimes, or the age at which a unit was censored."""
        return np.array(self._outcome.field("values"), dtype=np.float64)

    @property
    def events(self) -> NDArray[np.int64] | None:
        """1 for a failure and 0 for a survivor, or None without `censor_at`."""
        events = self._outcome.field("events")
        return None if events is None else np.array(events, dtype=np.int64)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.values, dtype=dtype)

    def to_csv(self) -> str:
        """Return the lifetimes as CSV, at full precision."""
        columns = self._columns()
        rows = zip(*(cells.tolist() for cells in columns.values()), strict=True)
        return "".join(f"{','.join(map(str, row))}\n" for row in [tuple(columns), *rows])

    def _columns(self) -> dict[str, Any]:
        events = self.events
        return {"time": self.values} if events is None else {"time": self.values, "event": events}

    def _contents(self, part: str) -> bytes:
        return (self.to_csv() if part == "csv" else self._part(part)).encode()


class Shard(Result):
    """One part of a study, for `merge`."""

    _SUFFIXES: ClassVar[Mapping[str, str]] = {}
    _USUAL_PART: ClassVar[str] = "json"

    def __getitem__(self, name: str) -> Any:
        return with_records(self.to_dict()[name])

    def _names(self) -> list[str]:
        return list(self.to_dict())

    def _summary(self) -> str:
        return "A shard of a study; lifedist.merge joins it with the others."


def _first_lines(text: str, count: int = 20) -> str:
    lines = text.splitlines()
    return "\n".join(lines[:count] + [f"... and {len(lines) - count} more rows"] * (len(lines) > count))


def _with_nan(cells: Any) -> Any:
    """Keep a column of numbers that are all missing from becoming one of objects."""
    return np.full(len(cells), np.nan) if all(cell is None for cell in cells) else cells


def _parsed(texts: list[str]) -> list[Any]:
    for number in (int, float):
        try:
            return [number(text) if text else None for text in texts]
        except ValueError:
            continue
    return [text or None for text in texts]
