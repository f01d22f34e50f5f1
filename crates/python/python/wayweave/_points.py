"""Places and tables of points, from tuples, pandas and GeoPandas. GeoPandas is never imported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _native
from ._errors import invalid


class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


PointsLike: TypeAlias = pd.DataFrame | _Geometry | Sequence[Sequence[float]]
Place: TypeAlias = "str | Sequence[float] | _Geometry | pd.DataFrame | pd.Series[Any]"
_Degrees: TypeAlias = npt.NDArray[np.float64]

_LATITUDE = ("lat", "latitude", "stop_lat", "y")
_LONGITUDE = ("lon", "longitude", "lng", "long", "stop_lon", "x")
_FORMS = "give a DataFrame with id, lat and lon, a GeoDataFrame of points, or (lat, lon) pairs"


@dataclass(frozen=True)
class Points:
    """Ids, in the type that the user gave them, and degrees, which are NaN where unknown."""

    name: str
    ids: "pd.Index[Any]"
    lat: _Degrees
    lon: _Degrees

    @classmethod
    def of(cls, name: str, table: Any) -> Self:
        """Reads the argument called `name`. With no column `id`, the index gives the ids."""
        is_geo = hasattr(type(table), "to_crs")
        if not is_geo and not isinstance(table, pd.DataFrame):
            table = _frame_of_pairs(name, table)
        ids = _column(table, ["id"]) if isinstance(table, pd.DataFrame) else None
        index = table.index.to_flat_index() if ids is None else pd.Index(ids)
        if is_geo:
            return cls(name, index, *_from_geometry(name, table))
        return cls(name, index, _degrees(name, table, _LATITUDE), _degrees(name, table, _LONGITUDE))

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, rows: slice) -> Self:
        return type(self)(self.name, self.ids[rows], self.lat[rows], self.lon[rows])

    def rows(self) -> list[tuple[str, float, float]]:
        """Each point's id as text, latitude and longitude."""
        return list(zip(map(str, self.ids), self.lat.tolist(), self.lon.tolist(), strict=True))

    def native(self) -> _native.Points:
        """The points as the library takes them."""
        return _native.Points(self.name, self.rows())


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
    numbers = pd.to_numeric(column, errors="coerce")
    for row, value in column[numbers.isna() & column.notna()].items():
        cause = f"{column.name} is {value!r} in row {row!r}, which is no number of degrees"
        raise invalid(name, cause, "give numbers such as 41.15")
    return numbers.to_numpy(dtype=np.float64, na_value=np.nan)


def _from_geometry(name: str, table: Any) -> tuple[_Degrees, _Degrees]:
    shapes = getattr(table, "geometry", None)
    if shapes is None:
        raise invalid(name, "it has no active geometry", "choose one with set_geometry")
    if shapes.crs is None:
        raise invalid(name, "its geometry has no CRS", 'name it, as with set_crs("EPSG:4326")')
    for kind in shapes.geom_type.dropna().unique():
        if kind != "Point":
            advice = "give points, as with frame.set_geometry(frame.representative_point())"
            raise invalid(name, f"it holds a {kind}", advice)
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
