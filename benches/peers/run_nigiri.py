"""nigiri, stop to stop. It counts in minutes and cannot save its timetable."""

from datetime import datetime, timedelta
from pathlib import Path

import pynigiri
from pynigiri.pynigiri import SourceIdx

import common
from common import Data, Round, Row, Seconds


def load(data: Data, _graph: Path) -> pynigiri.Timetable:
    sources = [pynigiri.TimetableSource(feed.name, str(feed)) for feed in data.feeds]
    first, end = common.DAY - timedelta(days=1), common.DAY + timedelta(days=2)
    return pynigiri.load_timetable(sources, str(first), str(end))


def routes(data: Data, graph: Path, rows: list[Row]) -> Round:
    timetable = load(data, graph)
    stops = {
        f"stop:{stop['stop_id']}": timetable.find_location(
            stop["stop_id"], SourceIdx(index)
        )
        for index, feed in enumerate(data.feeds)
        for stop in common.gtfs_table(feed, "stops")
    }

    def route(origin: str, target: str, depart: datetime) -> Seconds:
        minute = int(depart.timestamp()) // 60
        query = pynigiri.Query()
        query.start_time = minute
        query.start = [pynigiri.Offset(stops[origin], 0)]
        query.destination = [pynigiri.Offset(stops[target], 0)]
        query.use_start_footpaths = True
        query.max_transfers = common.MAX_RIDES - 1
        journeys = pynigiri.route(timetable, query)
        return min(((j.arrival_time() - minute) * 60 for j in journeys), default=None)

    return common.time_routes(rows, lambda row, end: row[end], route)


if __name__ == "__main__":
    common.run(load, routes=routes)
