"""Times scipy, surpyval and reliability on the data that `cargo xtask bench-peers` wrote.

Prints one line a job and peer: job, peer, seconds, then the answers. A "quick" run leaves out
the jobs in which these peers are far behind R.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import surpyval
from numpy.typing import NDArray
from reliability import Fitters
from scipy import optimize, stats
from timing import Answer, report

Array = NDArray[np.float64]
QUIET = {"print_results": False, "show_probability_plot": False}


def weibull_by_scipy(t: Array, event: Array) -> Answer:
    data = t if event.all() else stats.CensoredData.right_censored(t, event == 0)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def weibull_by_surpyval(t: Array, event: Array) -> Answer:
    fit = surpyval.Weibull.fit(x=t, c=1 - event)
    return fit.beta, fit.alpha


def weibull_by_reliability(t: Array, event: Array) -> Answer:
    fit = Fitters.Fit_Weibull_2P(failures=t[event == 1], right_censored=t[event == 0], **QUIET)
    return fit.beta, fit.alpha


def mixture_by_surpyval(t: Array) -> Answer:
    mixture = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
    mixture.fit(x=t)
    (scale1, shape1), (scale2, shape2) = mixture.params
    return mixture.w[0], shape1, scale1, shape2, scale2


def mixture_by_reliability(t: Array) -> Answer:
    fit = Fitters.Fit_Weibull_Mixture(failures=t, **QUIET)
    return fit.proportion_1, fit.beta_1, fit.alpha_1, fit.beta_2, fit.alpha_2


def bootstrap_by_scipy(t: Array) -> Answer:
    result = stats.goodness_of_fit(
        stats.weibull_min, t, known_params={"loc": 0}, statistic="ad", n_mc_samples=999, rng=1
    )
    return result.statistic, result.pvalue


def uge_likelihood(z: Array, y: Array, total: float) -> tuple[float, Array]:
    """Minus the mean log-likelihood of the odds, with its gradient in the log parameters."""
    alpha, rate = np.exp(z)
    cdf = -np.expm1(-rate * y)
    logs, n = np.log(cdf).sum(), y.size
    slope = n - rate * total + (alpha - 1) * rate * ((y / cdf).sum() - total)
    value = n * z.sum() - rate * total + (alpha - 1) * logs
    return -value / n, -np.array([n + alpha * logs, slope]) / n


def uge_objective(z: Array, method: str, t: Array, y: Array, middle: Array) -> float:
    """Each objective, up to a constant. The times are sorted."""
    alpha, rate = np.exp(z)
    if method == "percentile":
        w = -np.log1p(-((np.arange(1, t.size + 1) / (t.size + 1)) ** (1 / alpha)))
        return float(((t - w / (rate + w)) ** 2).sum())
    ln_cdf = alpha * np.log1p(-np.exp(-rate * y))
    if method == "ad":
        return float(-2 * (middle @ ln_cdf + (1 - middle) @ np.log(-np.expm1(ln_cdf))))
    cdf = np.exp(ln_cdf)
    if method == "mps":
        return float(-np.log(np.diff(cdf, prepend=0, append=1)).mean())
    if method == "cvm":
        return float(((cdf - middle) ** 2).sum())
    if method == "rad":
        return float(-2 * (cdf.sum() + (1 - middle) @ np.log1p(-cdf)))
    if method == "lad":
        return float(2 * (cdf.sum() - middle @ ln_cdf))
    return float(np.abs(cdf - middle).max())


def simplex_search(start: Array) -> dict[str, object]:
    """The default simplex is tiny at a coordinate of 0, and stalls at the corners of `ks`."""
    corners = start + 0.3 * np.eye(3, 2)
    return {"method": "Nelder-Mead", "options": {"initial_simplex": corners}}


def uge_by_scipy(method: str, samples: Array) -> Answer:
    answers: list[float] = []
    for sample in samples:
        t = sample if method == "mle" else np.sort(sample)
        y = t / (1 - t)
        start = np.array([0, -np.log(y.mean())])
        if method == "mle":
            best = optimize.minimize(uge_likelihood, start, (y, y.sum()), "BFGS", jac=True)
        else:
            middle = (np.arange(t.size) + 0.5) / t.size
            search = simplex_search(start) if method == "ks" else {"method": "BFGS"}
            best = optimize.minimize(uge_objective, start, (method, t, y, middle), **search)
        answers.extend(np.exp(best.x))
    return answers


def defined_likelihood(z: Array, ln_t: Array) -> float:
    """Minus the mean log-likelihood of the exponentiated Weibull law, up to a constant."""
    shape, power = np.exp(z[1:])
    ln_h = shape * (ln_t - z[0])
    h = np.exp(ln_h)
    return float(-z[1] - z[2] - (ln_h - h + (power - 1) * np.log(-np.expm1(-h))).sum() / h.size)


def defined_by_scipy(t: Array) -> Answer:
    """It starts at the true law. Whoever defines a law writes no gradient, so scipy differences."""
    best = optimize.minimize(defined_likelihood, np.log([10, 1.5, 1.5]), (np.log(t),), "BFGS")
    return list(np.exp(best.x))


def main() -> None:
    for line in (Path(sys.argv[1]) / "jobs.csv").read_text().splitlines():
        job, kind, method, samples = line.split(",")
        t, event = np.fromfile(Path(sys.argv[1]) / job).reshape(2, -1)
        if sys.argv[2] == "quick" and kind == "weibull":
            continue
        if kind == "weibull":
            report(job, "scipy", partial(weibull_by_scipy, t, event))
            report(job, "surpyval", partial(weibull_by_surpyval, t, event))
            report(job, "reliability", partial(weibull_by_reliability, t, event))
        elif kind == "weibull-mixture":
            report(job, "surpyval", partial(mixture_by_surpyval, t))
            report(job, "reliability", partial(mixture_by_reliability, t))
        elif kind == "bootstrap":
            report(job, "scipy", partial(bootstrap_by_scipy, t))
        elif kind == "defined":
            report(job, "scipy", partial(defined_by_scipy, t))
        elif kind == "uge":
            report(job, "scipy", partial(uge_by_scipy, method, t.reshape(int(samples), -1)))


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
