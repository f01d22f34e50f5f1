"""Exact journeys, travel-time matrices, access and isochrones for any mix of modes.

Get a `Graph` from `build`, `open` or `demo`, and ask it for a `plan`, a `matrix`, `access`
or an `isochrone`.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from ._errors import FileError, InputError, TimeLimitError, WayweaveError, WayweaveWarning
from ._graph import Graph, build, demo
from ._graph import open as open
from ._native import VERSION
from ._parameters import Options
from ._results import Departures, Journeys

__version__ = VERSION
# `open` is left out, so that `from wayweave import *` does not hide the built-in one.
__all__ = [
    "Departures",
    "FileError",
    "Graph",
    "InputError",
    "Journeys",
    "Options",
    "TimeLimitError",
    "WayweaveError",
    "WayweaveWarning",
    "build",
    "demo",
]

if TYPE_CHECKING:
    from . import dask as dask
else:

    def __getattr__(name: str) -> ModuleType:
        """Imports `wayweave.dask` on first use, since Dask is optional and slow to load."""
        if name == "dask":
            return importlib.import_module(".dask", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
