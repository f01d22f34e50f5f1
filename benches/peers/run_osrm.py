"""OSRM with contraction hierarchies. The graph folder's name is the profile."""

import subprocess
from datetime import datetime
from pathlib import Path

import osrm

import common
from common import Data, Point, Round, Row, Seconds


def build(data: Data, graph: Path) -> None:
    package = Path(osrm.__file__).parent
    profile = package / "share" / "profiles" / f"{graph.name}.lua"
    base = graph / "porto.osrm"
    extract, contract = package / "bin/osrm-extract", package / "bin/osrm-contract"
    subprocess.run(
        [extract, "-t", "1", "-p", profile, "-o", base, data.osm], check=True
    )
    subprocess.run([contract, "-t", "1", base], check=True)


def load(graph: Path) -> osrm.OSRM:
    return osrm.OSRM(
        storage_config=str(graph / "porto.osrm"),
        algorithm="CH",
        use_shared_memory=False,
        use_mmap=False,
    )


def routes(_data: Data, graph: Path, rows: list[Row]) -> Round:
    engine = load(graph)

    def route(origin: Point, target: Point, _depart: datetime) -> Seconds:
        request = osrm.RouteParameters(
            coordinates=[origin[::-1], target[::-1]],
            overview="false",
            generate_hints=False,
        )
        request.skip_waypoints = True
        try:
            return float(engine.Route(request)["routes"][0]["duration"])
        except RuntimeError as error:
            if "NoRoute" not in str(error):
                raise
            return None

    return common.time_routes(rows, common.point, route)


def matrix(_data: Data, graph: Path, rows: list[Row]) -> Round:
    engine = load(graph)
    request = osrm.TableParameters(
        coordinates=[common.point(row)[::-1] for row in rows],
        annotations=["duration"],
        generate_hints=False,
    )
    request.skip_waypoints = True
    return common.time_matrix(
        lambda: engine.Table(request),
        lambda table: [cell for line in table["durations"] for cell in line],
    )


if __name__ == "__main__":
    common.run(build, routes=routes, matrix=matrix)
