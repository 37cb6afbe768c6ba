"""Each function gives the JSON of its command, from a path and from a frame."""

import pickle
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import lifedist
from lifedist._flags import FLAGS

CHEN = "chen: S = exp(lambda*(1 - exp(t^beta)))"
WEIBULL = lifedist.Law("weibull", shape=2, scale=100)

# A command line, and the same as keywords. Its second word is the function's first argument.
CASES = [
    ("fit @bearing-cage --life 0.01,0.1 --at 2000", {"life": [0.01, 0.1], "at": 2000}),
    ("fit @aircon --method cvm --fix shape=1 --bootstrap 99 --seed 7", {"method": "cvm", "fix": {"shape": 1}, "bootstrap": 99, "seed": 7}),
    ("fit @remission --group-by treatment --interval wald", {"group_by": "treatment", "interval": "wald"}),
    ("fit @returns --ship-age 1 --interval wald", {"ship_age": 1, "interval": "wald"}),
    ("fit @property-values --model lognormal", {"model": "lognormal"}),
    (f"compare @kevlar --define '{CHEN}' --models chen,weibull --interval wald", {"models": [lifedist.define(CHEN), "weibull"], "interval": "wald"}),
    (f"compare @kevlar --define '{CHEN}' --interval wald", {"define": CHEN, "interval": "wald"}),
    ("test @glass-fuller --divide-by 100 --model uge --classes 7 --working", {"divide_by": 100, "model": "uge", "classes": 7, "working": True}),
    ("regress @motorettes --terms arrhenius(celsius) --use celsius=130 --use celsius=140 --interval wald", {"terms": "arrhenius(celsius)", "use": [{"celsius": 130}, {"celsius": 140}], "interval": "wald"}),
    ("regress @insulating-fluid --terms ln(kv) --on shape=ln(kv) --interval wald", {"terms": "ln(kv)", "on": {"shape": "ln(kv)"}, "interval": "wald"}),
    ("regress @remission --terms treatment --form cox", {"terms": "treatment", "form": "cox"}),
    ("plot @aircon --kind survival --title T -o out.svg", {"kind": "survival", "title": "T", "output": "out.svg"}),
    ("plot @aircon --interval wald -o out.png", {"interval": "wald", "output": Path("out.png")}),
    ("report @boeing --window 100 --replicates 99 -o out.html", {"window": 100, "replicates": 99, "output": "out.html"}),
    ("modes @pumps --model-of seal=lognormal --interval wald", {"model_of": {"seal": "lognormal"}, "interval": "wald"}),
    ("weibayes @redesign --shape 2 --level 0.9", {"shape": 2, "level": 0.9}),
    ("plan --reliability 0.9 --at 100 --fix shape=2 --units 5", {"reliability": 0.9, "at": 100, "fix": {"shape": 2}, "units": 5}),
    ("forecast @bearing-cage --horizons 100,300 --bootstrap 99", {"horizons": (100, 300), "bootstrap": 99}),
    ("describe @remission --group-by treatment --at 10", {"group_by": "treatment", "at": [10]}),
    ("read @bearing-cage", {}),
    ("eval weibull:shape=2,scale=100 --at -1,50 --costs 1,10 --k-out-of-n 2/3", {"at": [-1, 50], "costs": (1, 10), "k_out_of_n": (2, 3)}),
    ("sample weibull:shape=2,scale=100 -n 5 --censor-at 80", {"n": 5, "censor_at": 80}),
    ("stress-strength --strength weibull:shape=2,scale=100 --stress exponential:rate=1", {"strength": WEIBULL, "stress": "exponential:rate=1"}),
    ("process @boeing --replicates 99 --mcf", {"replicates": 99, "mcf": True}),
    ("study weibull:shape=2,scale=100 -n 20,30 --methods mle,cvm --replicates 20", {"n": [20, 30], "methods": ["mle", "cvm"], "replicates": 20}),
    ("study weibull:shape=2,scale=100 -n 20 --replicates 20 --shard 1/2", {"n": 20, "replicates": 20, "shard": (1, 2)}),
    ("check 'S = exp(-((t/alpha)^c)^beta)'", {}),
    ("models", {}),
    ("data", {}),
    ("data kevlar", {}),
]  # fmt: skip


def test_every_command_is_a_function_with_a_case():
    assert all(callable(getattr(lifedist, name.replace("-", "_"))) for name in FLAGS)
    assert set(FLAGS) - {line.split()[0] for line, _ in CASES} == {"merge", "completions"}


@pytest.mark.parametrize(("line", "keywords"), CASES, ids=[line[:30] for line, _ in CASES])
def test_to_dict_is_the_json_of_the_command(command, line, keywords):
    name, *words = shlex.split(line)
    function, expected = getattr(lifedist, name.replace("-", "_")), command(name, *words)
    first = [word for word in words[:1] if not word.startswith("-")]
    result = function(*first, **keywords)
    for copy in (result, pickle.loads(pickle.dumps(result))):
        assert copy.to_dict() == expected
        assert {field: copy[field] for field in expected} == expected
        assert repr(copy) == repr(result) != ""
        assert "--" not in repr(copy)
        assert copy._repr_html_() == result._repr_html_() != ""
        assert copy.to_frame().equals(result.to_frame())
        assert copy.to_frame("polars").shape == result.to_frame().shape
        assert len(copy.to_frame()) > 0 or "shard" in keywords
    if first and first[0].startswith("@"):
        for library in ("pandas", "polars"):
            assert function(lifedist.data(first[0]).to_frame(library), **keywords).to_dict() == expected
    if first and first[0].startswith("weibull:"):
        assert function(WEIBULL, **keywords).to_dict() == expected


def test_merge_takes_results_and_files_as_the_command_does(command):
    parts = [lifedist.study(WEIBULL, n=20, replicates=30, shard=(i, 2), output=f"{i}.json") for i in (1, 2)]
    expected = command("merge", "1.json", "2.json")
    assert lifedist.merge(parts).to_dict() == lifedist.merge([parts[1], Path("1.json")]).to_dict() == expected
    with pytest.raises(lifedist.DataError, match="missing"):
        lifedist.merge(parts[:1])


def test_the_module_is_the_command():
    def run(*words):
        return subprocess.run(
            [sys.executable, "-m", "lifedist", *words], capture_output=True, text=True, check=False
        )

    assert run("completions", "bash").stdout == lifedist.completions("bash")
    assert "--rank-by" in lifedist.completions("bash")
    assert [run(*words).returncode for words in (["--help"], ["fit", "absent.csv"], ["fit", "--wrong"])] == [
        0,
        1,
        2,
    ]


def test_it_needs_only_numpy():
    script = """if True:
        import pickle, sys
        before = set(sys.modules)
        import lifedist
        fit = pickle.loads(pickle.dumps(lifedist.fit([1, 2, 4], event=[1, 1, 0])))
        repr(fit), fit.law.sf([1, 2]), lifedist.plot([1, 2, 4]).series
        print(*sorted({name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names))
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert [name for name in done.stdout.split() if not name.startswith("_")] == ["lifedist", "numpy"]
