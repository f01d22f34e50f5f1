"""Progress: a bar on a terminal or in a notebook, or calls to the user's function."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from tqdm import tqdm

Report: TypeAlias = Callable[[str, int, int], object]
Progress: TypeAlias = bool | Report | None

_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
_CLOCK = "{desc}: {elapsed}"


@contextmanager
def reporting(progress: Progress) -> Iterator[Report | None]:
    """The function to call with a task's name, the units done, and their total or 0."""
    if callable(progress):
        yield progress
        return
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    if not progress:
        yield None
        return
    bar = None

    def report(task: str, done: int, total: int) -> None:
        nonlocal bar
        if bar is not None and bar.desc != task:
            bar.close()
            bar = None
        if bar is None:
            form = _BAR if total else _CLOCK
            bar = tqdm(desc=task, total=total, leave=False, miniters=0, bar_format=form)
        bar.update(done - bar.n)

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()
