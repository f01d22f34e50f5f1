"""How many jobs do people reach by public transport, and how many more with a bike to the station?

    pip install ".[geo]" "geopandas>=1" matplotlib
    python examples/access_to_jobs.py access.png

That runs on the demo town, whose residents and jobs are made up below. For a real city, add
`--graph`, `--zones`, `--depart` and `--minutes`.
"""

import argparse
from typing import Unpack

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import wayweave

# Walk and ride as ever, or first cycle to a stop or station and leave the bike there.
WITH_A_BIKE = "W(PW)*|IW(PW)+"
BIKE_MINUTES = 15
# Where the demo town works: a stop, the jobs round it, and how far they spread in metres.
EMPLOYERS = [("Market Cross", 9000, 600), ("Glassworks", 4000, 350), ("Boatyard", 3000, 400)]


def jobs_in_reach(
    city: wayweave.Graph,
    zones: geopandas.GeoDataFrame,
    depart: str,
    minutes: float,
    **options: Unpack[wayweave.Options],
) -> "pd.Series[float]":
    """The jobs that each zone reaches, by the median journey of half an hour's departures."""
    found = city.access(
        zones, opportunities="jobs", cutoffs=minutes, depart=depart, window=30, **options
    )
    return found.set_index("id")["access"]


def read_zones(path: str) -> geopandas.GeoDataFrame:
    """The zones of a CSV file, in metres."""
    table = pd.read_csv(path, index_col="id").fillna({"population": 0, "jobs": 0})
    centres = geopandas.points_from_xy(table["lon"], table["lat"], crs="EPSG:4326")
    zones = geopandas.GeoDataFrame(table, geometry=centres)
    return zones.to_crs(zones.estimate_utm_crs())


def invent_zones(town: wayweave.Graph) -> geopandas.GeoDataFrame:
    """A zone every 200 m over the demo town's streets, in metres."""
    land = geopandas.GeoDataFrame(town.isochrone("Market Cross", cutoffs=120, template="walk"))
    land = land.to_crs(land.estimate_utm_crs())
    west, south, east, north = land.total_bounds
    x, y = np.meshgrid(np.arange(west, east, 200), np.arange(south, north, 200))
    zones = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(x.flat, y.flat), crs=land.crs)
    zones = zones[zones.within(land.geometry[0])].assign(population=120, jobs=4.0)
    for name, jobs, spread in EMPLOYERS:
        stop = town.places(name, limit=1)
        centre = geopandas.points_from_xy(stop.lon, stop.lat, crs=4326).to_crs(zones.crs)[0]
        share = np.exp(-((zones.distance(centre) / spread) ** 2) / 2)
        zones["jobs"] += jobs * share / share.sum()
    return zones


def plot(zones: geopandas.GeoDataFrame, title: str, path: str) -> None:
    """Maps access without a bike and with one, and the difference."""
    # A zone is drawn as the nearby land to which its centre is the nearest.
    spacing = zones.sjoin_nearest(zones, exclusive=True, distance_col="gap")["gap"].median()
    tiles = zones.voronoi_polygons().clip(zones.buffer(0.71 * spacing).union_all())
    tiles = tiles.to_frame("geometry").sjoin(zones, predicate="contains")
    panels = [
        ("transit", "On foot and by public transport", "viridis", zones["with_bike"].max()),
        ("with_bike", "With a bike to the station", "viridis", zones["with_bike"].max()),
        ("gain", "What the bike adds", "Oranges", zones["gain"].max()),
    ]
    figure, axes = plt.subplots(1, 3, figsize=(13, 5.4), layout="constrained")
    legend = {"orientation": "horizontal", "shrink": 0.8, "label": "jobs", "format": "{x:,.0f}"}
    for ax, (column, heading, colours, most) in zip(axes, panels, strict=True):
        tiles.plot(column, ax=ax, cmap=colours, vmin=0, vmax=most, legend=True, legend_kwds=legend)
        ax.set_title(heading)
        ax.set_axis_off()
        figure.axes[-1].locator_params(nbins=4)
    figure.suptitle(title, fontsize="x-large")
    figure.savefig(path, dpi=100)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Map the jobs that a bike to the station adds.")
    parser.add_argument("picture", nargs="?", default="access.png", help="the file to draw")
    parser.add_argument("--graph", help="a snapshot; by default the demo town")
    parser.add_argument("--zones", help="a CSV file of id, lat, lon, population and jobs")
    parser.add_argument("--depart", default="2030-05-14T14:00", help="the first departure")
    parser.add_argument("--minutes", type=float, default=20, help="the longest journey to work")
    asked = parser.parse_args()
    if asked.graph and not asked.zones:
        parser.error("--graph needs --zones")
    return asked


def main() -> None:
    asked = arguments()
    city = wayweave.open(asked.graph) if asked.graph else wayweave.demo()
    zones = read_zones(asked.zones) if asked.zones else invent_zones(city)

    question = (city, zones, asked.depart, asked.minutes)
    zones["transit"] = jobs_in_reach(*question, template="transit")
    zones["with_bike"] = jobs_in_reach(*question, template=WITH_A_BIKE, max_bike=BIKE_MINUTES)
    zones["gain"] = zones["with_bike"] - zones["transit"]

    before, after = np.average(zones[["transit", "with_bike"]], axis=0, weights=zones["population"])
    within = f"within {asked.minutes:g} minutes"
    print(f"Of {zones['jobs'].sum():,.0f} jobs, the average resident reaches {within}:")
    print(f"  {before:7,.0f} on foot and by public transport")
    print(f"  {after:7,.0f} with a bike to the station ({after / before - 1:+.0%})")
    plot(zones, f"Jobs {within} of home", asked.picture)
    print(f"The maps are in {asked.picture}")


if __name__ == "__main__":
    main()
