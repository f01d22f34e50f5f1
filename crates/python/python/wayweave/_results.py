"""The library's answers as lists and frames."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._points import Points

_LEG_COLUMNS = ["journey", "leg", "mode", "depart", "arrive", "duration_s", "distance_m"]
_LEG_COLUMNS += ["from_name", "to_name", "route", "headsign"]
_LEG_COLUMNS += ["live", "scheduled_depart", "scheduled_arrive", "alerts", "rental_system"]
_LEG_COLUMNS += ["ascent_m", "descent_m", "heights", *(f"stress_{n}_m" for n in (1, 2, 3, 4))]
_LEG_COLUMNS += ["cost_s", "fare", "fare_currency", "fare_complete", "tickets"]


class Journeys(list[dict[str, Any]]):
    """The journeys of a plan, the best first, each in the form of the command line's JSON."""

    def __init__(
        self,
        journeys: Iterable[dict[str, Any]] = (),
        reason: str | None = None,
        cancelled: Iterable[dict[str, Any]] = (),
    ) -> None:
        super().__init__(journeys)
        self.cancelled = list(cancelled)
        """The rides of the best journey by the timetable that live data has cancelled."""
        self.reason = reason
        """Why there is no journey, and what to try; `None` if there is one."""

    def __repr__(self) -> str:
        return super().__repr__() if self.reason is None else f"[]  # {self.reason}"

    def to_frame(self) -> pd.DataFrame:
        """A row for each leg, with its line: a GeoDataFrame where GeoPandas is installed.

        `cost_s` and the three `fare` columns are those of the whole journey. `fare` is missing
        where no price is known, or where the tickets are in several currencies.
        """
        features = [
            {
                "properties": {
                    **leg,
                    **_labels(leg),
                    **_details(leg),
                    **_price(journey, position),
                    "journey": nth,
                    "leg": position,
                },
                "geometry": _line(leg["geometry"]),
            }
            for nth, journey in enumerate(self)
            for position, leg in enumerate(journey["legs"])
        ]
        return feature_frame(features, _LEG_COLUMNS)


class Departures(list[dict[str, Any]]):
    """Departures in order of time, each in the form of the command line's JSON."""

    def to_frame(self) -> pd.DataFrame:
        """A row for each departure."""
        rows = [
            {
                **each,
                **_labels({**each, "from": each["stop"], "to": {}}),
                "stop": _name(each["stop"]),
                "platform": each["stop"].get("platform"),
                "trip_id": each["trip"]["id"],
                "live": each.get("live", False),
            }
            for each in self
        ]
        columns = ["depart", "mode", "route", "headsign", "stop", "platform", "trip_id"]
        return pd.DataFrame(rows, columns=[*columns, "live", "scheduled_depart"])


def places_frame(places: list[dict[str, Any]]) -> pd.DataFrame:
    """A row for each place that a search found."""
    columns = ["name", "place", "id", "feed", "lat", "lon", "modes"]
    columns += ["kind", "street", "number", "town", "unknown_number"]
    return pd.DataFrame(places, columns=columns)


def _name(place: dict[str, str]) -> str | None:
    return f"{place['station']}, {place['name']}" if "station" in place else place.get("name")


def _labels(leg: dict[str, Any]) -> dict[str, str | None]:
    route = leg.get("route", {})
    return {
        "from_name": _name(leg["from"]),
        "to_name": _name(leg["to"]),
        "route": route.get("short_name") or route.get("long_name"),
        "headsign": leg.get("trip", {}).get("headsign"),
    }


def _details(leg: dict[str, Any]) -> dict[str, Any]:
    return {
        "live": leg.get("live", False),
        "alerts": [alert["header"] for alert in leg.get("alerts", ())],
        "rental_system": leg.get("rental", {}).get("system"),
        **{f"stress_{level}_m": metres for level, metres in enumerate(leg.get("stress_m", ()), 1)},
    }


def _price(journey: dict[str, Any], leg: int) -> dict[str, Any]:
    fare = journey.get("fare", {})
    total = fare["totals"][0] if len(fare.get("totals", ())) == 1 else {}
    return {
        "cost_s": journey.get("cost_s"),
        "fare": float(total.get("amount", "nan")),
        "fare_currency": total.get("currency"),
        "fare_complete": fare.get("complete"),
        "tickets": [ticket["name"] for ticket in fare.get("tickets", ()) if leg in ticket["legs"]],
    }


def _line(points: list[list[float]]) -> dict[str, Any]:
    # An empty walk may have one point, which is too few for a line.
    return {"type": "LineString", "coordinates": points * 2 if len(points) == 1 else points}


def feature_frame(features: Sequence[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    """A GeoDataFrame of GeoJSON features; without GeoPandas, their geometries stay dicts."""
    frame = pd.DataFrame([feature["properties"] for feature in features], columns=columns)
    geometries = [feature["geometry"] for feature in features]
    try:
        import geopandas
        from shapely.geometry import shape
    except ImportError:
        return frame.assign(geometry=pd.Series(geometries, dtype=object))
    shapes = [shape(geometry) for geometry in geometries]
    placed: pd.DataFrame = geopandas.GeoDataFrame(frame, geometry=shapes, crs="EPSG:4326")
    return placed


def matrix_frame(
    origins: Points, destinations: Points, columns: list[str], found: tuple[bytes, list[str]]
) -> pd.DataFrame:
    """A row for each pair, from 32-bit integers and the words that those of `modes` stand for.

    An integer is negative where there is no journey.
    """
    integers, words = found
    cells = np.frombuffer(integers, dtype=np.int32).reshape(-1, len(columns))
    to_rows = np.tile(np.arange(len(destinations)), len(origins))
    table: dict[str, Any] = {
        "from_id": origins.ids.repeat(len(destinations)).array,
        "to_id": destinations.ids.take(to_rows).array,
    }
    for name, numbers in zip(columns, cells.T, strict=True):
        if name == "modes":
            table[name] = pd.array(words, dtype="string").take(numbers, allow_fill=True)
        else:
            table[name] = pd.arrays.IntegerArray(numbers.copy(), numbers < 0)
    return pd.DataFrame(table, copy=False)


def access_frame(
    origins: Points, destinations: Points, about: Mapping[str, Any], sums: bytes
) -> pd.DataFrame:
    """A row for each origin, opportunity, percentile and cutoff. `sums` are 64-bit floats."""
    kinds = [kind for kind, _ in destinations.opportunities]
    measures = itertools.product(kinds, about["percentiles"] or [None], about["cutoffs"])
    types = {"opportunity": "string", "percentile": "Int32", "cutoff": "float64"}
    one = pd.DataFrame(measures, columns=list(types)).astype(types)
    table = one.take(np.tile(np.arange(len(one)), len(origins))).reset_index(drop=True)
    table.insert(0, "id", pd.Series(origins.ids.repeat(len(one))))
    return table.assign(access=np.frombuffer(sums, dtype=np.float64).copy())
