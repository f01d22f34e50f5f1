"""Places and tables of points, from tuples, pandas and GeoPandas. GeoPandas is never imported."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _native
from ._errors import InputError, invalid, warn


class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


PointsLike: TypeAlias = pd.DataFrame | _Geometry | Sequence[Sequence[float]]
Place: TypeAlias = "str | Sequence[float] | _Geometry | pd.DataFrame | pd.Series[Any]"
_Degrees: TypeAlias = npt.NDArray[np.float64]

_LATITUDE = ("lat", "latitude", "stop_lat", "y")
_LONGITUDE = ("lon", "longitude", "lng", "long", "stop_lon", "x")
_FORMS = "give a DataFrame with id, lat and lon, a GeoDataFrame, or (lat, lon) pairs"


@dataclass(frozen=True)
class Points:
    """Ids, in the type that the user gave them, and degrees, which are NaN where unknown."""

    name: str
    ids: "pd.Index[Any]"
    lat: _Degrees
    lon: _Degrees
    opportunities: tuple[tuple[str, npt.NDArray[np.float64]], ...] = ()

    @classmethod
    def of(
        cls,
        name: str,
        table: Any,
        id_column: Hashable | None = None,
        opportunities: Iterable[Hashable] = (),
    ) -> Self:
        """Reads the argument called `name`. With no column `id`, the index gives the ids."""
        is_geo = hasattr(type(table), "to_crs")
        if not is_geo and not isinstance(table, pd.DataFrame):
            table = _frame_of_pairs(name, table)
        columns = table if isinstance(table, pd.DataFrame) else pd.DataFrame(index=table.index)
        ids = (
            _column(columns, ["id"])
            if id_column is None
            else _named("id_column", name, columns, id_column)
        )
        index = table.index.to_flat_index() if ids is None else pd.Index(ids)
        counts = tuple(
            (
                str(kind),
                _numbers(
                    name,
                    _named("opportunities", name, columns, kind),
                    "number",
                    "give numbers, or NA for none",
                ),
            )
            for kind in opportunities
        )
        if is_geo:
            return cls(name, index, *_from_geometry(name, table), counts)
        lat, lon = _degrees(name, table, _LATITUDE), _degrees(name, table, _LONGITUDE)
        return cls(name, index, lat, lon, counts)

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, rows: slice) -> Self:
        """Some of the points, as origins: without their opportunities."""
        return type(self)(self.name, self.ids[rows], self.lat[rows], self.lon[rows])

    def rows(self) -> list[tuple[str, float, float]]:
        """Each point's id as text, latitude and longitude."""
        return list(zip(map(str, self.ids), self.lat.tolist(), self.lon.tolist(), strict=True))

    def counts(self) -> list[tuple[str, list[float]]]:
        """Each kind of opportunity, with its count at each point."""
        return [(kind, counts.tolist()) for kind, counts in self.opportunities]

    def native(self) -> _native.Points:
        """The points as the library takes them."""
        return _native.Points(self.name, self.rows(), self.counts())


def matrix_ends(
    origins: Any, destinations: Any, id_column: Hashable | None
) -> tuple[Points, Points]:
    """The origins and destinations of a matrix. One of the two may lack `id_column`."""
    if destinations is None:
        return (Points.of("origins", origins, id_column),) * 2
    ends, lacking = [], None
    for name, table in [("origins", origins), ("destinations", destinations)]:
        try:
            ends.append(Points.of(name, table, id_column))
        except InputError as error:
            if error.parameter != "id_column" or lacking:
                raise
            ends.append(Points.of(lacking := name, table))
    if lacking:
        warn([f"the {lacking} have no column {id_column!r}, so id_column does not apply to them"])
    return ends[0], ends[1]


def access_ends(
    origins: Any,
    destinations: Any,
    id_column: Hashable | None,
    opportunities: str | Iterable[Hashable],
) -> tuple[Points, Points]:
    """The origins, and the destinations with their opportunities."""
    kinds = [opportunities] if isinstance(opportunities, str) else opportunities
    if destinations is None:
        return (Points.of("origins", origins, id_column, kinds),) * 2
    return Points.of("origins", origins, id_column), Points.of(
        "destinations", destinations, None, kinds
    )


def natives(starts: Points, ends: Points) -> tuple[_native.Points, _native.Points]:
    """Both ends as the library takes them."""
    first = starts.native()
    return first, first if ends is starts else ends.native()


def _frame_of_pairs(name: str, pairs: Any) -> pd.DataFrame:
    try:
        return pd.DataFrame(pairs, columns=None if hasattr(pairs, "keys") else ["lat", "lon"])
    except (TypeError, ValueError):
        raise invalid(name, f"this {type(pairs).__name__} is no table of points", _FORMS) from None


def _column(table: pd.DataFrame, names: Iterable[str]) -> "pd.Series[Any] | None":
    keys = [str(column).strip().lower() for column in table.columns]
    return next((table.iloc[:, keys.index(name)] for name in names if name in keys), None)


def _degrees(name: str, table: pd.DataFrame, names: Sequence[str]) -> _Degrees:
    column = _column(table, names)
    if column is None:
        found = ", ".join(map(repr, table.columns))
        raise invalid(name, f"there is no column {names[0]} among {found}", _FORMS)
    return _numbers(name, column, "number of degrees", "give numbers such as 41.15")


def _named(parameter: str, name: str, table: pd.DataFrame, label: Hashable) -> "pd.Series[Any]":
    """The column, or the level of the index, that the user has named."""
    labels: list[Hashable] = list(table.columns)
    if label in labels:
        return table.iloc[:, labels.index(label)]
    if label in table.index.names:
        return pd.Series(table.index.get_level_values(table.index.names.index(label)))
    column = _column(table, [str(label).strip().lower()])
    if column is None:
        found = ", ".join(map(repr, table.columns[:30])) or "none"
        raise invalid(parameter, f"the {name} have no column {label!r}", f"they have {found}")
    return column


def _numbers(
    name: str, column: "pd.Series[Any]", what: str, advice: str
) -> npt.NDArray[np.float64]:
    numbers = pd.to_numeric(column, errors="coerce")
    for row, value in column[numbers.isna() & column.notna()].items():
        if not (isinstance(value, str) and not value.strip()):
            cause = f"{column.name} is {value!r} in row {row!r}, which is no {what}"
            raise invalid(name, cause, advice)
    return numbers.to_numpy(dtype=np.float64, na_value=np.nan)


def _from_geometry(name: str, table: Any) -> tuple[_Degrees, _Degrees]:
    shapes = getattr(table, "geometry", None)
    if shapes is None:
        raise invalid(name, "it has no active geometry", "choose one with set_geometry")
    if shapes.crs is None:
        raise invalid(name, "its geometry has no CRS", 'name it, as with set_crs("EPSG:4326")')
    kinds = set(shapes.geom_type.dropna())
    for kind in kinds & {"LineString", "LinearRing", "MultiLineString"}:
        advice = "give points or polygons, as with frame.set_geometry(frame.representative_point())"
        raise invalid(name, f"it holds a {kind}", advice)
    if kinds != {"Point"}:
        import shapely

        # GeoPandas would warn of degrees, but a centroid is the same however axes are scaled.
        shapes = type(shapes)(shapely.centroid(shapes.to_numpy()), crs=shapes.crs)
    shapes = shapes.to_crs("EPSG:4326")
    return shapes.y.to_numpy(), shapes.x.to_numpy()


def place(name: str, value: Any) -> str:
    """One place, as the command line spells it."""
    if isinstance(value, str):
        return value
    if isinstance(value, pd.Series) and not hasattr(type(value), "to_crs"):
        value = value.to_frame().T
    if isinstance(value, pd.DataFrame | pd.Series):
        points = Points.of(name, value)
        if len(points) != 1:
            raise invalid(name, f"it has {len(points)} rows", "give one place")
        return f"{points.lat[0]},{points.lon[0]}"
    try:
        lat, lon = (value.y, value.x) if hasattr(value, "geom_type") else value
        return f"{float(lat)},{float(lon)}"
    except (AttributeError, TypeError, ValueError):
        advice = "give (lat, lon), a stop's name, \"stop:ID\", a Point in degrees or a frame's row"
        raise invalid(name, f"{value!r:.80} is no place", advice) from None
