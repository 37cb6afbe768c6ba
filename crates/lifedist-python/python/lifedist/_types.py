"""The types that arguments may have."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, Protocol, TypeAlias

import numpy as np

from ._laws import Law, Model
from ._results import Result


class DataFrame(Protocol):
    """A frame of pandas or polars."""

    @property
    def columns(self) -> Any:
        """The labels of its columns."""


class CensoredData(Protocol):
    """scipy's class of that name."""

    def num_censored(self) -> Any:
        """Return how many of its values are censored."""


Path: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = Path | IO[Any] | Iterable[Any] | DataFrame | CensoredData | Result
Column: TypeAlias = str | int | Iterable[Any]
Whole: TypeAlias = int | np.integer[Any]
Number: TypeAlias = float | np.number[Any]
Label: TypeAlias = str | float
Date: TypeAlias = str | datetime.date | np.datetime64
Assignments: TypeAlias = Mapping[str, Any] | str | Iterable[str]
Conditions: TypeAlias = Assignments | Iterable[Mapping[str, Any]] | DataFrame
AnyModel: TypeAlias = Path | Model
AnyLaw: TypeAlias = Path | Law | Result | Mapping[str, Any]
