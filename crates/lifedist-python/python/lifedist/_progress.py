"""Waiting for long work: its progress is shown, and Ctrl-C stops it."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import TypeAlias

from . import _native
from ._errors import KeywordError

Progress: TypeAlias = bool | Callable[[int, int], object] | None

# How often the waiting thread comes back to Python, which then acts on any signal.
TICK_MILLISECONDS = 50
# Work that is over sooner shows nothing unasked.
_QUIET_SECONDS = 1.0


class Watcher:
    """Reports the steps that are done, to a function or in one line of standard error."""

    def __init__(self, command: str, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise KeywordError(
                "progress must be True, False, or a function of the steps done and their total"
            )
        self.command, self.progress, self.started, self.line = command, progress, time.monotonic(), ""

    def report(self, done: int, total: int) -> None:
        """Take note that `done` of `total` steps are done. Both are 0 if the work does not count them."""
        if callable(self.progress):
            self.progress(done, total)
            return
        seconds = time.monotonic() - self.started
        if self.progress or (self.progress is None and seconds > _QUIET_SECONDS and _has_audience()):
            share = f"{100 * done // total}%, " if total else ""
            self._show(f"lifedist {self.command}: {share}{seconds:.0f} s")

    def close(self) -> None:
        """Clear the line."""
        self._show("")

    def _show(self, line: str) -> None:
        if line != self.line and sys.stderr is not None:
            sys.stderr.write(f"\r{line:{len(self.line) or 1}}" + ("" if line else "\r"))
            sys.stderr.flush()
            self.line = line


def _has_audience() -> bool:
    # A notebook's stream is no terminal, but it redraws a line as one does.
    return sys.stderr is not None and (
        sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
    )


def wait_for(job: _native.Job, watcher: Watcher) -> _native.Outcome:
    """Return the outcome of a job. Any exception on the way, such as that of Ctrl-C, stops its threads."""
    try:
        while (outcome := job.wait(TICK_MILLISECONDS)) is None:
            watcher.report(*job.progress())
        if job.progress()[1]:
            watcher.report(*job.progress())
        return outcome
    finally:
        job.stop()
        watcher.close()
