"""Each kind of record goes through each command with each kind of law, or is refused with the reason."""

import numpy as np
import pandas as pd
import pytest

import lifedist

RNG = np.random.default_rng(3)
X = RNG.choice([1.0, 2, 3], 60)
LIFE, END = 100 * RNG.weibull(1.6, 60) * np.exp(-0.3 * X), RNG.uniform(30, 150, 60)
TIME, FAILED, MODE = np.minimum(LIFE, END), LIFE <= END, RNG.choice(["seal", "gear"], 60)
AS_OF = pd.Timestamp("2020-06-01")
INSTALLED = AS_OF - pd.to_timedelta(np.ceil(END), "D")
INSPECTED = np.floor(TIME / 15) * 15
OTHERS = {"x": X, "mode": np.where(FAILED, MODE, "")}

RECORDS = {
    "late entries": ({"time": TIME, "event": FAILED, "entry": TIME / 4, **OTHERS}, {}),
    "intervals": ({"lower": INSPECTED + 1, "upper": np.where(FAILED, INSPECTED + 16, np.nan), **OTHERS}, {}),
    "dates": ({"installed": INSTALLED, "failed": (INSTALLED + pd.to_timedelta(np.ceil(LIFE), "D")).where(FAILED), **OTHERS}, {"as_of": AS_OF}),
    "right truncation": ({"time": LIFE, "truncation": LIFE + END, "x": X, "mode": MODE}, {}),
    "nevada": (dict(lifedist.data("returns").to_frame().items()), {}),
}  # fmt: skip
# A command, the column that it needs, its keywords, and a figure of its result.
JOBS = {
    "fit": ("", {"interval": "calibrated", "bootstrap": 99}, lambda result: result.lives[0].estimate),
    "regress": ("x", {"terms": "x", "use": {"x": 1}, "interval": "profile"}, lambda result: result.predictions[0].lives[0].lower),
    "modes": ("mode", {"interval": "wald"}, lambda result: result.system.lives[0].lower),
    "forecast": ("", {"bootstrap": 49, "renew": True}, lambda result: result.horizons[-1].expected),
}  # fmt: skip
REFUSED = {
    ("right truncation", "modes"): "right-truncated",
    ("right truncation", "forecast"): "hold no running unit",
    ("nevada", "regress"): 'no column "x"',
    ("nevada", "modes"): "modes of failure",
}
AS_TEXT = lifedist.define("mine: F = 1 - exp(-(t/s)^k)")


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("records", RECORDS)
def test_a_defined_and_a_limited_law_agree_with_the_built_in_one(records, job):
    (columns, reading), (needed, keywords, figure) = RECORDS[records], JOBS[job]
    data = {name: values for name, values in columns.items() if name == needed or name not in OTHERS}

    def run(model, **more):
        return getattr(lifedist, job)(data, model=model, **reading, **keywords, **more)

    if (records, job) in REFUSED:
        with pytest.raises(lifedist.DataError, match=REFUSED[records, job]):
            run(AS_TEXT)
        return
    expected = pytest.approx(figure(run("weibull")), rel=1e-4)
    assert figure(run(AS_TEXT)) == expected
    assert figure(run("limited-weibull", fix={"fraction": 1 - 1e-9})) == expected
