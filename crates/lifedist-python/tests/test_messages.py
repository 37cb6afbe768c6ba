"""Errors, warnings and help speak of keywords."""

import inspect
import pickle
import re
import warnings

import pytest

import lifedist
from lifedist._flags import FLAGS
from lifedist._wording import with_keywords, with_positions


@pytest.mark.parametrize(
    ("said", "meant"),
    [
        ("add --interval bootstrap", 'add interval="bootstrap"'),
        (
            "pass --time stop --entry start for late entries",
            'pass time="stop", entry="start" for late entries',
        ),
        ("give either --event or --censored", "give either `event` or `censored`"),
        ("pass --gaps if they are gaps", "pass gaps=True if they are gaps"),
        ("pass --grouped --count 2.", 'pass grouped=True, count="2".'),
        ("pass --header yes, or --ship-age 0.5; then", "pass header=True, or ship_age=0.5; then"),
        ("try --model-of 'seal=weibull:shape=2'", "try model_of='seal=weibull:shape=2'"),
        ("use --use kv=30,maker=A", 'use use="kv=30,maker=A"'),
        ("so: lifedist test FILE --against gamma", 'so: lifedist.test(data, against="gamma")'),
        ("the output of `lifedist fit --json`: no", "the output of lifedist.fit().to_dict(): no"),
        ("a well-known rate of 1e-3, and --unheard-of", "a well-known rate of 1e-3, and --unheard-of"),
    ],
)
def test_flags_become_keywords(said, meant):
    assert with_keywords(said) == meant


def test_rows_become_positions():
    assert (
        with_positions("skipped 3 rows (row 2), rows 4 and 12")
        == "skipped 3 rows (position 0), positions 2 and 10"
    )


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (
            lambda: lifedist.fit([1, 2], level=95),
            lifedist.UsageError,
            "for level: it must be between 0 and 1",
        ),
        (lambda: lifedist.fit([1, 2], model="weibul"), lifedist.UsageError, "for model: .*weibull"),
        (lambda: lifedist.fit([1, 2], interval="x"), lifedist.UsageError, "for interval .*wald, profile"),
        (
            lambda: lifedist.fit([1, 2], method="ad", interval="wald"),
            lifedist.UsageError,
            'interval="bootstrap"',
        ),
        (lambda: lifedist.fit([1, 2], groupby="a"), TypeError, "did you mean group_by"),
        (lambda: lifedist.fit([1, 2], level=[0.9, 0.8]), TypeError, "level takes one value"),
        (lambda: lifedist.process([1, 2], gaps="yes"), TypeError, "gaps must be True or False"),
        (lambda: lifedist.fit("absent.csv"), FileNotFoundError, "absent.csv"),
        (lambda: lifedist.weibayes([1, 2]), lifedist.UsageError, "not provided: shape"),
        (lambda: lifedist.sample("exponential:rate=1"), lifedist.UsageError, "not provided: n"),
        (lambda: lifedist.plan(), lifedist.UsageError, "reliability.*mean_life.*mtbf"),
        (lambda: lifedist.plan(mtbf=1, at=2), lifedist.UsageError, "mtbf cannot be used with at"),
        (
            lambda: lifedist.compare([-1, 2, 3], models=["gamma", "weibull"]),
            lifedist.DataError,
            "(?s)gamma.*weibull",
        ),
    ],
)
def test_errors_are_value_errors_without_flags(call, kind, message):
    with pytest.raises(kind, match=message) as caught:
        call()
    assert isinstance(caught.value, ValueError)
    assert not re.search("--|Usage|<", str(caught.value))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_warnings_point_at_the_caller_and_nothing_is_printed(capfd):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = lifedist.fit("@bearing-cage", interval="wald")
    assert [str(warning.message) for warning in caught] == result.warnings
    assert {(warning.filename, warning.category) for warning in caught} == {
        (__file__, lifedist.LifedistWarning)
    }
    assert 'interval="calibrated"' in result.warnings[0]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", sorted(set(FLAGS) - {"completions"}))
def test_help_has_every_keyword(name):
    function = getattr(lifedist, name.replace("-", "_"))
    assert set(FLAGS[name]) <= set(inspect.signature(function).parameters)
    assert all(f"\n{flag.keywords[0]}" in function.__doc__ for flag in FLAGS[name].values() if flag.help)
    assert not re.search("--[a-z]", function.__doc__)
