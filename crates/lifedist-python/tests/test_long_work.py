"""Threads, signals, forks and executors. Time limits here only keep a failure from hanging."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import lifedist
from lifedist import _native
from lifedist._errors import translated

LAW = lifedist.Law("weibull", shape=2, scale=100)
CHEN = lifedist.define("chen: S = exp(lambda*(1 - exp(t^beta)))")
PATIENCE = 120
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it forks, or counts threads in /proc")


def study(**keywords):
    return lifedist.study(LAW, n=[20, 50], methods=["mle", "ad"], replicates=4000, **keywords).to_dict()


def test_python_runs_and_hears_of_progress_during_the_work():
    heard = []

    class Enough(Exception):
        pass

    def listen(done, total):
        heard.append((done, total))
        if len({done for done, _ in heard if total}) > 2:
            raise Enough

    with pytest.raises(Enough):
        lifedist.study(LAW, n=1000, replicates=10**6, progress=listen)
    assert heard == sorted(heard)
    assert 0 < heard[-1][0] < heard[-1][1] == 10**6


def test_other_threads_run_during_the_work():
    """The work would take minutes, and only the other thread can end it."""
    has_begun, has_run = threading.Event(), threading.Event()
    threading.Thread(target=lambda: has_begun.wait() and has_run.set(), daemon=True).start()

    def listen(done, total):
        has_begun.set()
        if has_run.is_set():
            raise InterruptedError

    with pytest.raises(InterruptedError):
        lifedist.study(LAW, n=10**4, replicates=10**6, progress=listen)


def test_a_line_of_progress_is_shown_and_cleared(capsys):
    lifedist.study(LAW, n=1000, replicates=2000, progress=True)
    shown = capsys.readouterr().err
    assert "lifedist study: 100%" in shown
    assert shown.endswith(" \r")


@on_linux
@pytest.mark.parametrize(
    "call",
    [
        "lifedist.study('gamma:shape=2,rate=1', n=10**4, replicates=10**6, progress=begun)",
        "lifedist.test('@kevlar', bootstrap=10**7, model='weibull-mixture', progress=begun)",
        "lifedist.compare(lifedist.Law('gamma:shape=2,rate=1').rvs(10**6), models='all', progress=begun)",
    ],
)
def test_ctrl_c_ends_the_work_and_its_threads(call):
    script = f"""if True:
        import os, signal, time, lifedist
        signal.signal(signal.SIGINT, signal.default_int_handler)
        lifedist.plot('@kevlar', no_band=True, output='a.svg')
        def threads():
            return sum('lifedist' in open(f'/proc/self/task/{{task}}/comm').read() for task in os.listdir('/proc/self/task'))
        def begun(done, total):
            print(threads(), flush=True)
        try:
            {call}
        except KeyboardInterrupt:
            while True:
                try:
                    if not threads():
                        break
                except OSError:
                    pass
                time.sleep(0.05)
            print('then', lifedist.plan(reliability=0.9, level=0.9).units)
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert int(child.stdout.readline()) > 0
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE)[0].endswith("then 22\n")
        finally:
            child.kill()


@pytest.mark.skipif(not hasattr(_native.Job, "_panicking"), reason="a release build has no way to panic")
def test_a_panic_is_an_exception():
    with pytest.raises(lifedist.InternalError, match="a fault"), translated():
        _native.Job._panicking().wait(1000 * PATIENCE)
    assert lifedist.plan(reliability=0.9, level=0.9).units == 22


def short_and_long(_):
    return lifedist.fit("@kevlar", model=CHEN, interval="wald").law, lifedist.fit([1, 2, 4]).loglik, study()


@on_linux
def test_a_forked_process_works():
    expected = short_and_long(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(short_and_long, range(2)).get(PATIENCE) == [expected] * 2


def test_threads_change_no_result():
    with ThreadPoolExecutor(3) as executor:
        assert list(executor.map(lambda threads: study(threads=threads), [1, 2, 5])) == [study()] * 3


def test_shards_on_an_executor_give_the_result_of_one_run():
    keywords = {"n": 20, "replicates": 10, "fit": CHEN}
    law = CHEN(lambda_=0.5, beta=0.8)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert study(executor=executor, shards=3) == study()
        assert (
            lifedist.study(law, executor=executor, **keywords).to_dict()
            == lifedist.study(law, **keywords).to_dict()
        )
        with pytest.raises(lifedist.UsageError, match="for n"):
            lifedist.study(LAW, n=0, executor=executor)


def die_in_the_third_shard(mark):
    """Makes this worker kill itself while it runs a shard, unless another has already done so."""
    run, calls = lifedist.Shard._of.__func__, []

    def run_or_die(cls, call):
        calls.append(call)
        if len(calls) == 3 and not os.path.exists(mark):
            Path(mark).touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return run(cls, call)

    lifedist.Shard._of = classmethod(run_or_die)


@on_linux
def test_a_dask_cluster_outlives_a_killed_worker(tmp_path):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(processes=True, **options) as cluster, Client(cluster) as client:
        client.upload_file(__file__)
        client.run(die_in_the_third_shard, str(tmp_path / "killed"))
        assert study(executor=client.get_executor(), shards=16) == study()
    assert (tmp_path / "killed").exists()
