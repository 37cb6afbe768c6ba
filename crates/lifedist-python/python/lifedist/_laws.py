"""Models, and laws with scipy's method names."""

from __future__ import annotations

import functools
import json
import keyword
import math
import operator
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import KeywordError, UsageError, translated

Floats: TypeAlias = NDArray[np.float64]

if TYPE_CHECKING:
    _Seed: TypeAlias = int | np.random.Generator | np.random.RandomState | None
    _Definitions: TypeAlias = "str | os.PathLike[str] | Model | Iterable[str | os.PathLike[str] | Model]"


class Model:
    """A family of laws: `Model("weibull")`, or what `define` returns. Call it with parameters for a law.

    >>> Model("weibull")(shape=2, scale=100)
    Law("weibull", shape=2.0, scale=100.0)
    """

    __slots__ = ("_compiled",)
    _compiled: _native.Model

    def __init__(self, name: str) -> None:
        self.__setstate__({"name": name, "definition": None})

    @property
    def name(self) -> str:
        """The name by which results know it."""
        return self._compiled.name

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of its parameters, in order."""
        return tuple(self._compiled.parameters)

    @property
    def definition(self) -> str | None:
        """The text that it was made from, with that of any law that it calls; None if it is built in."""
        return self._compiled.definition

    def __call__(self, /, *values: float, **parameters: float) -> Law:
        """Return the law with these parameters, in order or by name. Write `lambda_` for `lambda`."""
        if len(values) > len(self.parameters):
            raise KeywordError(f"{self.name} has only the parameters {', '.join(self.parameters)}")
        pairs = [*zip(self.parameters, values, strict=False), *parameters.items()]
        numbers = [(self._own_name(name), _number(name, value)) for name, value in pairs]
        with translated():
            return Law._of(self._compiled.law(numbers))

    def _own_name(self, name: str) -> str:
        return name if name in self.parameters else unescaped(name)

    def __repr__(self) -> str:
        return f"<Model {self.name}({', '.join(self.parameters)}): {self._compiled.formula}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.name)

    def __getstate__(self) -> dict[str, Any]:
        return {"format": 1, "name": self.name, "definition": self.definition}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_format(state.get("format", 1), 1)
        with translated():
            self._compiled = _stored_model(state["name"], state["definition"])


def define(text: str | os.PathLike[str], *, define: _Definitions = ()) -> Model:
    """Return the model that one line of text defines. It works wherever the name of a model does.

    `text` gives `S`, `F` or the cumulative hazard `H` as a formula in `t`, and may instead be the
    path of a file. It may call built-in models, and those in `define`.

    >>> chen = define("chen: S = exp(lambda*(1 - exp(t^beta)))")
    >>> round(chen(lambda_=0.5, beta=2).hazard(1.0), 5)
    2.71828
    """
    if not isinstance(text, str | os.PathLike):
        raise KeywordError(f"a definition is a text or a path, not {type(text).__name__}")
    others = models_of(define)
    model = Model.__new__(Model)
    with translated():
        source = text if isinstance(text, str) else f"@{os.fspath(text)}"
        model._compiled = _native.Model.define(source, [other._compiled for other in others])
    return model


def models_of(definitions: _Definitions | None) -> list[Model]:
    """Return a model for each of the definitions, of which a text may call those before it."""
    models: list[Model] = []
    for item in [definitions] if isinstance(definitions, str | os.PathLike | Model) else definitions or ():
        models.append(item if isinstance(item, Model) else define(item, define=models))
    return models


class Law:
    """A model with its parameters. The methods have scipy's names, and take numbers or whole arrays.

    Make one as `Law("weibull", shape=2, scale=100)` or `Law("weibull:shape=2,scale=100")`, from the path
    of a saved fit, or from what `to_dict` returned. A fit has its own as `fit.law`. Where scipy would
    return NaN, as for a probability above 1, a method raises an error.

    >>> Law("exponential", rate=0.5).sf([0, 2]).round(4)
    array([1.    , 0.3679])
    """

    __slots__ = ("_compiled",)
    _compiled: _native.Law

    def __init__(
        self, law: str | os.PathLike[str] | Model | Mapping[str, Any], /, *values: float, **parameters: float
    ) -> None:
        has_numbers = bool(values or parameters)
        with translated():
            if isinstance(law, Model) or (isinstance(law, str) and has_numbers):
                self._compiled = (law if isinstance(law, Model) else Model(law))(
                    *values, **parameters
                )._compiled
            elif isinstance(law, Mapping) and not has_numbers:
                self._compiled = _native.Law.read(json.dumps(dict(law), default=_plain))
            elif isinstance(law, str | os.PathLike) and not has_numbers:
                self._compiled = _native.Law(law if isinstance(law, str) else f"@{os.fspath(law)}", [])
            else:
                hint = "; a fit has its own as fit.law" if hasattr(law, "_as_data") else ""
                raise KeywordError(
                    f'give a model and its parameters, as in Law("weibull", shape=2, scale=9){hint}'
                )

    @classmethod
    def _of(cls, native: _native.Law) -> Law:
        law = cls.__new__(cls)
        law._compiled = native
        return law

    @property
    def model(self) -> str:
        """The name of its model."""
        return self._compiled.model

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter."""
        return dict(self._compiled.parameters)

    def _evaluate(self, function: str, at: ArrayLike) -> Any:
        try:
            points = np.ma.filled(np.asanyarray(at), np.nan) if np.ma.is_masked(at) else np.asarray(at)
            if points.dtype.kind not in "biufO":
                raise TypeError(f"these are of type {points.dtype}")
            doubles = points.astype(np.float64, copy=False).tobytes()
        except (TypeError, ValueError) as cause:
            raise KeywordError(f"{function} takes real numbers: {cause}") from None
        with translated():
            values = np.frombuffer(self._compiled.evaluate(function, doubles))
        return values.reshape(points.shape) if points.ndim else float(values[0])

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> Any:
        """Return the density."""
        return self._evaluate("pdf", x)

    @overload
    def logpdf(self, x: float) -> float: ...
    @overload
    def logpdf(self, x: ArrayLike) -> Floats: ...
    def logpdf(self, x: ArrayLike) -> Any:
        """Return the logarithm of the density."""
        return self._evaluate("logpdf", x)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> Any:
        """Return the share that has failed by each age."""
        return self._evaluate("cdf", x)

    @overload
    def logcdf(self, x: float) -> float: ...
    @overload
    def logcdf(self, x: ArrayLike) -> Floats: ...
    def logcdf(self, x: ArrayLike) -> Any:
        """Return the logarithm of `cdf`, which keeps its digits far into the tail."""
        return self._evaluate("logcdf", x)

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> Any:
        """Return the reliability: the share that outlives each age."""
        return self._evaluate("sf", x)

    @overload
    def logsf(self, x: float) -> float: ...
    @overload
    def logsf(self, x: ArrayLike) -> Floats: ...
    def logsf(self, x: ArrayLike) -> Any:
        """Return the logarithm of `sf`, which keeps its digits far into the tail."""
        return self._evaluate("logsf", x)

    @overload
    def hazard(self, x: float) -> float: ...
    @overload
    def hazard(self, x: ArrayLike) -> Floats: ...
    def hazard(self, x: ArrayLike) -> Any:
        """Return the failure rate."""
        return self._evaluate("hazard", x)

    @overload
    def cumulative_hazard(self, x: float) -> float: ...
    @overload
    def cumulative_hazard(self, x: ArrayLike) -> Floats: ...
    def cumulative_hazard(self, x: ArrayLike) -> Any:
        """Return the integral of the failure rate."""
        return self._evaluate("cumulative_hazard", x)

    @overload
    def mrl(self, x: float) -> float: ...
    @overload
    def mrl(self, x: ArrayLike) -> Floats: ...
    def mrl(self, x: ArrayLike) -> Any:
        """Return the mean residual life at each age."""
        return self._evaluate("mrl", x)

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: ArrayLike) -> Floats: ...
    def ppf(self, q: ArrayLike) -> Any:
        """Return the age by which each share has failed: 0.1 gives the B10 life."""
        return self._evaluate("ppf", q)

    @overload
    def isf(self, q: float) -> float: ...
    @overload
    def isf(self, q: ArrayLike) -> Floats: ...
    def isf(self, q: ArrayLike) -> Any:
        """Return the age that each share outlives."""
        return self._evaluate("isf", q)

    @overload
    def rvs(self, size: None = None, random_state: _Seed = None) -> float: ...
    @overload
    def rvs(self, size: SupportsIndex | tuple[int, ...], random_state: _Seed = None) -> Floats: ...
    def rvs(self, size: SupportsIndex | tuple[int, ...] | None = None, random_state: _Seed = None) -> Any:
        """Return random lifetimes, new ones each time unless `random_state` is given.

        An integer there gives the draws of `sample` with that `seed`. A unit that never fails lives for `inf`.
        """
        shape = () if size is None else tuple(size) if isinstance(size, Iterable) else (size,)
        count = math.prod(_whole("size", length) for length in shape)
        source = np.random if random_state is None else random_state
        seed = int.from_bytes(source.bytes(8), "little") if hasattr(source, "bytes") else source
        with translated():
            values = np.frombuffer(self._compiled.draw(_whole("size", count), _whole("random_state", seed)))
        return values.reshape(shape) if shape else float(values[0])

    def mean(self) -> float:
        """Return the mean life."""
        with translated():
            return self._compiled.mean()

    def median(self) -> float:
        """Return the age by which half have failed."""
        return self.ppf(0.5)

    def var(self) -> float:
        """Return the variance."""
        with translated():
            return self._compiled.variance()

    def std(self) -> float:
        """Return the standard deviation."""
        return math.sqrt(self.var())

    def moment(self, order: int) -> float:
        """Return the moment of this order about zero."""
        with translated():
            return self._compiled.moment(_whole("order", order, bits=32))

    def support(self) -> tuple[float, float]:
        """Return the least and the greatest possible lifetime."""
        return self._compiled.ends

    def to_dict(self) -> dict[str, Any]:
        """Return the law in its stored format, which `Law` reads back, as does the command."""
        record: dict[str, Any] = json.loads(self.__getstate__())
        return record

    def __repr__(self) -> str:
        values = (
            f"{name}{'_' * keyword.iskeyword(name)}={value!r}" for name, value in self._compiled.parameters
        )
        return f'Law("{self.model}", {", ".join(values)})'

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Law) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __getstate__(self) -> str:
        with translated():
            return self._compiled.record()

    def __setstate__(self, record: str) -> None:
        with translated():
            self._compiled = _native.Law.read(record)


def law_in(field: Mapping[str, Any]) -> Law:
    """Return the law that a field of a result describes."""
    if field["definition"] is None:
        return Law(field)
    with translated():
        return Law._of(
            _stored_model(field["model"], field["definition"]).law(list(field["parameters"].items()))
        )


# A definition takes far longer to read than its model takes to fit.
_stored_model = functools.lru_cache(maxsize=16)(_native.Model)


def unescaped(name: str) -> str:
    """Return `lambda` for `lambda_`, and any other name as it is."""
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


def check_format(found: int, latest: int) -> None:
    """Refuse a pickle from a later release."""
    if not 1 <= found <= latest:
        raise UsageError(
            f"this was stored in format {found}, by a later release; upgrade lifedist to open it"
        )


def _plain(value: Any) -> Any:
    return dict(value) if isinstance(value, Mapping) else _number("a parameter", value)


def _number(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise KeywordError(f"{name} must be one number, not {value!r}") from None


def _whole(name: str, value: Any, bits: int = 64) -> int:
    if not hasattr(value, "__index__") or not 0 <= operator.index(value) < 2**bits:
        raise UsageError(f"{name} must be a whole number from 0 to 2**{bits} - 1, not {value!r}")
    return operator.index(value)
