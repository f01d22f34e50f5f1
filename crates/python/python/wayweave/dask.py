"""Matrices and access across a Dask cluster, written as a folder of Parquet parts."""

import hashlib
import json
import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Unpack

import pandas as pd

try:
    import distributed
    import pyarrow as _  # noqa: F401

    from ._cluster import Job, compute, connected
    from ._parts import Folder
except ImportError as error:
    raise ImportError(f'{error}\n  wayweave.dask needs: pip install "wayweave[dask]"') from error

from . import _graph, _native
from ._errors import invalid, warn
from ._parameters import Options, Pairs, Time, pairs
from ._points import Points, PointsLike, access_ends, matrix_ends, natives
from ._progress import Progress
from ._results import access_frame, matrix_frame

__all__ = ["access", "matrix"]

# A part of a matrix has about so many pairs, which bounds a task's memory, and at most so many
# origins.
_PAIRS_PER_PART = 4_000_000
_MOST_ORIGINS = 256
# The search takes origins side by side, so a smaller part would waste most of its work.
_LEAST_ORIGINS = 16
# Each part prepares all the destinations anew, so a part of access has an origin for so many.
_DESTINATIONS_PER_ORIGIN = 16
_TIMES = ("depart", "arrive")


def matrix(
    graph: _graph.Graph | _graph.Path,
    origins: PointsLike,
    destinations: PointsLike | None = None,
    *,
    depart: Time | None = None,
    arrive: Time | None = None,
    output: _graph.Path,
    client: distributed.Client | None = None,
    window: int | None = None,
    percentiles: int | Iterable[int] | None = None,
    breakdown: bool = False,
    id_column: Hashable | None = None,
    origins_per_part: int | None = None,
    storage_options: Mapping[str, Any] | None = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> list[str]:
    """Writes the table of `Graph.matrix` to the folder `output`, and gives the paths of its parts.

    `graph` is a Graph or a snapshot's path on this machine. `output` is a path or an fsspec URL
    that every worker sees. A rerun computes only the missing parts. With no `client`, it uses
    Dask's current one, or else a local cluster. With `arrive`, the search starts from the
    destinations, so it is they that are shared out among the parts.
    """
    if depart is None and arrive is None:
        raise invalid("depart", "it is missing", "give depart or arrive, which a rerun must repeat")
    native, (starts, ends) = _opened(graph), matrix_ends(origins, destinations, id_column)
    request = {
        "depart": depart,
        "arrive": arrive,
        "window": window,
        "percentiles": percentiles,
        "breakdown": breakdown,
    }
    query = (*natives(starts, ends), pairs(request), pairs(options))
    split, whole = (starts, ends) if arrive is None else (ends, starts)
    table = _Table(whole, json.loads(native.describe_matrix(query)), *query[2:])
    batches = _PAIRS_PER_PART // max(len(whole), 1) // _LEAST_ORIGINS
    usual = min(max(batches, 1) * _LEAST_ORIGINS, _MOST_ORIGINS)
    folder = Folder(os.fspath(output), storage_options)
    return _write(native, split, table, folder, _size(origins_per_part, usual), client, progress)


def access(
    graph: _graph.Graph | _graph.Path,
    origins: PointsLike,
    destinations: PointsLike | None = None,
    *,
    opportunities: str | Iterable[Hashable],
    cutoffs: float | Iterable[float],
    depart: Time,
    output: _graph.Path,
    client: distributed.Client | None = None,
    decay: _graph.Decay = "step",
    window: int | None = None,
    percentiles: int | Iterable[int] | None = None,
    id_column: Hashable | None = None,
    origins_per_part: int | None = None,
    storage_options: Mapping[str, Any] | None = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> list[str]:
    """Writes the table of `Graph.access` to the folder `output`, in the way that `matrix` does."""
    native = _opened(graph)
    starts, ends = access_ends(origins, destinations, id_column, opportunities)
    request = {
        "cutoffs": cutoffs,
        "decay": decay,
        "depart": depart,
        "window": window,
        "percentiles": percentiles,
    }
    query = (*natives(starts, ends), pairs(request), pairs(options))
    table = _Table(ends, json.loads(native.describe_access(query)), *query[2:])
    usual = max(len(ends) // _DESTINATIONS_PER_ORIGIN, _MOST_ORIGINS)
    folder = Folder(os.fspath(output), storage_options)
    return _write(native, starts, table, folder, _size(origins_per_part, usual), client, progress)


@dataclass
class _Table:
    """The table of a matrix or of access, which makes any one part."""

    whole: Points
    """The end that is not split: the destinations, or by arrival the origins."""
    about: dict[str, Any]
    """What the library said when it checked the query."""
    request: Pairs
    options: Pairs

    def __post_init__(self) -> None:
        # "08:00" must mean one moment on every machine.
        time = self.about["time"]
        fixed = [(name, time if name in _TIMES else text) for name, text in self.request]
        self.request = [*fixed, ("threads", "1")]

    def __call__(self, graph: _native.Graph, part: Points, whole: _native.Points) -> pd.DataFrame:
        query, ends = (part.native(), whole, self.request, self.options), (part, self.whole)
        if self.is_access:
            return access_frame(*ends, self.about, graph.access(query, None))
        if self.is_arrival:
            query, ends = (whole, query[0], *query[2:]), (self.whole, part)
        return matrix_frame(*ends, self.about["columns"], graph.matrix(query, None))

    @property
    def is_access(self) -> bool:
        return bool(self.whole.opportunities)

    @property
    def is_arrival(self) -> bool:
        return "arrive" in dict(self.request)

    def record(self, split: Points) -> dict[str, Any]:
        """All that decides its rows, but for the graph."""
        asked, described = dict(self.request), ("columns", "cutoffs", "decay", "percentiles")
        origins, destinations = (self.whole, split) if self.is_arrival else (split, self.whole)
        counts = json.dumps(destinations.counts()).encode()
        return {
            "origins": _digest(origins),
            "destinations": _digest(destinations),
            "opportunities": hashlib.sha256(counts).hexdigest() if self.is_access else None,
            **{name: asked.get(name) for name in (*_TIMES, "window")},
            **{name: self.about.get(name) for name in described},
            **self.about["options"],
        }


def _write(
    native: _native.Graph,
    split: Points,
    table: _Table,
    folder: Folder,
    size: int,
    client: distributed.Client | None,
    progress: Progress,
) -> list[str]:
    """Computes the parts that the folder lacks, and gives the paths of all."""
    warn(table.about["warnings"])
    snapshot, capture = native.to_bytes(), native.capture()
    digest = hashlib.sha256(snapshot).hexdigest()
    live = None if capture is None else hashlib.sha256(repr(capture[1]).encode()).hexdigest()
    query = {"snapshot": digest, "live data": live, **table.record(split)}
    size = folder.claim(query, size)
    firsts = range(0, max(len(split), 1), size)
    parts = {f"part-{nth:08}.parquet": split[at : at + size] for nth, at in enumerate(firsts)}
    finished = folder.names()
    if missing := {name: part for name, part in parts.items() if name not in finished}:
        folder.mark(whole=False)
        task = "Computing access" if table.is_access else "Computing the matrix"
        job = Job(task, snapshot, digest, capture, table.whole, table, folder)
        with connected(client) as cluster:
            compute(cluster, job, missing, progress)
    folder.mark(whole=True)
    return [folder.address(name) for name in parts]


def _opened(graph: _graph.Graph | _graph.Path) -> _native.Graph:
    return (graph if isinstance(graph, _graph.Graph) else _graph.open(graph))._native


def _size(asked: int | None, usual: int) -> int:
    if asked is not None and asked < 1:
        raise invalid("origins_per_part", f"{asked} is out of range", "give 1 or more")
    return int(asked or usual)


def _digest(points: Points) -> str:
    return hashlib.sha256(json.dumps([points.ids.dtype.kind, points.rows()]).encode()).hexdigest()
