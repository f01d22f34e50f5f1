"""ferrobus. It needs flattened feeds and cannot save its model."""

from datetime import datetime
from functools import partial
from pathlib import Path

import ferrobus

import common
from common import Data, Point, Round, Row, Seconds

DEFAULT_WALK_S = 1200
LONG_WALK_S = 7200  # cafein's default
IDLE_WALK_S = 60
MAX_TRANSFERS = common.MAX_RIDES - 1
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
COLUMNS = {
    "agency": "agency_id agency_name agency_url agency_timezone",
    "stops": "stop_id stop_code stop_name stop_desc stop_lat stop_lon zone_id stop_url"
    " location_type parent_station",
    "routes": "route_id agency_id route_short_name route_long_name route_desc"
    " route_type",
    "trips": "route_id service_id trip_id trip_headsign trip_short_name direction_id"
    " block_id shape_id wheelchair_accessible",
    "stop_times": "trip_id arrival_time departure_time stop_id stop_sequence",
    "calendar": f"service_id {WEEKDAYS} start_date end_date",
}


def flatten(feed: Path, folder: Path) -> None:
    """Unpack one service day, with zero-padded times and the optional columns."""
    trips = common.trips_of_day(feed)
    day = f"{common.DAY:%Y%m%d}"
    tables = {
        n: list(common.gtfs_table(feed, n)) for n in ("agency", "stops", "routes")
    }
    tables["trips"] = [trip | {"service_id": day} for trip in trips.values()]
    tables["stop_times"] = [
        row | {key: row[key].zfill(8) for key in ("arrival_time", "departure_time")}
        for row in common.gtfs_table(feed, "stop_times")
        if row["trip_id"] in trips
    ]
    service = dict.fromkeys(("service_id", "start_date", "end_date"), day)
    tables["calendar"] = [service | dict.fromkeys(WEEKDAYS.split(), "1")]
    folder.mkdir()
    for name, rows in tables.items():
        common.write_csv(folder / f"{name}.txt", rows, COLUMNS[name].split())


def prepare(data: Data, graph: Path) -> None:
    for feed in data.feeds:
        flatten(feed, graph / feed.stem)


def load(data: Data, graph: Path) -> ferrobus.TransitModel:
    folders = [str(graph / feed.stem) for feed in data.feeds]
    return ferrobus.create_transit_model(str(data.osm), folders, common.DAY)


def routes(
    data: Data, graph: Path, rows: list[Row], max_walk_s: int = DEFAULT_WALK_S
) -> Round:
    model = load(data, graph)

    def route(
        origin: Point, target: Point, depart: datetime, walk_s: int = max_walk_s
    ) -> Seconds:
        journey = ferrobus.find_route(
            model,
            ferrobus.create_transit_point(*origin, model, walk_s),
            ferrobus.create_transit_point(*target, model, walk_s),
            common.seconds_of_day(depart),
            MAX_TRANSFERS,
        )
        return float(journey["travel_time_seconds"]) if journey else None

    return common.time_routes(
        rows, common.point, route, partial(route, walk_s=IDLE_WALK_S)
    )


def matrix(data: Data, graph: Path, rows: list[Row]) -> Round:
    model = load(data, graph)
    places = [common.point(row) for row in rows]
    depart = common.seconds_of_day(common.local_time(common.MATRIX_DEPART))

    def compute() -> list[list[int | None]]:
        points = [
            ferrobus.create_transit_point(*p, model, DEFAULT_WALK_S) for p in places
        ]
        table: list[list[int | None]] = ferrobus.travel_time_matrix(
            model, points, depart, MAX_TRANSFERS
        )
        return table

    return common.time_matrix(
        compute, lambda table: [s for line in table for s in line]
    )


if __name__ == "__main__":
    long_walks = partial(routes, max_walk_s=LONG_WALK_S)
    common.run(load, prepare, routes=routes, long_walks=long_walks, matrix=matrix)
