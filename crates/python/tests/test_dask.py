"""Matrices and access on a cluster: a scheduler and two workers, each a process, on loopback."""

import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import cloudpickle
import distributed
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wayweave

MORNING = "2030-05-14T08:00"


@pytest.fixture
def cluster(tmp_path):
    """A client, and its workers' processes."""
    address = ["--scheduler-file", str(tmp_path / "scheduler.json")]
    private = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *address, *private]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(distributed.Client(scheduler_file=address[1], timeout=180))
        client.wait_for_workers(2, timeout=180)
        yield client, workers


def test_the_result_is_whole_when_a_worker_is_killed_halfway(town, points, cluster, tmp_path):
    client, workers = cluster
    snapshot, output = tmp_path / "town.graph", tmp_path / "out"
    town.save(snapshot)
    written_at_the_kill = []

    def kill_halfway(task, done, total):
        # The workers must do without the file.
        snapshot.unlink(missing_ok=True)
        if done == total // 2:
            workers[0].kill()
            written_at_the_kill.append(len(list(output.glob("part-*"))))

    query = {"depart": MORNING, "window": 240, "percentiles": [5, 95], "template": "W((P|S)W)*"}
    parts = wayweave.dask.matrix(
        snapshot,
        points,
        output=output,
        client=client,
        origins_per_part=1,
        progress=kill_halfway,
        **query,
    )
    assert written_at_the_kill[0] < len(parts) == 40
    assert_frame_equal(pd.read_parquet(output), town.matrix(points, **query))
    assert sorted(output.iterdir()) == [
        output / "_SUCCESS",
        output / "_query.json",
        *map(Path, parts),
    ]
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert len(plugins) == 1 and "wayweave" not in str(plugins)


def mapped_snapshots():
    lines = Path("/proc/self/maps").read_text().splitlines()
    return {tuple(line.split()[4:6]) for line in lines if ".graph" in line}


@pytest.mark.skipif(sys.platform != "linux", reason="it reads what a process has mapped")
def test_workers_share_a_snapshot_and_a_stopped_job_resumes(town, points, cluster, tmp_path):
    client, workers = cluster
    zones, output, mapped = points.assign(jobs=range(40)), tmp_path / "out", []
    query = {"opportunities": "jobs", "cutoffs": [15, 30], "depart": MORNING, "window": 600}
    job = {"output": output, "client": client, "origins_per_part": 1, **query}
    cloudpickle.register_pickle_by_value(sys.modules[__name__])

    def stop_once_both_work(task, done, total):
        mapped[:] = client.run(mapped_snapshots).values()
        if all(mapped):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        wayweave.dask.access(town, zones, progress=stop_once_both_work, **job)
    ((_, path),) = mapped[0]
    assert mapped[1] == mapped[0] and not Path(path).exists()
    assert not (output / "_SUCCESS").exists()
    wayweave.dask.access(town, zones, progress=lambda *_: workers[0].kill(), **job)
    assert_frame_equal(pd.read_parquet(output), town.access(zones, **query))
    for name, value in {"cutoffs": 20, "decay": "linear"}.items():
        with pytest.raises(wayweave.InputError, match=f"another query's parts.* {name}"):
            wayweave.dask.access(town, zones, **{**job, name: value})
    with pytest.raises(wayweave.InputError, match="differ in opportunities"):
        wayweave.dask.access(town, zones.assign(jobs=1), **job)


def test_a_matrix_by_arrival_is_split_by_destination(town, points, tmp_path):
    query = {"origins": points[:7], "destinations": points, "arrive": MORNING, "breakdown": True}
    assert len(wayweave.dask.matrix(town, output=tmp_path, origins_per_part=16, **query)) == 3
    ids = ["from_id", "to_id"]
    found, expected = pd.read_parquet(tmp_path).set_index(ids), town.matrix(**query).set_index(ids)
    assert_frame_equal(found.sort_index()[["duration_s"]], expected.sort_index()[["duration_s"]])
    assert found["modes"].str.fullmatch("W(.W)*").all()


def test_a_rerun_computes_only_the_missing_parts(town, points, tmp_path):
    def run(**more):
        parts = wayweave.dask.matrix(town, points, depart=MORNING, output=tmp_path, **more)
        return [Path(part) for part in parts]

    first, lost, last = run(origins_per_part=16)
    before = [part.stat().st_ino for part in (first, last)]
    lost.unlink()
    (tmp_path / ".wayweave-cut-short").write_bytes(b"PAR1")
    assert run(walk_speed=4.8) == [first, lost, last]
    assert [part.stat().st_ino for part in (first, last)] == before
    assert not list(tmp_path.glob(".*"))
    assert_frame_equal(pd.read_parquet(tmp_path), town.matrix(points, depart=MORNING))


def test_the_folder_of_another_query_is_refused(town, points, tmp_path):
    query = {"origins": points, "depart": MORNING, "output": "memory://refusals"}
    wayweave.dask.matrix(town, **query)
    assert len(pd.read_parquet("memory://refusals")) == 1600
    changes = {
        "template": "walk",
        "depart": "2030-05-14T09:00",
        "window": 5,
        "origins": points.assign(lat=points["lat"] + 1e-4),
    }
    for name, value in changes.items():
        with pytest.raises(wayweave.InputError, match=f"another query's parts.* {name}"):
            wayweave.dask.matrix(town, **{**query, name: value})
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(wayweave.InputError, match="files of no wayweave query"):
        wayweave.dask.matrix(town, **{**query, "output": tmp_path})
