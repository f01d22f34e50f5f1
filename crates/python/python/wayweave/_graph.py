"""A region's graph: how to get one, and what to ask it."""

import datetime
import json
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, Unpack

import pandas as pd

from . import _native
from ._errors import warn
from ._parameters import Options, Time, pairs
from ._points import Place, PointsLike, access_ends, matrix_ends, natives, place
from ._progress import Progress, reporting
from ._results import Departures, Journeys, access_frame, feature_frame, matrix_frame, places_frame

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path] | None
Sources: TypeAlias = Paths | Mapping[str, Path]
Decay: TypeAlias = Literal["step", "linear", "exponential"]
Kind: TypeAlias = Literal["stop", "address", "street", "poi", "locality", "all"]


class Graph:
    """One region, from `build`, `open` or `demo`. Threads may share it, and it can be pickled.

    A place is `(lat, lon)`, an address or a name, `"stop:ID"`, a shapely Point in degrees, or one
    row of a frame. A time with no offset is local to the graph, and the default is now.
    """

    def __init__(self, native: _native.Graph) -> None:
        if not isinstance(native, _native.Graph):
            raise TypeError("get a Graph from wayweave.open, wayweave.build or wayweave.demo")
        self._native = native

    def __getstate__(self) -> object:
        snapshot, capture = self._native.to_bytes(), self._native.capture()
        return snapshot if capture is None else (snapshot, capture)

    def __setstate__(self, state: Any) -> None:
        snapshot, capture = (state, None) if isinstance(state, bytes) else state
        native = _native.Graph.from_bytes(snapshot)
        self._native = native if capture is None else native.replaying(capture)

    def with_live(
        self,
        *,
        realtime: Sources = None,
        live_gbfs: Sources = None,
        live_header: str | Iterable[str] = (),
        now: Time | None = None,
        invented: bool = False,
    ) -> "Graph":
        """A graph that answers with live data. Each source is read once, now.

        A source is a path or a URL, a list of those, or a dict from the name of a feed or a bike
        system to one. A header is `SOURCE=HEADER:VARIABLE`. `now` replays a capture, and
        `invented` makes data up. `info()["live"]` has what was applied and dropped.
        """
        headers = [live_header] if isinstance(live_header, str) else list(live_header)
        lists = [_named(realtime), _named(live_gbfs), headers]
        moment = dict(pairs({"now": now})).get("now")
        return Graph(self._native.with_live(lists, moment, invented))

    def plan(
        self,
        origin: Place,
        destination: Place,
        *,
        depart: Time | None = None,
        arrive: Time | None = None,
        via: str | Iterable[Place] = (),
        alternatives: bool = False,
        window: int | None = None,
        time_limit: float | None = None,
        **options: Unpack[Options],
    ) -> Journeys:
        """The best journey, in a list. If that is empty, its `reason` says why.

        `alternatives` adds the best for each number of vehicles, and `window` all that are worth
        taking within so many minutes. `time_limit` is in seconds.
        """
        request = {
            "from": place("origin", origin),
            "to": place("destination", destination),
            "via": via if isinstance(via, str) else [place("via", each) for each in via],
            "depart": depart,
            "arrive": arrive,
            "alternatives": alternatives,
            "window": window,
            "time_limit": time_limit,
        }
        plan = json.loads(self._native.plan(pairs(request), pairs(options)))
        warn(plan.get("warnings", ()))
        return Journeys(plan["journeys"], plan.get("reason"), plan.get("cancelled", ()))

    def matrix(
        self,
        origins: PointsLike,
        destinations: PointsLike | None = None,
        *,
        depart: Time | None = None,
        arrive: Time | None = None,
        window: int | None = None,
        percentiles: int | Iterable[int] | None = None,
        breakdown: bool = False,
        id_column: Hashable | None = None,
        threads: int | None = None,
        time_limit: float | None = None,
        progress: Progress = None,
        **options: Unpack[Options],
    ) -> pd.DataFrame:
        """`from_id`, `to_id` and `duration_s` for each pair, which is NA where there is no journey.

        Points are a DataFrame with `id`, `lat` and `lon`, or a GeoDataFrame of points or polygons
        in any CRS. With a `window` in minutes, one leaves or arrives once a minute, and each of
        `percentiles` (by default 50) gives a column such as `duration_p50_s`. `breakdown` adds
        `modes`, `vehicles`, `walk_s`, `wait_s` and `ride_s`. By cost, `cost_s` or `cost_p50_s`
        comes last.
        """
        starts, ends = matrix_ends(origins, destinations, id_column)
        request = {
            "depart": depart,
            "arrive": arrive,
            "window": window,
            "percentiles": percentiles,
            "breakdown": breakdown,
            "threads": threads,
            "time_limit": time_limit,
        }
        query = (*natives(starts, ends), pairs(request), pairs(options))
        about = json.loads(self._native.describe_matrix(query))
        warn(about["warnings"])
        with reporting(progress) as report:
            return matrix_frame(starts, ends, about["columns"], self._native.matrix(query, report))

    def access(
        self,
        origins: PointsLike,
        destinations: PointsLike | None = None,
        *,
        opportunities: str | Iterable[Hashable],
        cutoffs: float | Iterable[float],
        depart: Time | None = None,
        decay: Decay = "step",
        window: int | None = None,
        percentiles: int | Iterable[int] | None = None,
        id_column: Hashable | None = None,
        threads: int | None = None,
        time_limit: float | None = None,
        progress: Progress = None,
        **options: Unpack[Options],
    ) -> pd.DataFrame:
        """`id`, `opportunity`, `percentile`, `cutoff` and `access`: what each origin reaches.

        `opportunities` are columns of the destinations, in which NA counts as 0. With `t` the cell
        of `matrix` and `c` a cutoff, both in minutes, each counts for 1 if `t <= c` (`step`), for
        `max(0, 1 - t / c)` (`linear`), or for `2 ** (-t / c)` (`exponential`).
        """
        starts, ends = access_ends(origins, destinations, id_column, opportunities)
        request = {
            "cutoffs": cutoffs,
            "decay": decay,
            "depart": depart,
            "window": window,
            "percentiles": percentiles,
            "threads": threads,
            "time_limit": time_limit,
        }
        query = (*natives(starts, ends), pairs(request), pairs(options))
        about = json.loads(self._native.describe_access(query))
        warn(about["warnings"])
        with reporting(progress) as report:
            return access_frame(starts, ends, about, self._native.access(query, report))

    def isochrone(
        self,
        origin: "Place | None" = None,
        *,
        depart: Time | None = None,
        to: "Place | None" = None,
        arrive: Time | None = None,
        cutoffs: float | Iterable[float] = (15, 30, 45),
        time_limit: float | None = None,
        progress: Progress = None,
        **options: Unpack[Options],
    ) -> pd.DataFrame:
        """`minutes` and the MultiPolygon reached within them, for each of `cutoffs` from the least.

        With `to` and `arrive` in place of an origin, they are the areas that reach `to` in time.
        It is a GeoDataFrame where GeoPandas is installed; elsewhere `geometry` holds GeoJSON dicts.
        """
        request = {
            "from": None if origin is None else place("origin", origin),
            "depart": depart,
            "to": None if to is None else place("to", to),
            "arrive": arrive,
            "cutoffs": cutoffs,
            "time_limit": time_limit,
        }
        with reporting(progress) as report:
            found = json.loads(self._native.isochrone(pairs(request), pairs(options), report))
        warn(found.get("warnings", ()))
        return feature_frame(found["features"], ["minutes"])

    def places(
        self,
        text: str | None = None,
        limit: int = 10,
        *,
        kinds: Kind | Iterable[Kind] = "stop",
        near: "Place | None" = None,
        reverse: "Place | None" = None,
    ) -> pd.DataFrame:
        """The places that fit `text`, the best first, or the address at the position `reverse`.

        It gives stops alone unless `kinds` lists others, or is `"all"`.
        """
        request = {
            "q": text,
            "limit": min(max(limit, 0), 2**32 - 1),
            "kinds": kinds,
            "near": None if near is None else place("near", near),
            "reverse": None if reverse is None else place("reverse", reverse),
        }
        return places_frame(json.loads(self._native.places(pairs(request))))

    def departures(
        self,
        stop: str,
        *,
        depart: Time | None = None,
        limit: int = 10,
        language: str | None = None,
        obey_alerts: bool = False,
        ignore_live: bool = False,
    ) -> Departures:
        """The next departures from a stop or station, within 24 hours, with any live times."""
        request = {
            "stop": stop,
            "depart": depart,
            "limit": limit,
            "language": language,
            "obey_alerts": obey_alerts,
            "ignore_live": ignore_live,
        }
        found = json.loads(self._native.departures(pairs(request)))
        warn(found.get("warnings", ()))
        return Departures(found["departures"])

    def info(self) -> dict[str, Any]:
        """Sizes, area, dates of service, modes, sources and the import report."""
        info: dict[str, Any] = json.loads(self._native.info())
        return info

    def save(self, path: Path) -> None:
        """Writes a snapshot, which replaces any old file only once it is whole.

        It holds no live data.
        """
        self._native.save(_spelled(path))


def _spelled(path: Path) -> str:
    return os.path.expanduser(path)


def _listed(paths: Paths) -> list[str]:
    if isinstance(paths, str | os.PathLike):
        return [_spelled(paths)]
    return [] if paths is None else [_spelled(path) for path in paths]


def _named(sources: Sources) -> list[str]:
    if isinstance(sources, Mapping):
        return [f"{name}={_spelled(path)}" for name, path in sources.items()]
    return _listed(sources)


def build(
    *,
    osm: Paths = None,
    gtfs: Sources = None,
    gbfs: Paths = None,
    bike_stations: Paths = None,
    park_ride: Paths = None,
    elevation: Paths = None,
    footpath_radius: float | None = None,
    timezone: str | None = None,
    map_date: str | datetime.date | None = None,
    output: Path | None = None,
    progress: Progress = None,
) -> Graph:
    """Builds a graph from maps, feeds and station lists, and saves it if there is an `output`.

    Each source is a path or a list of paths. `gtfs` may also be a dict from names to paths.
    `elevation` is GeoTIFFs, SRTM tiles or folders of those, of which the first with a value wins.
    `map_date` decides which seasonal roads are open. `Graph.info` has what was mended or left out.
    """
    sources = (osm, _named(gtfs), gbfs, bike_stations, park_ride, elevation)
    files = [_listed(paths) for paths in sources]
    target = None if output is None else _spelled(output)
    day = map_date.isoformat()[:10] if isinstance(map_date, datetime.date) else map_date
    with reporting(progress) as report:
        return Graph(_native.Graph.build(files, footpath_radius, timezone, day, target, report))


def open(path: Path) -> Graph:
    """Opens a snapshot that this or any earlier release wrote."""
    native = _native.Graph.open(_spelled(path))
    if native.index_was_rebuilt():
        warn([f"{path} has no index for this release, so opening it is slow; save it again"])
    return Graph(native)


def demo() -> Graph:
    """The demo town, which needs no file and has service on every date."""
    return Graph(_native.Graph.demo())
