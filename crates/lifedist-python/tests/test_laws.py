import pickle

import numpy as np
import pytest
from scipy import stats

import lifedist

AS_TEXT = lifedist.define("mine: F = 1 - exp(-(t/scale)^shape)")
PAIRS = [
    (lifedist.Law("weibull", shape=1.5, scale=100), stats.weibull_min(1.5, scale=100)),
    (AS_TEXT(shape=1.5, scale=100), stats.weibull_min(1.5, scale=100)),
    (lifedist.Law("gamma:shape=3,rate=0.05"), stats.gamma(3, scale=20)),
    (lifedist.Model("normal")(50, 30), stats.norm(50, 30)),
]


@pytest.mark.parametrize(("law", "scipys"), PAIRS)
def test_methods_agree_with_scipy(law, scipys):
    ages = np.linspace(-50, 900, 24).reshape(2, 3, 4).T
    shares = np.array([[0, 1e-12, 0.1], [0.5, 0.999, 1]])
    for at, names in [(ages, "pdf logpdf cdf logcdf sf logsf"), (shares, "ppf isf")]:
        for name in names.split():
            ours, theirs = getattr(law, name), getattr(scipys, name)
            np.testing.assert_allclose(ours(at), theirs(at), rtol=1e-9, atol=1e-15, strict=True)
            assert type(ours(0.5)) is float
            assert ours([]).shape == (0,)
    for name in ("mean", "median", "var", "std", "support"):
        assert getattr(law, name)() == pytest.approx(getattr(scipys, name)(), rel=1e-9)
    assert law.moment(3) == pytest.approx(scipys.moment(3), rel=1e-9)
    assert law.hazard(70) == pytest.approx(scipys.pdf(70) / scipys.sf(70))
    assert law.cumulative_hazard(70) == pytest.approx(-scipys.logsf(70))
    assert law.mrl(70) == pytest.approx(scipys.expect(lb=70, conditional=True) - 70, rel=1e-6)
    assert stats.kstest(law.rvs(40_000, random_state=1), scipys.cdf).pvalue > 0.001


@pytest.mark.parametrize("data", ["@kevlar", [0.02, 0.1, 0.15, 0.3, 0.33, 0.5, 0.52, 0.6, 0.8, 0.93]])
def test_arrays_agree_with_the_command_for_every_family(data):
    """Arrays take the SIMD kernel, and `eval` the formulas that the Rust tests hold against mpmath."""
    laws = [fit.law for fit in lifedist.compare(data, models="all", interval="wald").fits if fit.law]
    assert len(laws) > 25
    for law in laws:
        at = [-1, 0, 1, *law.ppf([1e-200, 1e-12, 0.01, 0.5]), *law.isf([1e-3, 1e-12])]
        points = lifedist.eval(law, at=[t for t in at if np.isfinite(t)]).to_frame()
        for ours, column in [(law.logpdf, "ln_pdf"), (law.logsf, "ln_sf"), (law.cdf, "cdf")]:
            np.testing.assert_allclose(ours(points.x), points[column], rtol=1e-9, err_msg=repr(law))


def test_draws_follow_their_seed():
    law = PAIRS[0][0]
    np.testing.assert_array_equal(law.rvs(40_000, random_state=7), lifedist.sample(law, n=40_000, seed=7))
    assert law.rvs((2, 3)).shape == (2, 3)
    assert law.rvs() != law.rvs()
    assert law.rvs(random_state=np.random.default_rng(1)) == law.rvs(random_state=np.random.default_rng(1))


def test_what_would_be_nan_is_an_error():
    law = PAIRS[0][0]
    calls = [
        lambda: law.ppf([0.5, 2]),
        lambda: law.sf(np.nan),
        lambda: law.sf(np.ma.masked_equal([1, 2], 2)),
        lambda: law.sf("soon"),
        lambda: law.rvs(-1),
        lambda: law.rvs(10**15),
        lambda: lifedist.Law("weibull", shape=-1, scale=1),
        lambda: lifedist.Law("weibull", shape=1),
        lambda: lifedist.Model("weibul"),
    ]
    for call in calls:
        with pytest.raises(lifedist.Error):
            call()


def test_a_defined_model_goes_wherever_a_name_does():
    fits = [lifedist.fit("@kevlar", model=model, interval="wald") for model in (AS_TEXT, "weibull")]
    assert fits[0].parameters == pytest.approx(fits[1].parameters, rel=1e-7)
    assert lifedist.eval(fits[0]).mean == pytest.approx(fits[1].law.mean(), rel=1e-7)
    assert "weibull" in lifedist.check(AS_TEXT).same_as
    assert (
        lifedist.fit("@burn-in", model="limited-mine", define=AS_TEXT, interval="wald").law.model
        == "limited-mine"
    )
    assert lifedist.modes("@pumps", model_of={"seal": AS_TEXT}, interval="wald").loglik == pytest.approx(
        lifedist.modes("@pumps", interval="wald").loglik
    )


def test_definitions_call_one_another_and_may_be_replaced():
    other = lifedist.define("other: S = exp(-a*t)")
    pair = lifedist.define("pair: S = mine.S(t, s, 2)^2", define=AS_TEXT)
    ranking = lifedist.compare("@kevlar", models=[other, pair, AS_TEXT], interval="wald")
    assert {fit.law.model for fit in ranking.fits} == {"other", "pair", "mine"}
    assert pickle.loads(pickle.dumps(pair))(s=3).sf(3) == pytest.approx(np.exp(-2))

    again = lifedist.define("other: S = exp(-t/a)")
    rates = [lifedist.fit([1, 2, 3, 6.0], model=model).parameters["a"] for model in (other, again)]
    assert rates == pytest.approx([1 / 3, 3])
    with pytest.raises(lifedist.UsageError, match="two different laws are called other"):
        lifedist.compare("@kevlar", models=[other, again])


def test_a_mistake_in_a_definition_is_pointed_at():
    with pytest.raises(lifedist.DefinitionError) as caught:
        lifedist.define("bad: S = exp(-2t)")
    *_, text, mark = str(caught.value).splitlines()
    assert text[mark.index("^") :].startswith(("2t", "t"))
    assert "*" in str(caught.value)
