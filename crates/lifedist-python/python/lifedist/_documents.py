"""Pictures and pages."""

from __future__ import annotations

import html
import importlib
import json
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from . import _native
from ._errors import translated, warn
from ._results import Record, Result, with_records

_COORDINATES = ("x", "y", "probability")


class Plot(Result):
    """A picture. A notebook shows it, `save` writes it, and `series` or `draw` hand it to matplotlib."""

    _SUFFIXES: ClassVar[Mapping[str, str]] = {".svg": "document", ".png": "png"}

    def to_svg(self) -> str:
        """Return it as SVG."""
        return self._part("document")

    def to_png(self) -> bytes:
        """Return it as a PNG, in the fonts of the system."""
        with translated():
            picture, lost_text = _native.png(self.to_svg())
        if lost_text and lost_text not in self.warnings:
            warn(lost_text)
        return picture

    def _contents(self, part: str) -> bytes:
        return self.to_png() if part == "png" else super()._contents(part)

    @property
    def _axes(self) -> tuple[Record, Record]:
        """The horizontal and the upright axis: `label`, `scale`, `limits`, `ticks` and `tick_labels`."""
        figure = json.loads(self._part("points"))
        return with_records(figure["x"]), with_records(figure["y"])

    @property
    def series(self) -> list[Record]:
        """Each line, band or set of points: its `label`, `mark` and `colour`, and the arrays `x` and `y`.

        On probability paper `y` is the position, at which the law is straight, and `probability` the
        share failed. A band runs along one edge and back along the other. NaN is a gap in a line.
        """
        series = [Record(part) for part in json.loads(self._part("points"))["series"]]
        for part in series:
            part.update(
                {name: np.array(part[name], float) for name in _COORDINATES if part[name] is not None}
            )
        return series

    def draw(self, ax: Any = None) -> Any:
        """Draw it on these matplotlib axes, or on the current ones, and return them."""
        ax = importlib.import_module("matplotlib.pyplot").gca() if ax is None else ax
        labels = set()
        for part in self.series:
            style = {"color": part.colour, "label": None if part.label in labels else part.label or None}
            labels.add(part.label)
            if part.mark in ("band", "shape"):
                ax.fill(part.x, part.y, alpha=0.2, linewidth=float(part.mark == "shape"), **style)
            elif part.mark == "line":
                ax.plot(
                    part.x,
                    part.y,
                    linestyle=(0, [dash / 2 for dash in part.dashes]) if part.dashes else "-",
                    **style,
                )
            else:
                ax.plot(part.x, part.y, "o" if part.mark == "points" else "|", markersize=4, **style)
        for name, axis in zip("xy", self._axes, strict=True):
            _set_axis(ax, name, axis)
        ax.set_title(json.loads(self._part("points"))["title"], parse_math=False)
        if any(labels):
            ax.legend(fontsize="small")
        return ax

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, list[Any]] = {name: [] for name in ("series", "label", "mark", *_COORDINATES)}
        for number, part in enumerate(json.loads(self._part("points"))["series"]):
            for name, cells in columns.items():
                value = part.get(name, number)
                cells += value if isinstance(value, list) else [value] * len(part["x"])
        return columns

    def _summary(self) -> str:
        return (
            f"A {self['kind']} plot; save(path) writes it as .svg or .png, and draw() hands it to matplotlib."
        )

    def _repr_html_(self) -> None:
        """Leave the notebook to show the SVG, which it would pass over for any HTML."""

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Report(Result):
    """A whole analysis as one HTML page. A notebook shows it, and `save` writes it."""

    _SUFFIXES: ClassVar[Mapping[str, str]] = {".html": "document", ".htm": "document"}

    def to_html(self) -> str:
        """Return the page."""
        return self._part("document")

    def _columns(self) -> dict[str, Any]:
        return {"finding": self["findings"]}

    def _summary(self) -> str:
        return "\n".join([*self["findings"], "", "save(path) writes the whole report as HTML."])

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles away from the notebook's.
        page = html.escape(self.to_html())
        return f'<iframe sandbox srcdoc="{page}" style="width: 100%; height: 40em; border: 0"></iframe>'


def _set_axis(ax: Any, name: str, axis: Record) -> None:
    set_scale = getattr(ax, f"set_{name}scale")
    if axis.scale == "log":
        set_scale("log")
    elif axis.scale == "reciprocal":
        set_scale("function", functions=(lambda x: 1 / (axis.pole - x), lambda y: axis.pole - 1 / y))
    if axis.scale != "linear":
        getattr(ax, f"set_{name}ticks")([], minor=True)
        getattr(ax, f"set_{name}ticks")(axis.ticks, axis.tick_labels)
    ax.set(**{f"{name}lim": axis.limits, f"{name}label": axis.label})
