"""From the rounds of both sides to figures, and to the queries where we are later."""

import math
import shlex
from collections.abc import Iterator
from statistics import fmean, median
from typing import Any

from common import Round, Row, Seconds
from tasks import Task

TOLERANCE_S = 60
LATER_COLUMNS = ("task", "peer", "id", "peer_s", "wayweave_s", "later_s", "arguments")

Record = dict[str, Any]


def best_round(rounds: list[Round], keep: list[int]) -> Record:
    """Figures of the round with the lowest mean over the timings in `keep`."""
    samples = [sorted(r.ms[i] for i in keep if not math.isnan(r.ms[i])) for r in rounds]
    answers = rounds[0].seconds
    figures: Record = {"found": fmean(s is not None for s in answers)}
    if all(samples):
        best = min(samples, key=fmean)
        figures["mean"] = fmean(best)
        if len(rounds[0].ms) == len(answers):  # a matrix has no distribution
            figures["median"] = median(best)
            figures["p99"] = best[math.ceil(len(best) * 0.99) - 1]
    overheads = [r.overhead_ms for r in rounds if r.overhead_ms is not None]
    return figures | ({"overhead": min(overheads)} if overheads else {})


def arrivals(ours: list[Seconds], theirs: list[Seconds]) -> Record:
    """Of the peer's journeys, the shares where wayweave is later and earlier."""
    gaps = [
        math.inf if mine is None else mine - other
        for mine, other in zip(ours, theirs, strict=True)
        if other is not None
    ]
    if not gaps:
        return {}
    return {
        "later": fmean(gap > TOLERANCE_S for gap in gaps),
        "earlier": fmean(gap < -TOLERANCE_S for gap in gaps),
    }


def later_queries(
    task: Task, queries: list[Row], ours: Round, theirs: Round
) -> Iterator[Row]:
    """Each with the arguments that make `wayweave plan` show our journey."""
    for query, mine, other in zip(queries, ours.seconds, theirs.seconds, strict=True):
        if other is None or (mine is not None and mine - other <= TOLERANCE_S):
            continue
        ends = {
            f"--{end}": query.get(end) or f"{query[f'{end}_lat']},{query[f'{end}_lon']}"
            for end in ("from", "to")
        }
        options = (
            ends | {"--depart": query["depart"], "-t": task.template} | task.options
        )
        yield {
            "task": task.name,
            "peer": task.peer,
            "id": query["id"],
            "peer_s": f"{other:.0f}",
            "wayweave_s": "" if mine is None else f"{mine:.0f}",
            "later_s": "" if mine is None else f"{mine - other:.0f}",
            "arguments": shlex.join(word for pair in options.items() for word in pair),
        }


def record(task: str, peer: str, unit: str, theirs: Record, ours: Record) -> Record:
    both = [key for key in ("mean", "median") if ours.get(key) and key in theirs]
    ratio = {key: theirs[key] / ours[key] for key in both}
    head = {"task": task, "peer": peer, "unit": unit}
    return head | {"theirs": theirs, "wayweave": ours, "better_by": ratio}
