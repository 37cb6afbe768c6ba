"""One function for each command. None has a default or a check of its own."""

from __future__ import annotations

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from ._calls import Call
from ._documents import Plot, Report
from ._errors import UsageError
from ._help import command
from ._results import Regression, Result, Sample, Shard
from ._shards import USUAL_SHARDS, run_shards
from ._types import AnyLaw, AnyModel, Data, Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords as of


@command
def fit(data: Data | None = None, **keywords: Unpack[of.FitKeywords]) -> Result:
    """Fit one model, with intervals on its parameters and lives.

    `data` is a list or an array of times, a frame or a dict of columns, scipy's `CensoredData`, a path,
    or `"@name"` for a bundled data set. A keyword that names a column also takes its values.

    >>> result = fit([54, 187, 216, 240, 500], event=[1, 1, 1, 1, 0], model="exponential")
    >>> round(result.law.mean(), 2)  # the total time, over the failures
    299.25
    """
    return Result._of(Call("fit", keywords).with_data(data))


@command
def compare(data: Data | None = None, **keywords: Unpack[of.CompareKeywords]) -> Result:
    """Rank several models. `overall` has the lives to quote, `fits` each fit in order, and `law` the best.

    `data` is as for `fit`.

    >>> compare("@bearing-cage", models=["lognormal", "weibull"], interval="wald").law.model
    'weibull'
    """
    return Result._of(Call("compare", keywords).with_data(data))


@command
def test(data: Data | None = None, **keywords: Unpack[of.TestKeywords]) -> Result:
    """Fit one model and test whether the data reject it. `data` is as for `fit`."""
    return Result._of(Call("test", keywords).with_data(data))


# pytest would otherwise run it as a test of any module that imports it.
test.__dict__["__test__"] = False


@command
def regress(data: Data | None = None, **keywords: Unpack[of.RegressKeywords]) -> Regression:
    """Relate life to stresses or groups, and predict it at the conditions of `use`.

    `data` is a frame, a dict of columns or a path, whose columns the `terms` name.

    >>> result = regress("@motorettes", terms="arrhenius(celsius)", use={"celsius": 130}, interval="wald")
    >>> [coefficient.term for coefficient in result.coefficients if coefficient.predictor == "aft"]
    ['intercept', 'arrhenius(celsius)']
    """
    return Regression._of(Call("regress", keywords).with_data(data))


@command
def plot(data: Data | None = None, **keywords: Unpack[of.PlotKeywords]) -> Plot:
    """Draw the data and fitted models. `output` also saves the picture. `data` is as for `fit`."""
    return Plot._of(Call("plot", {**keywords, "output": keywords.get("output") or "-"}).with_data(data))


@command
def report(data: Data | None = None, **keywords: Unpack[of.ReportKeywords]) -> Report:
    """Make a whole analysis as one HTML page. `output` also saves it. `data` is as for `fit`."""
    return Report._of(Call("report", {**keywords, "output": keywords.get("output") or "-"}).with_data(data))


@command
def modes(data: Data | None = None, **keywords: Unpack[of.ModesKeywords]) -> Result:
    """Fit competing failure modes, and find which one to fix. `data` is as for `fit`, with a `mode`."""
    return Result._of(Call("modes", keywords).with_data(data))


@command
def weibayes(data: Data | None = None, **keywords: Unpack[of.WeibayesKeywords]) -> Result:
    """Bound lives from few or no failures, with an assumed Weibull `shape`. `data` is as for `fit`."""
    return Result._of(Call("weibayes", keywords).with_data(data))


@command
def forecast(data: Data | None = None, **keywords: Unpack[of.ForecastKeywords]) -> Result:
    """Predict the failures among the units that are now running. `data` is as for `fit`."""
    return Result._of(Call("forecast", keywords).with_data(data))


@command
def describe(data: Data | None = None, **keywords: Unpack[of.DescribeKeywords]) -> Result:
    """Summarise a sample and estimate its survival curve without a model. `data` is as for `fit`."""
    return Result._of(Call("describe", keywords).with_data(data))


@command
def read(data: Data | None = None, **keywords: Unpack[of.ReadKeywords]) -> Result:
    """Return the rows as they are understood. `data` is as for `fit`, and the result can be data in turn."""
    return Result._of(Call("read", keywords).with_data(data))


@command
def process(data: Data | None = None, **keywords: Unpack[of.ProcessKeywords]) -> Result:
    """Fit the power-law process to the failures of repairable systems.

    `data` holds the ages at failure: a list or an array for one system, or a frame or a path with a
    `system` column.
    """
    return Result._of(Call("process", keywords).with_data(data))


@command
def plan(**keywords: Unpack[of.PlanKeywords]) -> Result:
    """Find the units or the time that demonstrate a goal.

    >>> plan(reliability=0.9, level=0.9).units  # 0.9^22 < 0.1 < 0.9^21
    22
    """
    return Result._of(Call("plan", keywords))


@command
def eval(law: AnyLaw, **keywords: Unpack[of.EvalKeywords]) -> Result:
    """Show the moments, probabilities and lives of a law: a `Law`, a fit, or "weibull:shape=2,scale=9"."""
    return Result._of(Call("eval", keywords).with_law(law))


@command
def sample(law: AnyLaw, **keywords: Unpack[of.SampleKeywords]) -> Sample:
    """Draw `n` random lifetimes, the same ones for the same `seed`. `law` is as for `eval`."""
    return Sample._of(Call("sample", keywords).with_law(law))


@command
def stress_strength(**keywords: Unpack[of.StressStrengthKeywords]) -> Result:
    """Find the chance that a random `strength` exceeds a random `stress`."""
    return Result._of(Call("stress-strength", keywords))


@command
def study(
    law: AnyLaw,
    *,
    executor: Executor | None = None,
    shards: int | None = None,
    **keywords: Unpack[of.StudyKeywords],
) -> Result:
    """Simulate how estimators and tests behave on samples of size `n`. `law` is as for `eval`.

    With an `executor` of `concurrent.futures`, such as a Dask client's `get_executor()`, the study runs
    there in this many `shards`, by default 32. The result is that of one run. With `shard=(2, 8)` only
    that part runs, for `merge`.
    """
    if executor is not None:
        parts = run_shards(executor, USUAL_SHARDS if shards is None else shards, law, keywords)
        return merge([part.encode() for part in parts], output=keywords.get("output"))
    if shards is not None:
        raise UsageError("shards needs an executor; to run one part here, pass shard=(2, 8)")
    kind = Result if keywords.get("shard") is None else Shard
    return kind._of(Call("study", keywords).with_law(law))


@command
def merge(shards: Iterable[Result | Path | bytes], **keywords: Unpack[of.MergeKeywords]) -> Result:
    """Join the shards of a study, in any order: what `study` returned with `shard`, or the files of them."""
    call = Call("merge", keywords)
    items = [shards] if isinstance(shards, str | os.PathLike | Result) else list(shards)
    if not items:
        raise UsageError("merge needs the shards of a study")
    for number, shard in enumerate(items):
        source = shard.to_json().encode() if isinstance(shard, Result) else shard
        call.operands.append(call.file(f"shards[{number}]", source))
    return Result._of(call)


@command
def check(text: AnyModel, **keywords: Unpack[of.CheckKeywords]) -> Result:
    """Examine a law, as a text or a `Model`: its validity, its parameters and its hazard.

    >>> check("S = exp(-((t/alpha)^c)^beta)").identifiable  # only c*beta matters
    2
    """
    return Result._of(Call("check", keywords).with_operand(text))


@command
def models(**keywords: Unpack[of.ModelsKeywords]) -> Result:
    """List the models."""
    return Result._of(Call("models", keywords))


@command
def data(name: str | None = None, **keywords: Unpack[of.DataKeywords]) -> Result:
    """List the bundled data sets, or return one with its credit. Its `to_frame()` has the rows."""
    return Result._of(Call("data", keywords).with_operand(name))


def completions(shell: str) -> str:
    """Return the script with which a shell, such as "bash", completes the `lifedist` command."""
    return Call("completions", {}).with_operand(shell).run().part("text")
