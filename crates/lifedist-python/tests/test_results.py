import pickle
import xml.etree.ElementTree as ET
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import lifedist

STORED = Path(__file__).parent / "stored"


def test_fields_are_attributes():
    times = [2.0, 3.0, 7.0]
    fit = lifedist.fit(times, model="exponential", interval="wald", at=4)
    assert fit.parameters["rate"] == fit.parameters.rate == fit.law.parameters["rate"] == pytest.approx(0.25)
    assert fit.loglik == pytest.approx(3 * np.log(0.25) - 3)
    assert fit.reliabilities[0].estimate == pytest.approx(np.exp(-1))
    assert {"loglik", "to_frame"} <= set(dir(fit))
    with pytest.raises(AttributeError, match="it has .*loglik"):
        _ = fit.log_likelihood
    assert fit.to_frame().set_index("quantity").loc["mean life", "estimate"] == pytest.approx(4)


def test_a_table_keeps_infinite_bounds_and_names_as_they_are():
    frame = lifedist.describe([1, 2, 3, 4], group_by=["=a", "=a", "<b>", "<b>"])
    assert set(frame.to_frame().group) == {"=a", "<b>"}
    assert "<table>" in frame._repr_html_()
    assert "<b>" not in frame._repr_html_()
    assert lifedist.eval("exponential:rate=1", at=0).to_frame().ln_cdf[0] == -np.inf


def test_a_regression_predicts_without_its_data():
    keywords = {
        "terms": ["arrhenius(celsius)"],
        "interval": "wald",
        "level": 0.8,
        "bound": "lower",
        "life": [0.1, 0.5],
    }
    direct = lifedist.regress("@motorettes", use={"celsius": 130}, **keywords)
    stored = pickle.loads(pickle.dumps(lifedist.regress("@motorettes", **keywords)))
    later = stored.predict(use={"celsius": [140, 150]}).predict(use={"celsius": 130})
    assert later.predictions[0].lives[0] == pytest.approx(direct.predictions[0].lives[0])
    assert later.law.ppf(0.1) == pytest.approx(direct.predictions[0].lives[0].estimate)


def test_a_long_result_is_shown_in_part():
    rows = lifedist.read(np.arange(1, 5000) + 0.5)
    assert max(len(repr(rows).splitlines()), rows._repr_html_().count("<tr>")) < 300
    assert len(rows.to_frame()) == 4999


def test_saved_files_open_in_the_command(command):
    fit = lifedist.fit("@kevlar", interval="wald")
    fit.save("fit.json")
    assert command("eval", "fit.json")["parameters"] == fit.parameters
    assert lifedist.Law(Path("fit.json")) == lifedist.Law(fit.law.to_dict()) == fit.law
    draws = lifedist.sample(fit, n=30, censor_at=2, output="draws.csv")
    assert command("read", "draws.csv") == lifedist.read(draws).to_dict()
    with pytest.raises(lifedist.UsageError, match="is the input file"):
        lifedist.merge(["fit.json"], output="fit.json")


def test_a_probability_plot_has_benards_ranks_and_a_straight_line():
    times = [10, 20, 40, 80, 160]
    picture = lifedist.plot(times, no_band=True)
    points, line = (next(part for part in picture.series if part.mark == mark) for mark in ("points", "line"))
    ranks = (np.arange(1, 6) - 0.3) / 5.4
    np.testing.assert_allclose(
        [points.x, points.probability, points.y], [times, ranks, np.log(-np.log1p(-ranks))]
    )
    np.testing.assert_allclose(line.probability, lifedist.fit(times).law.cdf(line.x))
    assert ET.fromstring(picture._repr_svg_()).tag.endswith("svg")
    assert picture.to_png().startswith(b"\x89PNG")
    with pytest.raises(lifedist.UsageError, match=r"\.svg or \.png"):
        picture.save("plot.jpg")


@pytest.mark.parametrize(
    ("data", "keywords"),
    [
        ("@kevlar", {"kind": "density"}),
        ("@remission", {"kind": "survival", "group_by": "treatment"}),
        ("@motorettes", {"kind": "life-stress", "terms": "arrhenius(celsius)", "use": "celsius=130"}),
        ("@boeing", {}),
    ],
)
def test_matplotlib_gets_every_series(data, keywords):
    picture = lifedist.plot(data, **keywords)
    figure, axes = plt.subplots()
    picture.draw(axes)
    figure.canvas.draw()
    assert len(axes.lines) + len(axes.patches) == len(picture.series) > 1
    assert all(np.isfinite(part.y).sum() > 0 for part in picture.series)
    assert axes.get_xlim() == pytest.approx(picture._axes[0].limits)
    plt.close(figure)


def test_pickles_of_format_1_open():
    """The file is this package's own output, so it shows compatibility and not correctness."""
    model, law, fit, regression, picture, shards = pickle.loads((STORED / "format-1.pickle").read_bytes())
    assert model(lambda_=0.5, beta=2) == law
    assert law.hazard(1) == pytest.approx(np.e)
    assert fit.law.mean() == fit.mean_life.estimate == pytest.approx(4)
    assert regression.predict(use={"x": 1}).law.mean() == pytest.approx(20)
    assert list(next(part.x for part in picture.series if part.mark == "points")) == [2, 3, 7]
    assert lifedist.merge(shards).replicates == 4


def test_a_pickle_from_a_later_release_is_refused():
    for value in (lifedist.plan(reliability=0.9), lifedist.Model("weibull")):
        with pytest.raises(lifedist.Error, match="later release"):
            value.__setstate__({**value.__getstate__(), "format": 99})
    law = lifedist.Law("exponential", rate=1)
    with pytest.raises(lifedist.Error, match="99"):
        lifedist.Law({**law.to_dict(), "format": 99})
