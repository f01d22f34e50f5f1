"""Building, opening and planning."""

import datetime
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import wayweave

MORNING = "2030-05-14T08:00"
HOME, WORK = (47.985, -20.02), (48.015, -19.98)
VILLAGE = Path(__file__).parents[3] / "fixtures/snapshots/village"


def test_a_built_graph_can_be_saved_opened_and_pickled(tmp_path):
    output = tmp_path / "village.graph"
    built = wayweave.build(
        osm=VILLAGE / "village.osm",
        gtfs={"bus": VILLAGE / "village"},
        bike_stations=[str(VILLAGE / "bikes.csv")],
        output=output,
    )
    assert built.info()["feeds"][0]["name"] == "bus" and built.info()["bike_stations"] > 0
    pickle.loads(pickle.dumps(wayweave.open(output))).save(tmp_path / "again.graph")
    assert (tmp_path / "again.graph").read_bytes() == output.read_bytes()


def test_every_spelling_of_a_place_and_a_time_gives_one_journey(town):
    expected = town.plan(HOME, WORK, depart=MORNING)
    assert expected[0]["modes"].startswith("W") and expected.reason is None
    point = shapely.Point(HOME[::-1])
    table = pd.DataFrame({"name": ["home"], "Latitude": [HOME[0]], "lng": [HOME[1]]})
    projected = geopandas.GeoSeries([point], crs=4326).to_crs(3857)
    for home in ["47.985,-20.02", np.array(HOME), point, table, table.iloc[0], projected]:
        assert town.plan(home, WORK, depart=MORNING) == expected
    times = [
        datetime.datetime(2030, 5, 14, 8),
        pd.Timestamp("2030-05-14 10:00", tz="Europe/Paris"),
        np.datetime64("2030-05-14T08:00:00.000000000"),
    ]
    for time in times:
        assert town.plan(HOME, WORK, depart=time) == expected


def test_options_reach_the_search(town):
    def seconds(**options):
        return town.plan(HOME, WORK, depart=MORNING, **options)[0]["duration_s"]

    assert seconds(template="W", walk_speed=2.4) == pytest.approx(2 * seconds(template="W"), abs=2)
    assert seconds(avoid_route=["M", "30"], max_walk=None, transfer_time=60.0) > seconds()
    assert seconds(via=["Saltings", (47.99, -19.98)]) > seconds(via="Saltings") > seconds()


def test_the_typed_options_are_those_of_the_library(town):
    nobody = wayweave._native.Points("nobody", [], [])
    about = town._native.describe_matrix((nobody, nobody, [], []))
    assert set(wayweave.Options.__annotations__) == set(json.loads(about)["options"])


def test_legs_make_a_frame(town):
    journeys = town.plan(HOME, WORK, depart=MORNING)
    legs = journeys.to_frame()
    assert "".join(legs["mode"]) == journeys[0]["modes"] and legs.crs == 4326
    assert legs["route"].notna().tolist() == (legs["mode"] != "W").tolist()


def test_no_journey_has_a_reason(town):
    journeys = town.plan(HOME, WORK, depart=MORNING, template="walk", max_walk=5)
    assert journeys == [] and "max-walk" in journeys.reason and journeys.to_frame().empty


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"walk_speed": -1}, ValueError, "--walk-speed: -1 is out of range\n  give from"),
        ({"walkspeed": 5}, ValueError, "did you mean walk_speed?"),
        ({"template": "W(("}, ValueError, "\n  W((\n"),
        ({"max_walk": datetime.timedelta(minutes=5)}, ValueError, "give a number"),
        ({"via": [(1, 2, 3)]}, ValueError, "is no place"),
    ],
)
def test_errors_carry_the_message_of_the_command_line(town, options, kind, message):
    with pytest.raises(kind) as caught:
        town.plan(HOME, WORK, **options)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, wayweave.WayweaveError) and message in str(error)
    assert error.parameter == next(iter(options))


def test_a_missing_file_is_an_os_error(tmp_path):
    with pytest.raises(OSError, match=r"cannot read .*none\.graph"):
        wayweave.open(tmp_path / "none.graph")


def test_warnings_point_at_the_caller(town):
    with pytest.warns(wayweave.WayweaveWarning, match="10 minutes") as caught:
        town.plan(HOME, WORK, template="taxi-transit")
    assert caught[0].filename == __file__


def test_geopandas_and_dask_are_optional():
    script = """
import sys
sys.modules.update(geopandas=None, shapely=None, distributed=None)
import wayweave
assert wayweave.demo().isochrone("Windmill", cutoffs=5).geometry[0]["type"] == "MultiPolygon"
wayweave.dask
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stderr.endswith('pip install "wayweave[dask]"' + "\n")


def test_the_stub_describes_the_native_module():
    names = {name for name in dir(wayweave._native.Graph) if not name.startswith("_")}
    stub = Path(wayweave.__file__).with_name("_native.pyi").read_text()
    assert names == set(re.findall(r"def ([a-z]\w*)\(", stub))


def test_places_are_stops_unless_other_kinds_are_asked_for(town):
    assert town.places("12 high st").empty
    found = town.places("12 high st", kinds="all").iloc[0]
    assert (found["kind"], found["number"], found["town"]) == ("address", "12", "Larkwater")
    assert town.places(reverse=(found["lat"], found["lon"]))["name"].tolist() == ["High Street 12"]
    with pytest.warns(wayweave.WayweaveWarning, match="is taken to be the address"):
        assert town.plan("12 high st", "Tannery")[0]["legs"][0]["from"]["name"] == "High Street 12"


def test_departures_are_a_list_with_a_frame(town):
    found = town.departures("Clock Tower", depart="2030-05-14T08:00", limit=4)
    assert found.to_frame()["depart"].tolist() == sorted(each["depart"] for each in found)
    assert len(found) == 4


def test_hills_stress_and_fares_are_in_the_frame(tmp_path):
    demo = Path(__file__).parents[3] / "fixtures" / "demo"
    for name in ("N47W021", "N48W021"):
        (tmp_path / f"{name}.hgt").write_bytes(bytes([0, 0, 15, 0] * 2))
    town = wayweave.build(osm=demo / "larkwater.osm", gtfs=demo / "larkwater", elevation=tmp_path)
    ends = (47.985, -20.02), (48.015, -19.98)
    [ride] = town.plan(*ends, template="bike", max_stress=2).to_frame().itertuples()
    assert ride.ascent_m > 70
    assert (ride.stress_1_m + ride.stress_2_m, ride.stress_4_m) == (ride.distance_m, 0)
    legs = town.plan(*ends, template="WPWPW", depart="2030-05-14T08:00").to_frame()
    assert list(legs["fare"]) == [2.0] * 5
    assert list(legs["tickets"]) == [[], ["Single"], [], ["Single"], []]
