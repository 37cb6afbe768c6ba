"""Every kind of container gives the result of the same rows in a file."""

import datetime
import decimal
import io
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import lifedist

HOURS = [54, 87, 116, 120, 124, 35, 61, 73, 75, 86, 125, 125]
FAILED = [1] * 10 + [0] * 2


def fit(*data, **keywords):
    return lifedist.fit(*data, interval="wald", **keywords).to_dict()


@pytest.fixture
def expected(command):
    pd.DataFrame({"time": HOURS, "event": FAILED}).to_csv("hours.csv", index=False)
    return command("fit", "hours.csv", "--interval", "wald")


def test_arrays_of_any_type_and_stride(expected):
    hours, failed = np.array(HOURS), np.array(FAILED)
    types = ["i1", "u1", "i2", ">i4", "u8", "f2", "f4", ">f8", np.longdouble, object, str]
    others = [
        HOURS,
        tuple(HOURS),
        iter(HOURS),
        [decimal.Decimal(t) for t in HOURS],
        np.repeat(hours, 3)[::3],
        hours[::-1].copy()[::-1],
        np.column_stack([hours, failed]).astype(float)[:, 0],
        hours.reshape(-1, 1),
        np.ma.array(hours),
        pd.Series(HOURS, dtype="Int64"),
        pd.Series(HOURS, dtype="category"),
        pl.Series(HOURS),
    ]
    for times in [hours.astype(kind) for kind in types] + others:
        assert fit(times, event=FAILED) == expected
    for states in [
        failed.astype(bool),
        pd.Series(FAILED, dtype="boolean"),
        ["F" if f else "S" for f in FAILED],
    ]:
        assert fit(HOURS, event=states) == expected
    assert fit(HOURS, censored=1 - failed) == fit(time=HOURS, event=FAILED) == expected
    assert fit([f"{t}{'' if f else '+'}" for t, f in zip(HOURS, FAILED, strict=True)]) == expected


def test_tables_of_any_kind(expected):
    columns = {"time": HOURS, "event": FAILED}
    frame = pd.DataFrame(columns)
    tables = [
        columns,
        frame,
        frame.set_index("time"),
        frame.to_records(index=False),
        pl.DataFrame(columns),
        pl.LazyFrame(columns),
        frame.to_dict("records"),
        frame.assign(read="by hand"),
        pl.DataFrame({**columns, "tags": [[1, 2]] * 12, "place": [{"x": 1, "y": 2}] * 12}),
        Path("hours.csv"),
        io.StringIO(frame.to_csv(index=False)),
        lifedist.read(frame),
        stats.CensoredData.right_censored(HOURS, np.array(FAILED) == 0),
    ]
    for table in tables:
        assert fit(table) == expected
    assert fit(frame.to_numpy()[:, ::-1], time=1, event=0) == expected
    assert fit(frame.assign(event=2 - frame.event), event=frame.event) == expected


def test_censored_data_of_every_kind_agrees_with_scipy():
    data = stats.CensoredData(uncensored=HOURS, left=[40], right=[130, 140], interval=[[50, 90], [20, 30]])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    result = lifedist.fit(data, interval="wald")
    assert result.data == {"n": 17, "exact": 12, "right": 2, "left": 1, "interval": 2}
    assert result.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=1e-5)


def test_a_missing_value_loses_its_row_with_a_warning(expected):
    gaps = [
        [*HOURS[:3], None, *HOURS[3:]],
        np.insert(np.array(HOURS, float), 3, np.nan),
        np.ma.masked_equal(np.insert(HOURS, 3, 999), 999),
        pd.Series([*HOURS[:3], pd.NA, *HOURS[3:]], dtype="Int64"),
        pl.Series([*HOURS[:3], None, *HOURS[3:]]),
    ]
    for times in gaps:
        with pytest.warns(lifedist.LifedistWarning) as caught:
            result = fit(times, event=np.insert(FAILED, 3, 1))
        assert str(caught[0].message) == "skipped 1 row with no time (position 3)"
        assert result["parameters"] == expected["parameters"]
        assert "(position 3)" in lifedist.describe(times).warnings[0]


def test_dates_categories_and_gaps_are_read_as_in_a_file(command):
    start = datetime.datetime(2020, 1, 31)
    columns = {
        "installed": [start + datetime.timedelta(days=k) for k in range(12)],
        "failed": [
            start + datetime.timedelta(days=k + t, hours=k) if f else None
            for k, (t, f) in enumerate(zip(HOURS, FAILED, strict=True))
        ],
        "maker": ["A, Ltd", "#2", None, '"B"'] * 3,
    }
    frame = pd.DataFrame(columns).astype({"maker": "category"})
    frame.to_csv("register.csv", index=False)
    expected = command(
        "regress", "register.csv", "--terms=maker", "--as-of=2020-12-31", "--unit=hours", "--interval=wald"
    )
    assert expected["data"]["n"] == 9
    in_utc = frame.assign(
        installed=frame.installed.dt.tz_localize("UTC"), failed=frame.failed.dt.tz_localize("UTC")
    )
    for table in (columns, frame, in_utc, pl.DataFrame(columns, schema_overrides={"maker": pl.Categorical})):
        result = lifedist.regress(
            table, terms="maker", as_of=datetime.date(2020, 12, 31), unit="hours", interval="wald"
        )
        assert result.to_dict() == expected


def test_durations_are_read_in_the_unit(expected):
    durations = pd.to_timedelta(HOURS, unit="h")
    for times in (durations, list(durations), [datetime.timedelta(hours=t) for t in HOURS]):
        assert fit(times, event=FAILED, unit="hours") == expected
    in_days = lifedist.fit(durations, event=FAILED, interval="wald")
    assert in_days.parameters["scale"] == pytest.approx(expected["parameters"]["scale"] / 24)
    assert "durations were read as days" in in_days.notes


def test_the_last_time_of_an_array_is_never_a_total():
    times = [11.5, 23.25, 7.125, 30.5, 18.75, 9.5, 14.25, 20.5]
    assert lifedist.read([*times, sum(times)]).data.n == 9


def test_long_serial_numbers_stay_apart():
    serials = np.repeat([2**60, 2**60 + 1], 6)
    assert [group.group for group in lifedist.describe(HOURS, group_by=serials).groups] == [
        str(2**60),
        str(2**60 + 1),
    ]


def test_numeric_categories_bring_a_warning_unless_they_are_a_factor():
    frame = pd.DataFrame({"time": HOURS, "grade": pd.Categorical([1, 2, 3] * 4)})
    said = [
        lifedist.regress(frame, terms=terms, interval="wald").warnings for terms in ("grade", "factor(grade)")
    ]
    assert [any("write factor(grade)" in warning for warning in warnings) for warnings in said] == [
        True,
        False,
    ]


def test_steps_may_be_a_frame(command):
    steps = pd.DataFrame({"start": [0, 80], "end": [80, 200], "volts": [2, 3]})
    steps.to_csv("steps.csv", index=False)
    pd.DataFrame({"time": HOURS}).to_csv("hours.csv", index=False)
    flags = ["--terms=ln(volts)", "--model=exponential", "--interval=wald", "--steps=steps.csv"]
    result = lifedist.regress(HOURS, terms="ln(volts)", model="exponential", interval="wald", steps=steps)
    assert result.to_dict() == command("regress", "hours.csv", *flags)


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (HOURS, {"event": FAILED[1:]}, "event has 11 values, but the data have 12"),
        (pd.Series(HOURS), {"event": pd.Series(FAILED)[::-1]}, "the index of event is not that of the data"),
        ({"time": pd.Series(HOURS), "event": pd.Series(FAILED)[::-1]}, {}, "the index of column event"),
        (HOURS, {"event": [7, *FAILED[1:]]}, "position 0, column"),
        ([1, 2, "many"], {}, "position 2, column"),
        ([], {}, "no data"),
        (None, {}, "fit needs data"),
        (5, {}, "not int"),
        ([1j, 2j], {}, "complex"),
        (np.ones((2, 2, 2)), {}, "one dimension"),
        ([[1, 2], [3]], {}, "not a table"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), {}, "several columns"),
        ({"a": HOURS, "b": HOURS}, {"time": 1}, "no column 1"),
        (HOURS, {"skip_rows": 1}, "only for a file"),
        ("@aircon", {"event": FAILED}, "must name one of its columns"),
    ],
)
def test_bad_data_are_refused_with_the_reason(data, keywords, message):
    with pytest.raises(lifedist.Error, match=message):
        lifedist.fit(data, **keywords)
