"""How many jobs can people reach in 20 minutes, and what do shared bikes add?

    pip install "wayweave[geo]" matplotlib
    python examples/access_to_jobs.py access.png

It runs on the demo town, whose residents and jobs are made up below. For a real city, use
`wayweave.open("city.graph")` and your own zones.
"""

import sys

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import wayweave

DEPART = "2030-05-14T08:00"
MINUTES = 20
ZONE_M = 200
# Where the town works: a stop, the jobs round it, and how far they spread in metres.
EMPLOYERS = [("Market Cross", 9000, 600), ("Glassworks", 4000, 350), ("Boatyard", 3000, 400)]


def make_zones(town: wayweave.Graph) -> geopandas.GeoDataFrame:
    """The centres of square zones over the town's streets, with residents and jobs, in metres."""
    land = geopandas.GeoDataFrame(town.isochrone("Market Cross", cutoffs=120, template="walk"))
    land = land.to_crs(land.estimate_utm_crs())
    west, south, east, north = land.total_bounds
    x, y = np.meshgrid(np.arange(west, east, ZONE_M), np.arange(south, north, ZONE_M))
    zones = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(x.flat, y.flat), crs=land.crs)
    zones = zones[zones.within(land.geometry[0])].assign(residents=120, jobs=4.0)
    for name, jobs, spread in EMPLOYERS:
        stop = town.places(name, limit=1)
        centre = geopandas.points_from_xy(stop.lon, stop.lat, crs=4326).to_crs(zones.crs)[0]
        share = np.exp(-((zones.distance(centre) / spread) ** 2) / 2)
        zones["jobs"] += jobs * share / share.sum()
    return zones


def jobs_in_reach(
    town: wayweave.Graph, zones: geopandas.GeoDataFrame, template: str
) -> "pd.Series[float]":
    """The jobs within MINUTES of each zone, at the median of half an hour's departures."""
    times = town.matrix(zones, depart=DEPART, window=30, template=template, max_duration=MINUTES)
    reached = times.dropna()
    jobs = reached["to_id"].map(zones["jobs"]).groupby(reached["from_id"]).sum()
    return jobs.reindex(zones.index, fill_value=0)


def plot(zones: geopandas.GeoDataFrame, path: str) -> None:
    """Maps access under each template, and the difference."""
    squares = zones.set_geometry(zones.buffer(ZONE_M / 2, cap_style="square"))
    panels = [
        ("transit", "On foot and by transit", "viridis", zones["jobs"].sum()),
        ("with_bikes", "With shared bikes too", "viridis", zones["jobs"].sum()),
        ("gain", "What the bikes add", "Oranges", zones["gain"].max()),
    ]
    figure, axes = plt.subplots(1, 3, figsize=(14, 4.8), layout="constrained")
    for ax, (column, title, colours, most) in zip(axes, panels, strict=True):
        legend = {"orientation": "horizontal", "shrink": 0.8, "label": "jobs"}
        squares.plot(
            column, ax=ax, cmap=colours, vmin=0, vmax=most, legend=True, legend_kwds=legend
        )
        ax.set_title(title)
        ax.set_axis_off()
    figure.suptitle(f"Jobs within {MINUTES} minutes of home in Larkwater", fontsize="x-large")
    figure.savefig(path, dpi=100)


def main(path: str = "access.png") -> None:
    town = wayweave.demo()
    zones = make_zones(town)
    zones["transit"] = jobs_in_reach(town, zones, "transit")
    zones["with_bikes"] = jobs_in_reach(town, zones, "shared-bike-transit")
    zones["gain"] = zones["with_bikes"] - zones["transit"]
    before, after = np.average(zones[["transit", "with_bikes"]], axis=0, weights=zones["residents"])
    print(f"Of {zones['jobs'].sum():,.0f} jobs, the average resident reaches in {MINUTES} minutes:")
    print(f"  {before:6,.0f} on foot and by transit")
    print(f"  {after:6,.0f} with shared bikes too ({after / before - 1:+.0%})")
    plot(zones, path)
    print(f"The map is in {path}")


if __name__ == "__main__":
    main(*sys.argv[1:2])
