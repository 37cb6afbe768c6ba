"""The line that each Python script prints for `cargo xtask bench-peers`."""

import time
from collections.abc import Callable, Sequence
from importlib.metadata import version

Answer = Sequence[float]


def report(job: str, peer: str, run: Callable[[], Answer]) -> None:
    """Prints the least time of the calls that fit in a quarter of a second, and of two at least."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < 0.25:
        start = time.perf_counter()
        answer = run()
        times.append(time.perf_counter() - start)
    print(job, f"{peer} {version(peer)}", min(times), *map(float, answer), sep=",", flush=True)
