"""Lifetime laws for failure data: fits, tests, regression and forecasts.

Each function is a command of `lifedist`, and each keyword one of its flags.

>>> import lifedist
>>> fit = lifedist.fit("@bearing-cage", model="weibull", interval="profile")
>>> round(fit.parameters["shape"], 2), round(fit.law.ppf(0.1))
(2.04, 3903)
"""

from . import _native
from ._commands import (
    check,
    compare,
    completions,
    data,
    describe,
    fit,
    forecast,
    merge,
    models,
    modes,
    plan,
    plot,
    process,
    read,
    regress,
    report,
    sample,
    stress_strength,
    study,
    test,
    weibayes,
)

# It is left out of `__all__`, so that `import *` does not hide the built-in function.
from ._commands import eval as eval
from ._documents import Plot, Report
from ._errors import (
    DataError,
    DefinitionError,
    Error,
    InternalError,
    KeywordError,
    LifedistWarning,
    MissingFileError,
    UsageError,
)
from ._laws import Law, Model, define
from ._results import Record, Regression, Result, Sample, Shard

__version__: str = _native.VERSION

__all__ = [
    "DataError",
    "DefinitionError",
    "Error",
    "InternalError",
    "KeywordError",
    "Law",
    "LifedistWarning",
    "MissingFileError",
    "Model",
    "Plot",
    "Record",
    "Regression",
    "Report",
    "Result",
    "Sample",
    "Shard",
    "UsageError",
    "check",
    "compare",
    "completions",
    "data",
    "define",
    "describe",
    "fit",
    "forecast",
    "merge",
    "models",
    "modes",
    "plan",
    "plot",
    "process",
    "read",
    "regress",
    "report",
    "sample",
    "stress_strength",
    "study",
    "test",
    "weibayes",
]

# Pickles and tracebacks name the package, so the modules behind it are free to change.
for _name in [*__all__, "eval"]:
    globals()[_name].__module__ = __name__
del _name
