"""A call of a function, as the words of a command line and what is held in place of files."""

from __future__ import annotations

import datetime
import difflib
import functools
import itertools
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import KeywordError, MissingFileError, UsageError, error_of, translated
from ._flags import FLAGS
from ._laws import Law, Model, unescaped
from ._progress import Watcher, wait_for
from ._tables import Table, text_of
from ._wording import with_keywords, with_positions

# The name that stands for the data among the words, and so in the title of a plot.
_DATA = "data"
# The kinds of flag whose text or whole number needs no translation.
_AS_WRITTEN = frozenset(["text", "model", "int", "float"])


class Call:
    """Gathers the arguments of one command, and runs it."""

    __slots__ = (
        "command",
        "flags",
        "held",
        "is_repeatable",
        "keywords",
        "laws",
        "models",
        "operands",
        "reads_files",
        "table",
        "words",
    )

    def __init__(self, command: str, keywords: Mapping[str, Any]) -> None:
        self.command, self.flags, self.keywords = command, FLAGS[command], keywords
        self.words: list[str] = [command]
        self.operands: list[str] = []
        self.held: list[tuple[str, _native.Frame | bytes]] = []
        self.models: list[_native.Model] = []
        self.laws: list[tuple[str, _native.Law]] = []

        self.table: Table | None = None
        self.reads_files = False
        self.is_repeatable = True

    def with_data(self, data: Any) -> Call:
        """Take the file, frame or array that the command reads. It is None if keywords hold every column."""
        source = data._as_data() if hasattr(type(data), "_as_data") else data
        if _is_file(source):
            self.operands.append(self.file(_DATA, source))
            return self
        self.table = Table(self.keywords)
        self.operands.append(_DATA)
        roles = [] if source is None else self.table.add_data(source)
        for role in roles:
            if self.keywords.get(role) is not None:
                raise KeywordError(f"the data already give {role}; leave out that keyword, or pass a frame")
            self.words.append(f"--{role}={role}")
        return self

    def with_law(self, law: Any) -> Call:
        """Take the law that the command is about."""
        self.operands.append(self._law(law))
        return self

    def with_operand(self, operand: Any) -> Call:
        """Take a text or a model that the command is about, if there is one."""
        if isinstance(operand, os.PathLike):
            self.operands.append(f"@{os.fspath(operand)}")
        elif operand is not None:
            self.operands.append(self._model(operand))
        return self

    def file(self, name: str, source: Any) -> str:
        """Return the word for a path, or for bytes or an open file, whose contents are then held as `name`."""
        if isinstance(source, str | os.PathLike):
            path = os.path.expanduser(os.fsdecode(source))
            if not (path.startswith("@") or path == "-" or os.path.exists(path)):
                raise MissingFileError(f"there is no file {path!r}")
            self.reads_files = True
            return path
        contents = source if isinstance(source, bytes) else source.read()
        self.held.append((name, contents.encode() if isinstance(contents, str) else contents))
        return name

    def run(self) -> _native.Outcome:
        """Run the command."""
        try:
            self._add_keywords()
            words = (*self.words, "--", *self.operands)
            # Words that name a file may mean something else the next time.
            if self.is_repeatable and "define" not in self.keywords:
                request = _remembered(words, tuple(self.models), ())
            else:
                request = _native.Request(words, self.models, self.laws)
            call = self._text() if self.command == "report" else ""
            outcome = None if self.reads_files else request.attempt(self.held, call)
            if outcome is None:
                outcome = wait_for(
                    request.start(self.held, call), Watcher(self.command, self.keywords.get("progress"))
                )
        except _native.Failure as failure:
            raise error_of(failure, self.reword) from None
        return outcome

    def reword(self, text: str) -> str:
        """Return a message of the command in the terms of this call."""
        steps = self.keywords.get("steps")
        if self.table is None or (
            isinstance(steps, str | os.PathLike) and text.startswith(os.fsdecode(steps))
        ):
            return with_keywords(text)
        labels = {name: label for label, name in self.table.names.items()}
        return _for_table(text, *(labels.get(name, name) for name in self.table.columns))

    def _add_keywords(self) -> None:
        for keyword, value in self.keywords.items():
            flag = self.flags.get(keyword)
            if flag is None and keyword != "progress":
                raise self._unknown(keyword)
            if flag is not None and value is not None and keyword != "unit":
                self.words += self._words_of(keyword, flag, value)
        table, unit = self.table, self.keywords.get("unit")
        if table is not None:
            if not table.columns and not table.are_named:
                raise KeywordError(f"{self.command} needs data: a list, an array, a data frame or a path")
            self.held.append((_DATA, table.frame()))
            # Only a table that someone laid out can end in a row of totals.
            if not table.are_named and self.keywords.get("totals") is None:
                self.words.append("--totals=keep")
            # The reader would take the unit as a sign that ages come from dates.
            if table.used_unit and not self._has_ages_from_dates(table):
                unit = None
        if unit is not None:
            self.words.append(f"--unit={unit}")

    def _has_ages_from_dates(self, table: Table) -> bool:
        is_dated = any(self.keywords.get(keyword) is not None for keyword in ("as_of", "since"))
        return self.keywords.get("time") is None and table.date_columns + is_dated > 1

    def _words_of(self, keyword: str, flag: _native.Flag, value: Any) -> list[str]:
        kind = flag.kind
        if type(value) in (str, int) and kind in _AS_WRITTEN:
            return [f"{flag.word}={value}"]
        if kind == "switch":
            if not isinstance(value, bool | np.bool_):
                raise KeywordError(f"{keyword} must be True or False, not {type(value).__name__}")
            return [flag.word] if value else []
        if kind == "column":
            texts = [self._column(keyword, value)]
        elif kind == "data":
            texts = [self._second_table(keyword, value)]
        elif kind == "path":
            texts = [os.path.expanduser(text_of(value))]
        elif kind == "law":
            texts = [self._law(value)]
        elif kind == "model":
            texts = [self._model(item) for item in _items(value)]
            if keyword == "define":
                texts = [
                    text
                    for text, item in zip(texts, _items(value), strict=True)
                    if not isinstance(item, Model)
                ]
        elif kind == "pair":
            texts = [("/" if "/" in flag.form else ",").join(map(text_of, _items(value)))]
        elif kind == "conditions":
            texts = [
                ",".join(self._assignments(conditions))
                for record in _records(value)
                for conditions in _combinations(record)
            ]
        elif kind == "assignments":
            texts = [text for item in _records(value) for text in self._assignments(item)]
        elif flag.form == "COL,...":
            texts = [self._listed_column(keyword, label) for label in _items(value)]
        elif flag.form == "TERMS":
            texts = [" + ".join(map(text_of, _items(value)))]
        else:
            texts = [text_of(item) for item in _items(value)]
        if kind == "label" and flag.repeats and flag.form != "COL,...":
            self._refuse_commas(keyword, texts, is_list=not isinstance(value, str))
        if len(texts) != 1 and not flag.repeats:
            raise KeywordError(f"{keyword} takes one value, not {len(texts)}")
        return [f"{flag.word}={text}" for text in texts]

    def _column(self, keyword: str, value: Any) -> str:
        if isinstance(value, str) or not hasattr(value, "__iter__"):
            if not isinstance(value, str | numbers.Number | datetime.date):
                raise KeywordError(
                    f"{keyword} must be a column's label or its values, not {type(value).__name__}"
                )
            return text_of(value) if self.table is None else self.table.name_of(keyword, value)
        if self.table is None:
            raise KeywordError(f"with a file, {keyword} must name one of its columns")
        # The values replace a column of the keyword's name, unless another keyword speaks of that column.
        texts = (text for text in self.keywords.values() if isinstance(text, str))
        is_needed = keyword in self.table.columns and any(
            re.search(rf"\b{keyword}\b", text) for text in texts
        )
        name = f"given_{keyword}" if is_needed else keyword
        self.table.add_array(name, value)
        return name

    def _listed_column(self, keyword: str, label: Any) -> str:
        """Return a column's number in place of a name with a comma, at which the command would split it."""
        name, names = self._column(keyword, label), [] if self.table is None else list(self.table.columns)
        return str(names.index(name) + 1) if "," in name and name in names else name

    def _refuse_commas(self, keyword: str, texts: list[str], is_list: bool) -> None:
        for text in texts:
            if "," in text and (is_list or (self.table is not None and self.table.holds_text(text))):
                raise UsageError(
                    f"{keyword} cannot name {text!r}, since a comma parts its values; rename that value"
                )

    def _second_table(self, keyword: str, source: Any) -> str:
        if _is_file(source):
            return self.file(keyword, source)
        table = Table(self.keywords)
        table.add_data(source)
        self.held.append((keyword, table.frame()))
        return keyword

    def _model(self, model: Any) -> str:
        if isinstance(model, Model):
            self.models.append(model._compiled)
            return model.name
        if isinstance(model, os.PathLike):
            return f"@{os.fspath(model)}"
        if not isinstance(model, str):
            raise KeywordError(f"a model is a name or what define returns, not {type(model).__name__}")
        return model

    def _law(self, law: Any) -> str:
        self.is_repeatable = False
        if isinstance(law, str | os.PathLike):
            return law if isinstance(law, str) else f"@{os.fspath(law)}"
        self.laws.append((f"law {len(self.laws) + 1}", law_of(law)._compiled))
        return self.laws[-1][0]

    def _assignments(self, values: Any) -> list[str]:
        if not isinstance(values, Mapping):
            return [text_of(values)]
        return [
            f"{unescaped(text_of(name))}={self._model(value) if isinstance(value, Model) else text_of(value)}"
            for name, value in values.items()
        ]

    def _unknown(self, keyword: str) -> KeywordError:
        near = difflib.get_close_matches(keyword, self.flags, 1)
        hint = f"did you mean {near[0]}?" if near else "its help lists those that it has"
        return KeywordError(f"{self.command.replace('-', '_')} has no keyword {keyword}; {hint}")

    def _text(self) -> str:
        def shown(value: Any) -> str:
            is_short = isinstance(value, str | int | float | Mapping) or (
                isinstance(value, list | tuple) and len(value) < 20
            )
            return repr(value) if is_short else "..."

        keywords = (
            f"{name}={shown(value)}"
            for name, value in self.keywords.items()
            if value is not None and name != "output"
        )
        source = _DATA if not self.reads_files else repr(self.operands[0])
        return f"lifedist.{self.command}({', '.join([source, *keywords])})"


def law_of(law: Any, models: Iterable[Model] = ()) -> Law:
    """Return the law that an argument stands for. A text may name one of the `models`."""
    if isinstance(law, Model):
        raise UsageError(f"{law.name} needs its parameters; call it with {', '.join(law.parameters)}")
    if isinstance(law, str):
        with translated():
            return Law._of(_native.Law(law, [model._compiled for model in models]))
    found = law.law if hasattr(law, "_as_data") else law
    return found if isinstance(found, Law) else Law(found)


# Reading the words takes longer than a small fit, so a loop does it only once.
_remembered = functools.lru_cache(maxsize=64)(_native.Request)
# It also meets the same notes each time.
_for_table = functools.lru_cache(maxsize=64, typed=True)(
    lambda text, *labels: with_keywords(with_positions(text), labels)
)


def _is_file(source: Any) -> bool:
    """Whether it is a path, an open file or the bytes of one. A frame may have a column called read."""
    kind = type(source)
    return (
        isinstance(source, (str, bytes))
        or hasattr(kind, "__fspath__")
        or (kind is not np.ndarray and callable(getattr(source, "read", None)))
    )


def _items(value: Any) -> list[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return [value]
    return [value[()]] if isinstance(value, np.ndarray) and value.ndim == 0 else list(value)


def _combinations(conditions: Any) -> list[Any]:
    """Return a set of conditions for each combination of the values, where some are lists."""
    if not isinstance(conditions, Mapping):
        return [conditions]
    return [
        dict(zip(conditions, values, strict=True))
        for values in itertools.product(*map(_items, conditions.values()))
    ]


def _records(value: Any) -> list[Any]:
    if hasattr(value, "columns"):
        names = list(value.columns)
        return [
            dict(zip(names, row, strict=True)) for row in zip(*(value[name] for name in names), strict=True)
        ]
    return [dict(value.items())] if hasattr(value, "items") else _items(value)
