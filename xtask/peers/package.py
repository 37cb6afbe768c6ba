"""Times the Python package beside scipy and lifelines, for `cargo xtask bench-peers python`.

Prints two lines a job, the peer's and ours: job, package, seconds, then the answers. Our time includes
reading the estimates and their intervals from the result.
"""

import warnings

import lifedist
import lifelines
import numpy as np
import pandas as pd
from scipy import stats
from timing import Answer, report

RNG = np.random.default_rng(1)
TIMES = 100 * RNG.weibull(1.5, 100)
COVARIATES = ["x0", "x1", "x2"]


def frame_of(rows: int) -> pd.DataFrame:
    """Weibull lives that depend on normal covariates, of which about three in ten are censored."""
    frame = pd.DataFrame(RNG.normal(size=(rows, 3)), columns=COVARIATES)
    lives = 100 * RNG.weibull(1.5, rows) * np.exp(frame.to_numpy() @ [0.3, -0.2, 0.1])
    ends = RNG.exponential(250, rows)
    return frame.assign(time=np.minimum(lives, ends), event=(lives <= ends).astype(int))


FRAME = frame_of(200)


def fit_by_scipy() -> Answer:
    shape, _, scale = stats.weibull_min.fit(TIMES, floc=0)
    return shape, scale


def fit_by_lifedist() -> Answer:
    fit = lifedist.fit(TIMES, model="weibull", interval="wald")
    assert fit.intervals
    return fit.parameters["shape"], fit.parameters["scale"]


def regress_by_lifelines() -> Answer:
    slopes = lifelines.WeibullAFTFitter().fit(FRAME, "time", "event").params_["lambda_"]
    return [slopes[name] for name in COVARIATES]


def regress_by_lifedist() -> Answer:
    fit = lifedist.regress(FRAME, terms="x0 + x1 + x2")
    return [slope["estimate"] for slope in fit.coefficients if slope["term"] in COVARIATES]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    report("0", "scipy", fit_by_scipy)
    report("0", "lifedist", fit_by_lifedist)
    report("1", "lifelines", regress_by_lifelines)
    report("1", "lifedist", regress_by_lifedist)
