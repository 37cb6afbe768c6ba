"""Times polars reading, on two threads, the file that `cargo xtask bench-peers` wrote.

Prints the job, the peer, the least seconds of three readings, and the units and failures.
"""

import os
import sys
import time
from pathlib import Path


def main() -> None:
    # polars sizes its pool of threads when it is imported.
    os.environ["POLARS_MAX_THREADS"] = "2"
    import polars

    times: list[float] = []
    for _ in range(3):
        start = time.perf_counter()
        frame = polars.read_csv(Path(sys.argv[1]) / "rows.csv")
        times.append(time.perf_counter() - start)
        counts = frame.height, frame["event"].sum()
        del frame
    print(0, f"polars {polars.__version__}", min(times), *counts, sep=",")


if __name__ == "__main__":
    main()
