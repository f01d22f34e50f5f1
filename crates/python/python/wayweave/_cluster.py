"""Running the parts of a job on a Dask cluster."""

import contextlib
import logging
import os
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import distributed
import pandas as pd

from . import _native
from ._errors import FileError, WayweaveError
from ._parts import Folder
from ._points import Points
from ._progress import Progress, reporting

_LOG = logging.getLogger("wayweave")

Table: TypeAlias = Callable[[_native.Graph, Points, _native.Points], pd.DataFrame]
"""Makes a part from the graph, the part's own points, and the whole of the other end."""


@dataclass
class Job(distributed.WorkerPlugin):
    """All that the parts share. As a plugin it reaches each worker once, even a late one."""

    task: str
    snapshot: bytes
    digest: str
    """The snapshot's SHA-256."""
    capture: Any
    """What the live sources had said when the job began, if there are any."""
    whole: Points
    """The end that every part has all of: as a rule, the destinations."""
    table: Table
    folder: Folder

    def setup(self, worker: distributed.Worker) -> None:
        self._lock = threading.Lock()
        self._opened: tuple[_native.Graph, _native.Points] | None = None
        # The workers of one machine have their own folders side by side.
        scratch = os.path.dirname(worker.local_directory)
        self._path = os.path.join(scratch, f"wayweave-{self.digest}.graph")

    def teardown(self, worker: distributed.Worker) -> None:
        with contextlib.suppress(OSError):
            os.unlink(self._path)

    def write(self, name: str, part: Points) -> None:
        if not self.folder.is_claimed():
            raise FileError(
                f"a worker does not see {self.folder.url}\n"
                "  give an output that all machines share, such as a bucket or a network disk"
            )
        # Opened by the first task, since `setup` would keep the worker from answering meanwhile.
        with self._lock:
            if self._opened is None:
                graph = self._open()
                graph = graph if self.capture is None else graph.replaying(self.capture)
                self._opened = graph, self.whole.native()
                self.snapshot = b""
        graph, whole = self._opened
        self.folder.write(name, self.table(graph, part, whole).to_parquet(index=False))

    def _open(self) -> _native.Graph:
        """Maps this machine's one copy of the snapshot, which the first worker here writes."""
        try:
            if not os.path.exists(self._path):
                with tempfile.NamedTemporaryFile(dir=os.path.dirname(self._path)) as file:
                    file.write(self.snapshot)
                    file.flush()
                    # Unlike a rename, a link never replaces a copy that another worker has mapped.
                    with contextlib.suppress(FileExistsError):
                        os.link(file.name, self._path)
            if hasattr(os, "getuid") and os.stat(self._path).st_uid != os.getuid():
                raise PermissionError(f"{self._path} is another user's")
            return _native.Graph.open_shared(self._path)
        except (OSError, WayweaveError) as error:
            _LOG.warning("this worker keeps its own copy of the snapshot: %s", error)
            return _native.Graph.from_bytes(self.snapshot)


def _write_part(job: str, name: str, part: Points) -> None:
    plugin = distributed.get_worker().plugins[job]
    assert isinstance(plugin, Job)
    plugin.write(name, part)


@contextlib.contextmanager
def connected(client: distributed.Client | None) -> Iterator[distributed.Client]:
    """The client given, or else Dask's current one, or else that of a new local cluster."""
    if client is None:
        try:
            client = distributed.default_client()
        except ValueError:
            client = None
    if client is not None:
        yield client
        return
    # Searches release the GIL, so one worker's threads use every core and share one graph.
    with (
        distributed.LocalCluster(
            n_workers=1,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as local,
    ):
        yield local


def compute(
    client: distributed.Client, job: Job, parts: dict[str, Points], progress: Progress
) -> None:
    """Writes each of `parts`, which are the names of files and their points."""
    key = f"wayweave-{uuid.uuid4().hex}"
    futures = []
    client.register_plugin(job, name=key)
    try:
        # A finished task is released at once: else the loss of its worker would run it again.
        futures = client.map(_write_part, [key] * len(parts), list(parts), list(parts.values()))
        pending = distributed.as_completed(futures, loop=client.loop)
        with reporting(progress) as report:
            for done, future in enumerate(pending, start=1):
                future.result()
                future.release()
                if report:
                    report(job.task, done, len(parts))
    finally:
        if client.status == "running":
            client.cancel([future for future in futures if not future.done()])
            client.unregister_worker_plugin(key)
