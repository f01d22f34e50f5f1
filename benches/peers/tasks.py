"""The peers, the tasks on which each is compared, and the tasks' inputs."""

import math
import random
from collections import Counter
from dataclasses import dataclass
from datetime import datetime

import common
from common import Data, Row

MATRIX_SIZE = 500
TRANSIT = "W(PW)*"


@dataclass(frozen=True)
class Peer:
    python: str
    pins: str  # the engine and everything it depends on
    graphs: tuple[str, ...] = ("transit",)
    streets: bool = True  # whether the graphs are built with OpenStreetMap data


@dataclass(frozen=True)
class Task:
    name: str
    peer: str
    template: str
    options: dict[str, str]  # wayweave's, to match the peer's settings
    command: str = "routes"  # the runner's
    graph: str = "transit"
    one_in: int = 1  # slow tasks take this fraction of --queries ...
    rounds: int | None = None  # ... or at most so many rounds


PEERS = {
    "osrm": Peer("3.12", "osrm-bindings==26.10.0", ("car", "bicycle", "foot")),
    "ferrobus": Peer("3.12", "ferrobus==0.2.1"),
    "cafein": Peer(
        "3.12",
        """cafein==0.29.0 certifi==2026.10.19.post1 geopandas==1.2.1 numpy==2.5.5
        packaging==26.4 pandas==3.1.2 protobuf==7.37.1 pyogrio==0.13.0 pyproj==3.8.0
        pyrosm==0.25.0 python-dateutil==4.0.0 python-rapidjson==1.26 scipy==1.18.1
        setuptools==84.2.1 shapely==2.2.0 tqdm==4.70.2 tzdata==2026.6""",
    ),
    "nigiri": Peer("3.11", "pynigiri==0.1.5 numpy==2.4.6", streets=False),
}

CAR = {"--taxi-wait": "0"}
DOOR = {"--walk-speed": str(common.WALK_KMH), "--transfer-time": "0"}
STOP = {"--walk-speed": "5.4", "--transfer-time": "120"}
MATRIX = f"{MATRIX_SIZE}x{MATRIX_SIZE}"
TASKS = (
    Task("car", "osrm", "X", CAR, graph="car"),
    Task("bike", "osrm", "I", {}, graph="bicycle"),
    Task("walk", "osrm", "W", {"--walk-speed": "5"}, graph="foot"),
    Task("walk+transit", "ferrobus", TRANSIT, DOOR),
    Task("walk+transit, 2 h walks", "ferrobus", TRANSIT, DOOR, "long_walks", one_in=10),
    Task("walk+transit", "cafein", TRANSIT, DOOR, one_in=10),
    Task("stop to stop", "nigiri", TRANSIT, STOP),
    Task(f"{MATRIX} walk+transit", "ferrobus", TRANSIT, DOOR, "matrix"),
    Task(f"{MATRIX} walk+transit", "cafein", TRANSIT, DOOR, "matrix", rounds=1),
    Task(f"{MATRIX} car", "osrm", "X", CAR, "matrix", graph="car"),
)


def stop_queries(data: Data, queries: list[Row]) -> list[Row]:
    """Seeded pairs of served stops, leaving at the queries' times in whole minutes."""
    feeds_with_id: Counter[str] = Counter()
    served: set[str] = set()
    for feed in data.feeds:
        trips = common.trips_of_day(feed)
        calls = common.gtfs_table(feed, "stop_times")
        served |= {call["stop_id"] for call in calls if call["trip_id"] in trips}
        feeds_with_id.update(
            stop["stop_id"] for stop in common.gtfs_table(feed, "stops")
        )
    stops = sorted(f"stop:{stop}" for stop in served if feeds_with_id[stop] == 1)
    chance = random.Random(1)
    rows = []
    for query in queries:
        origin, target = chance.sample(stops, 2)
        depart = datetime.fromisoformat(query["depart"]).replace(second=0).isoformat()
        rows.append({"id": query["id"], "from": origin, "to": target, "depart": depart})
    return rows


def task_input(data: Data, task: Task, count: int) -> list[Row]:
    queries = common.read_csv(data.queries(near_stops=task.template == TRANSIT))
    if task.command == "matrix":
        return [
            {"id": query["id"], "lat": query["from_lat"], "lon": query["from_lon"]}
            for query in queries[:MATRIX_SIZE]
        ]
    queries = queries[: math.ceil(count / task.one_in)]
    return queries if PEERS[task.peer].streets else stop_queries(data, queries)
