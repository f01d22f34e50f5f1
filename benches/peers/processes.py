"""Running and measuring processes, and the cache of what they make."""

import fcntl
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ONE_THREAD = dict.fromkeys(
    ("RAYON_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"
)

Command = Sequence[str | Path]
Cost = dict[str, float]  # "ms" and "peak_mb"


class Failure(Exception):
    """A problem to report in words rather than as a traceback."""


def note(message: str) -> None:
    print(message, file=sys.stderr)


@dataclass
class Finished:
    output: str
    ms: float
    peak_mb: float


def execute(command: Command, *, one_cpu: bool = False) -> Finished:
    """Run a command to its end, measuring wall time and peak resident memory."""
    allowed = os.sched_getaffinity(0)
    with (
        tempfile.TemporaryDirectory() as scratch,
        tempfile.TemporaryFile("w+", errors="replace") as out,
        tempfile.TemporaryFile("w+", errors="replace") as err,
    ):
        env = os.environ | ONE_THREAD | {"TMPDIR": scratch}
        os.sched_setaffinity(0, {max(allowed)} if one_cpu else allowed)
        start = time.perf_counter()
        try:
            child = subprocess.Popen(
                command, stdout=out, stderr=err, cwd=scratch, env=env
            )
        except OSError as error:
            raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
        finally:
            os.sched_setaffinity(0, allowed)
        _, status, usage = os.wait4(child.pid, 0)
        elapsed_ms = (time.perf_counter() - start) * 1e3
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode:
            words, tail = " ".join(map(str, command)), err.read()[-1500:].rstrip()
            raise Failure(f"`{words}` exited with {child.returncode}\n{tail}")
        return Finished(out.read(), elapsed_ms, usage.ru_maxrss * 1024 / 1e6)


def fingerprint(*parts: str | Path) -> str:
    """A hash of the given strings and of the contents of the given files."""
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, str):
            digest.update(part.encode())
        else:
            with part.open("rb") as file:
                while block := file.read(1 << 16):
                    digest.update(block)
    return digest.hexdigest()[:16]


def cached(folder: Path, key: str, make: Callable[[], Finished]) -> Cost:
    """Fill `folder` with `make` unless already done for `key`; return the cost."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    stamp = folder / f"done-{key}.json"
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not stamp.exists():
            note(f"preparing {folder}")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            done = make()
            stamp.write_text(json.dumps({"ms": done.ms, "peak_mb": done.peak_mb}))
        return dict(json.loads(stamp.read_text()))
