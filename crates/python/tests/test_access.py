"""Access to opportunities, as a frame."""

import numpy as np
import pandas as pd
import pytest

import wayweave

MORNING = "2030-05-14T08:00"
WEIGHTS = {
    "step": lambda ratio: ratio <= 1,
    "linear": lambda ratio: (1 - ratio).clip(lower=0),
    "exponential": lambda ratio: 2**-ratio,
}


@pytest.mark.parametrize("decay", WEIGHTS)
def test_access_is_the_sum_over_the_matrix(town, points, decay):
    zones = points.assign(id=range(100, 140), jobs=np.arange(40.0), school=np.arange(40) % 7 == 0)
    zones.loc[5, "jobs"] = None
    query = {"depart": MORNING, "window": 7, "percentiles": [90, 10]}
    found = town.access(
        zones, opportunities=["jobs", "school"], cutoffs=[25, 12.5], decay=decay, **query
    )
    assert list(found) == ["id", "opportunity", "percentile", "cutoff", "access"]
    assert found["id"].dtype == "int64" and len(found) == 40 * 8
    pairs = town.matrix(zones, **query).merge(zones, left_on="to_id", right_on="id")
    for (kind, percentile, cutoff), rows in found.groupby(["opportunity", "percentile", "cutoff"]):
        terms = WEIGHTS[decay](pairs[f"duration_p{percentile}_s"] / 60 / cutoff) * pairs[
            kind
        ].astype(float)
        assert rows["access"].tolist() == pytest.approx(
            terms.groupby(pairs["from_id"]).sum().tolist()
        )


def test_with_no_window_the_percentile_is_blank(town, points):
    found = town.access(points[:2], points.assign(jobs=2), opportunities="jobs", cutoffs=600)
    assert found.to_numpy().tolist() == [[id, "jobs", pd.NA, 600, 80] for id in ("p0", "p1")]
    assert town.access(points[:0], points.assign(jobs=2), opportunities="jobs", cutoffs=9).empty


@pytest.mark.parametrize(
    ("jobs", "change", "message"),
    [
        (1, {"opportunities": "work"}, "have no column 'work'"),
        (1, {"opportunities": []}, "opportunities: there are none"),
        (1, {"cutoffs": []}, "cutoffs: it is missing"),
        (1, {"decay": "logistic"}, "step, linear or exponential"),
        ("many", {}, "jobs is 'many' in row 0"),
        (np.inf, {}, 'infinite at point "p0"'),
    ],
)
def test_bad_arguments_are_named(town, points, jobs, change, message):
    with pytest.raises(wayweave.InputError, match=message):
        town.access(points.assign(jobs=jobs), **{"opportunities": "jobs", "cutoffs": 9, **change})
