"""Matrices and isochrones, as frames."""

import itertools
import signal
import threading

import geopandas
import pandas as pd
import pytest
import shapely
from pandas.testing import assert_frame_equal

import wayweave

MORNING = "2030-05-14T08:00"


def test_cells_are_the_arrivals_of_plans(town, points):
    times = town.matrix(points[:2], points[2:5], depart=MORNING)
    assert list(times) == ["from_id", "to_id", "duration_s"] and len(times) == 6
    places = points.set_index("id")
    for start, end, seconds in times.itertuples(index=False):
        arrive = town.plan(places.loc[start], places.loc[end], depart=MORNING)[0]["arrive"]
        assert (pd.Timestamp(arrive) - pd.Timestamp(MORNING, tz="UTC")).seconds == seconds


def test_any_crs_is_taken_and_ids_keep_their_type(town, points):
    expected = town.matrix(points.assign(id=range(40)), depart=MORNING)
    assert expected["from_id"].dtype == "int64"
    shapes = geopandas.GeoSeries.from_xy(points.lon, points.lat, crs=4326).to_crs(32627)
    pairs = list(zip(points.lat, points.lon, strict=True))
    for table in [shapes, shapes.to_frame("centre").set_geometry("centre"), pairs]:
        assert_frame_equal(town.matrix(table, depart=MORNING), expected)


def test_a_polygon_stands_at_its_centroid(town, points):
    expected = town.matrix(points, depart=MORNING)
    shapes = geopandas.points_from_xy(points.lon, points.lat, crs=4326).to_crs(32627)
    zones = geopandas.GeoDataFrame({"zone": points["id"]}, geometry=shapes.buffer(90))
    for table in [zones, zones.to_crs(4326), zones.set_index("zone")]:
        times = town.matrix(table, depart=MORNING, id_column="zone")
        assert_frame_equal(times, expected, atol=1)


def test_one_end_may_lack_the_id_column(town, points):
    zones = points[:2].assign(zone=[70, 80])
    with pytest.warns(wayweave.WayweaveWarning, match="destinations have no column 'zone'"):
        times = town.matrix(zones, points[2:3], id_column="zone")
    assert times[["from_id", "to_id"]].to_numpy().tolist() == [[70, "p2"], [80, "p2"]]
    with pytest.raises(wayweave.InputError, match=r"id_column: .* no column 'zon'"):
        town.matrix(zones, points, id_column="zon")


def test_a_matrix_by_arrival_has_the_departures_and_legs_of_plans(town, points):
    times = town.matrix(points[:2], points[2:5], arrive=MORNING, breakdown=True)
    assert list(times)[2:] == ["duration_s", "modes", "vehicles", "walk_s", "wait_s", "ride_s"]
    places = points.set_index("id")
    for row in times.itertuples():
        depart = town.plan(places.loc[row.from_id], places.loc[row.to_id], arrive=MORNING)[0][
            "depart"
        ]
        assert (pd.Timestamp(MORNING, tz="UTC") - pd.Timestamp(depart)).seconds == row.duration_s
        assert row.walk_s + row.wait_s + row.ride_s == row.duration_s
        assert row.vehicles == len(row.modes.replace("W", ""))
    none = town.matrix(points[:1], points[1:2], breakdown=True, max_duration=0.1)
    assert none["modes"].isna().all()


def test_an_isochrone_may_lead_to_a_place(town):
    back = town.isochrone(to="Tannery", arrive=MORNING, cutoffs=20)
    assert back.geometry[0].intersects(town.isochrone("Tannery", cutoffs=1).geometry[0])
    with pytest.raises(wayweave.InputError, match="time of arrival"):
        town.isochrone(to="Tannery")


def test_a_window_gives_percentiles(town, points):
    times = town.matrix(points, depart=MORNING, window=10, percentiles=[10, 90])
    assert (times["duration_p10_s"] <= times["duration_p90_s"]).all()
    assert (times["duration_p10_s"] < times["duration_p90_s"]).any()


def test_a_point_with_no_position_gets_empty_cells(town, points):
    points.loc[1, "lat"] = None
    with pytest.warns(wayweave.WayweaveWarning, match='"p1" gets empty cells'):
        times = town.matrix(points[:2], depart=MORNING)
    assert times["duration_s"].tolist() == [0, pd.NA, pd.NA, pd.NA]
    assert town.matrix(points[:0], points[:1]).empty and town.matrix(points[:1], points[:0]).empty


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (pd.DataFrame({"lat": [48]}), "no column lon among 'lat'"),
        (pd.DataFrame({"lat": ["north"], "lon": [0]}), "lat is 'north' in row 0"),
        (pd.DataFrame({"x": [574_000], "y": [5_316_000]}), "not on Earth\n.*map projection"),
        (geopandas.GeoSeries([shapely.Point(-20, 48)]), "no CRS"),
        (
            geopandas.GeoSeries([shapely.LineString([(0, 0), (1, 1)])], crs=4326),
            "holds a LineString",
        ),
        ("points.csv", "no table of points"),
    ],
)
def test_bad_tables_are_refused(town, table, message):
    with pytest.raises(wayweave.InputError, match=f"^origins.*{message}"):
        town.matrix(table)


def test_long_work_reports_lets_other_threads_run_and_stops_on_ctrl_c(town, points):
    reported = threading.Event()
    reports = []

    def report(*news):
        reports.append(news)
        reported.set()

    # This thread gets its turn only if the matrix lets go of the GIL.
    presser = threading.Thread(target=lambda: reported.wait(60) and signal.raise_signal(2))
    presser.start()
    many = points.sample(50_000, replace=True).assign(id=range(50_000))
    with pytest.raises(KeyboardInterrupt):
        town.matrix(many, points[:1], window=1440, progress=report, time_limit=120)
    presser.join()
    assert reports[0][::2] == ("Computing the matrix", 50_000)


def test_a_time_limit_stops_a_matrix_and_its_bar(town, points, capsys):
    with pytest.raises(TimeoutError, match="ran out of time"):
        town.matrix(points, window=1440, engine="dijkstra", time_limit=1, progress=True)
    assert "Computing the matrix" in capsys.readouterr().err


@pytest.mark.parametrize("template", ["transit", "walk", "car", "shared-bike-transit"])
def test_isochrones_are_valid_and_nested(town, template):
    areas = town.isochrone("Tannery", depart=MORNING, cutoffs=range(2, 40, 3), template=template)
    assert areas.crs == 4326 and areas["minutes"].tolist() == list(range(2, 40, 3))
    assert (areas.geom_type == "MultiPolygon").all() and areas.is_valid.all()
    for near, far in itertools.pairwise(areas.geometry):
        assert near.area > 0 and far.covers(near)
