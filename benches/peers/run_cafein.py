"""cafein, with its default walking limits and without geometry."""

from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

import geopandas
from cafein import TransportNetwork

import common
from common import Data, Point, Round, Row, Seconds

UNREACHABLE = 2**32 - 1


def build(data: Data, graph: Path) -> None:
    network = TransportNetwork.from_gtfs(
        data.feeds,
        osm_pbf=str(data.osm),
        walking_speed_kmph=common.WALK_KMH,
        leg_geometries=False,
        street_modes=(),
    )
    network.save(graph / "network")


def routes(_data: Data, graph: Path, rows: list[Row]) -> Round:
    network = TransportNetwork.load(graph / "network")

    def route(
        origin: Point,
        target: Point,
        depart: datetime,
        max_walk: timedelta | None = None,
    ) -> Seconds:
        try:
            journeys = network.route_between_coordinates(
                origin,
                target,
                depart.replace(tzinfo=None),
                common.MAX_RIDES,
                walking_speed_kmph=common.WALK_KMH,
                max_walking_time=max_walk,
                geometries=False,
            )
        except ValueError:  # an end is too far from any street
            return None
        start = common.seconds_of_day(depart)
        return min((journey["arrival_s"] - start for journey in journeys), default=None)

    idle = partial(route, max_walk=timedelta(seconds=1))
    return common.time_routes(rows, common.point, route, idle)


def matrix(_data: Data, graph: Path, rows: list[Row]) -> Round:
    network = TransportNetwork.load(graph / "network")
    lats, lons = zip(*map(common.point, rows), strict=True)
    points = geopandas.GeoDataFrame(
        {"id": [row["id"] for row in rows]},
        geometry=geopandas.points_from_xy(lons, lats),
        crs="EPSG:4326",
    )
    return common.time_matrix(
        lambda: network.travel_time_matrix(
            points,
            datetime.fromisoformat(common.MATRIX_DEPART),
            common.MAX_RIDES,
            walking_speed_kmph=common.WALK_KMH,
            workers=1,
        ),
        lambda table: [None if s == UNREACHABLE else s for s in table.ravel().tolist()],
    )


if __name__ == "__main__":
    common.run(build, routes=routes, matrix=matrix)
