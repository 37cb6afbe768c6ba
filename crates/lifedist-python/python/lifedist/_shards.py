"""A study whose shards run on an executor."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import FIRST_EXCEPTION, Executor, wait
from typing import Any

from ._calls import Call, law_of
from ._errors import UsageError
from ._laws import models_of
from ._progress import TICK_MILLISECONDS, Watcher
from ._results import Shard

# Enough that a lost worker costs little, and that fast workers take more than slow ones.
USUAL_SHARDS = 32


def run_shard(law: Any, keywords: Mapping[str, Any]) -> str:
    """Return one shard in its stored format. This is what a worker runs."""
    return Shard._of(Call("study", keywords).with_law(law)).to_json()


def run_shards(executor: Executor, count: int, law: Any, keywords: Mapping[str, Any]) -> list[str]:
    """Return every shard of a study. The first error, or Ctrl-C, cancels those that have not begun."""
    if keywords.get("shard") is not None:
        raise UsageError("give either shard, to run one part, or executor, to run them all")
    if not hasattr(count, "__index__") or count < 1:
        raise UsageError("shards must be a whole number from 1")
    if not hasattr(executor, "submit"):
        raise UsageError("executor must be one of concurrent.futures")
    models = models_of(keywords.get("define"))
    shared = {**keywords, "output": None, "progress": False, "define": models}
    # A worker may be on another machine, so a law in a file is read here.
    law = law_of(law, models)
    # A client of Dask has futures of its own kind.
    executor = executor.get_executor() if hasattr(executor, "get_executor") else executor
    watcher = Watcher("study", keywords.get("progress"))
    futures = [executor.submit(run_shard, law, {**shared, "shard": (i + 1, count)}) for i in range(count)]
    try:
        waiting = set(futures)
        while waiting:
            done, waiting = wait(waiting, TICK_MILLISECONDS / 1000, FIRST_EXCEPTION)
            for future in done:
                future.result()
            watcher.report(count - len(waiting), count)
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()
        watcher.close()
