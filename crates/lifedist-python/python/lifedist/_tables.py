"""Arrays and data frames as columns of cells. What the cells mean is left to the reader of files."""

from __future__ import annotations

import datetime
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import DataError, KeywordError, translated

# The bytes of doubles, the bytes of flags, or texts.
Cells: TypeAlias = bytes | bytearray | list[str]

_DOUBLE = np.dtype(np.float64)
# Larger integers, such as serial numbers, would run together as doubles.
_EXACT_INTEGERS = 2**53
_NUMBER = re.compile(r"\s*[-+]?[\d.]+(e[-+]?\d+)?\s*", re.IGNORECASE)
_LABELS = ("event", "censored", "group_by", "mode", "system_column")
_CATEGORICAL = ("CategoricalDtype", "Categorical", "Enum")
_DURATIONS = (datetime.timedelta, np.timedelta64)


class Table:
    """The columns of one call, from its data and from any keywords that hold arrays."""

    __slots__ = (
        "are_named",
        "categories",
        "columns",
        "date_columns",
        "index",
        "names",
        "rows",
        "takes_ragged",
        "unit",
        "used_unit",
    )

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        self.columns: dict[str, Cells] = {}
        # The name that each label of the caller's has among the columns.
        self.names: dict[Any, str] = {}
        self.rows: int | None = None
        self.index: Any = None
        self.are_named, self.date_columns = False, 0
        self.categories: list[str] = []
        self.unit = keywords.get("unit")
        # Only in these layouts is each column a list of its own.
        self.takes_ragged = bool(keywords.get("wide")) or keywords.get("layout") == "two-columns"
        # The unit into which durations were turned, if there were any.
        self.used_unit: str | None = None

    def add_data(self, data: Any) -> list[str]:
        """Add the first argument of a call, and return the keywords that its columns stand for."""
        if type(data) is np.ndarray and data.ndim == 1 and data.dtype.kind in "fiu":
            self.add_array("time", data)
            return ["time"]
        if type(data).__name__ == "CensoredData":
            return self._add_censored(data)
        if hasattr(data, "to_frame") and any(getattr(getattr(data, "index", None), "names", ())):
            # The index may hold the times, as that of `value_counts` does.
            data = data.to_frame("time" if data.name is None else data.name) if data.ndim == 1 else data
        if isinstance(data, Mapping) or hasattr(data, "collect_schema") or hasattr(data, "columns"):
            self._add_frame(_labelled_columns(data))
            if not isinstance(data, Mapping):
                self._check_index("the data", data)
            elif not self.takes_ragged:
                for name, values in data.items():
                    self._check_index(f"column {name}", values)
            return []
        array = _array("the data", data)
        if array.dtype.names:
            self._add_frame([(name, array[name]) for name in array.dtype.names])
        elif (
            array.dtype.kind == "O"
            and array.ndim == 1
            and len(array)
            and all(isinstance(row, Mapping) for row in array)
        ):
            labels = dict.fromkeys(label for row in array for label in row)
            self._add_frame([(label, [row.get(label) for row in array]) for label in labels])
        elif array.ndim == 2 and array.shape[1] != 1:
            self._add_frame(list(enumerate(array.T)))
        else:
            self.add_array("time", data, array)
            return ["time"]
        return []

    def add_array(self, name: str, values: Any, array: NDArray[Any] | None = None) -> None:
        """Add a column that must line up with the others. It replaces any of the same name."""
        array = _array(name, values) if array is None else array
        if array.ndim != 1 and array.shape[1:] != (1,):
            raise KeywordError(f"{name} must have one dimension, but its shape is {array.shape}")
        if self.rows not in (None, len(array)):
            raise DataError(f"{name} has {len(array)} values, but the data have {self.rows}")
        if values is not array:
            self._check_index(name, values)
        self.rows = len(array)
        array = array.ravel() if array.ndim > 1 else array
        self.columns[name] = self._cells(name, _as_printed(array) if name in _LABELS else array)

    def _check_index(self, name: str, values: Any) -> None:
        index = getattr(values, "index", None)
        if not hasattr(index, "equals"):
            return
        if self.index is not None and not self.index.equals(index):
            raise DataError(
                f"the index of {name} is not that of the data, so their rows may not belong together; "
                "align them, or pass .to_numpy() to pair them by position"
            )
        self.index = index

    def name_of(self, keyword: str, label: Any) -> str:
        """Return the name of a column. An integer is a label, as in pandas, and never a count from 1."""
        if label in self.names:
            return self.names[label]
        if isinstance(label, str):
            return label
        if not self.names:
            raise KeywordError(f"{keyword} must have a value for each row, and not be {label!r}")
        raise DataError(f"{keyword}: there is no column {label!r}; choose from {list(self.names)}")

    def holds_numbers(self, name: str) -> bool:
        """Whether every cell of this column is a number or empty."""
        cells = self.columns[name]
        return isinstance(cells, bytes) or (
            isinstance(cells, list) and all(map(_NUMBER.fullmatch, set(cells) - {""}))
        )

    def holds_text(self, text: str) -> bool:
        """Whether some cell is just this text."""
        return any(isinstance(cells, list) and text in cells for cells in self.columns.values())

    def frame(self) -> _native.Frame:
        """Return the columns for the compiled half."""
        return _native.Frame(list(self.columns.items()))

    def _add_frame(self, columns: list[tuple[Any, Any]]) -> None:
        self.are_named = True
        # A hint names a column by its number from 1, which must not pass for a label from 0.
        are_positions = all(
            type(label) is not str and isinstance(label, numbers.Integral) for label, _ in columns
        )
        lengths = set()
        for label, values in columns:
            name = f"column_{label}" if are_positions else text_of(label)
            array = _array(f"column {name}", values)
            if name in self.columns:
                raise DataError(f"several columns are called {name!r}; rename all but one")
            if array.ndim == 0:
                raise DataError(f"column {name} is one value, and not a list of them")
            if array.ndim > 1:
                # A cell that holds several values is no number, which matters only if the column is used.
                array = np.array([text_of(cell[0] if len(cell) == 1 else cell) for cell in array])
            self.names[label], self.columns[name] = name, self._cells(name, _as_printed(array))
            if type(getattr(values, "dtype", None)).__name__ in _CATEGORICAL:
                self.categories.append(name)
            lengths.add(len(array))
        self.rows = max(lengths, default=0)
        if len(lengths) > 1 and not self.takes_ragged:
            raise DataError(
                f"the columns have from {min(lengths)} to {max(lengths)} values; if they are lists apart, pass "
                'layout="two-columns" for failures and survivors, or wide=True for repairable systems'
            )

    def _add_censored(self, data: Any) -> list[str]:
        # scipy offers no public way to the values.
        exact, left, right, between = data._uncensored, data._left, data._right, data._interval
        if len(left) == len(between) == 0:
            columns = {"time": [exact, right], "event": [np.ones(len(exact)), np.zeros(len(right))]}
        else:
            columns = {
                "lower": [exact, np.full(len(left), -np.inf), right, between[:, 0]],
                "upper": [exact, left, np.full(len(right), np.inf), between[:, 1]],
            }
        for name, parts in columns.items():
            self.add_array(name, np.concatenate(parts))
        return list(columns)

    def _cells(self, name: str, array: NDArray[Any]) -> Cells:
        kind = array.dtype.kind
        if type(array) is not np.ndarray and np.ma.is_masked(array):
            hidden = np.ma.getmaskarray(array)
            return self._objects(
                [None if gap else item for item, gap in zip(np.asarray(array), hidden, strict=True)]
            )
        if type(array) is not np.ndarray:
            array = np.asarray(array)
        if kind == "f" or (kind in "iu" and _are_exact(array)):
            return array.astype(_DOUBLE, copy=False).tobytes()
        if kind == "b":
            return bytearray(array.tobytes())
        if kind == "m" and np.datetime_data(array.dtype)[0] in ("M", "Y", "generic"):
            raise DataError(f"the durations of {name} have no fixed length; give them as numbers")
        if kind == "m":
            return self._ages(array / np.timedelta64(1, "s"))
        if kind == "M":
            self.date_columns += 1
            return ["" if text == "NaT" else text for text in np.datetime_as_string(array, "auto").tolist()]
        if kind == "c":
            raise DataError(f"{name} holds complex numbers")
        return self._objects(array.tolist())

    def _objects(self, items: list[Any]) -> Cells:
        if all(type(item) is str for item in items):
            return items
        present = [item for item in items if not _is_missing(item)]
        if present and all(isinstance(item, _DURATIONS) for item in present):
            second = np.timedelta64(1, "s")
            return self._ages(
                np.array([np.nan if _is_missing(item) else np.timedelta64(item) / second for item in items])
            )
        if all(_is_double(item) for item in present):
            return np.array([np.nan if _is_missing(item) else float(item) for item in items]).tobytes()
        self.date_columns += any(isinstance(item, datetime.date | np.datetime64) for item in present)
        return ["" if _is_missing(item) else text_of(item) for item in items]

    def _ages(self, seconds: NDArray[Any]) -> bytes:
        with translated():
            self.used_unit, length = _native.seconds_in(self.unit)
        return np.asarray(seconds / length).tobytes()


def text_of(value: Any) -> str:
    """Return a value as a file or a command line would hold it, with every digit."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, float | np.floating):
        return str(value).removesuffix(".0")
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, "auto"))
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _as_printed(array: NDArray[Any]) -> NDArray[Any]:
    """Return short floats as the decimals that a file would hold, so that a level of 0.1 keeps its name."""
    is_short = array.dtype.kind == "f" and array.itemsize < _DOUBLE.itemsize
    return array.astype(str).astype(_DOUBLE) if is_short else array


def _labelled_columns(frame: Any) -> list[tuple[Any, Any]]:
    if hasattr(frame, "collect") and hasattr(frame, "collect_schema"):
        frame = frame.collect()
    if not hasattr(frame, "items"):
        return [(name, frame[name]) for name in getattr(frame, "column_names", None) or frame.columns]
    # pandas writes a named index to a file as a column.
    index = getattr(frame, "index", None)
    levels = [name for name in getattr(index, "names", ()) if name is not None and name not in frame]
    return [(name, frame.index.get_level_values(name)) for name in levels] + list(frame.items())


def _array(name: str, values: Any) -> NDArray[Any]:
    if isinstance(values, np.ndarray):
        return values
    if hasattr(values, "to_numpy"):
        # With a gap, long integers would become doubles. polars cannot convert its longest at all.
        kind = type(getattr(values, "dtype", None)).__name__
        array = None if "Int128" in kind else np.asarray(values.to_numpy())
        if array is None or (
            "Int" in kind and array.dtype.kind == "f" and (abs(array) >= _EXACT_INTEGERS).any()
        ):
            return np.array(values.to_list(), dtype=object)
        return array
    if isinstance(values, set | frozenset) or not (
        isinstance(values, Iterable) or hasattr(values, "__array__")
    ):
        raise KeywordError(f"{name} must be a list, an array or a data frame, not {type(values).__name__}")
    if isinstance(values, Iterator) or not (isinstance(values, Sized) and hasattr(values, "__getitem__")):
        values = list(values)
    try:
        return np.asarray(values)
    except ValueError as cause:
        raise DataError(f"{name} is not a table: {cause}") from None


def _are_exact(integers: NDArray[Any]) -> bool:
    return (
        not len(integers) or -_EXACT_INTEGERS <= int(integers.min()) <= int(integers.max()) <= _EXACT_INTEGERS
    )


def _is_double(item: Any) -> bool:
    if isinstance(item, numbers.Integral):
        return not isinstance(item, bool) and abs(int(item)) <= _EXACT_INTEGERS
    return isinstance(item, numbers.Number) and not isinstance(item, complex)


def _is_missing(item: Any) -> bool:
    # NaN and NaT differ from themselves. pandas' NA cannot say, and an array would answer for each value.
    if item is None or type(item).__name__ == "NAType":
        return True
    return not isinstance(item, Sized) and bool(item != item)  # noqa: PLR0124
