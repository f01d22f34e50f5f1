"""A folder of Parquet parts on any fsspec file system, which holds the answer to one query.

Readers of Parquet pass over names that begin with `_` or `.`, so they see whole parts alone.
"""

import json
import os
import posixpath
import uuid
from collections.abc import Mapping
from typing import Any

import fsspec
from fsspec.implementations.local import LocalFileSystem

from ._errors import invalid

_QUERY = "_query.json"
_DONE = "_SUCCESS"
_UNFINISHED = ".wayweave-"


class Folder:
    """It can be pickled, to be written from any machine that sees the same place."""

    def __init__(self, url: str, storage_options: Mapping[str, Any] | None) -> None:
        self.url = url
        self._files, self._root = fsspec.core.url_to_fs(url, **(storage_options or {}))

    def claim(self, query: dict[str, Any], origins_per_part: int) -> int:
        """Makes the folder that of `query`, unless it is another's. Gives its size of a part."""
        if self._files.isfile(self._root):
            raise invalid("output", f"{self.url} is a file", "give a folder, for the parts")
        self._files.makedirs(self._root, exist_ok=True)
        names = self.names()
        advice = "choose another folder, or empty this one"
        if _QUERY not in names:
            if any(not name.startswith(".") for name in names):
                raise invalid("output", f"{self.url} holds files of no wayweave query", advice)
            record = {"query": query, "origins_per_part": origins_per_part}
            self.write(_QUERY, json.dumps(record, indent=2).encode())
        try:
            record = json.loads(self._files.cat_file(self._path(_QUERY)))
            changed = [key for key, value in query.items() if record["query"].get(key) != value]
            size = int(record["origins_per_part"])
        except (AttributeError, KeyError, TypeError, ValueError):
            raise invalid("output", f"{_QUERY} in {self.url} is damaged", advice) from None
        if changed:
            cause = f"{self.url} holds another query's parts, which differ in {', '.join(changed)}"
            raise invalid("output", cause, advice)
        return size

    def names(self) -> set[str]:
        """What it holds now."""
        self._files.invalidate_cache()
        try:
            return {posixpath.basename(path) for path in self._files.ls(self._root, detail=False)}
        except FileNotFoundError:
            return set()

    def is_claimed(self) -> bool:
        """Whether this machine sees the record of the query."""
        return bool(self._files.exists(self._path(_QUERY)))

    def write(self, name: str, content: bytes) -> None:
        """Writes a file whole or not at all."""
        temporary = self._path(_UNFINISHED + uuid.uuid4().hex)
        with self._files.open(temporary, "wb") as file:
            file.write(content)
            if isinstance(self._files, LocalFileSystem):
                file.flush()
                os.fsync(file.fileno())
        self._files.mv(temporary, self._path(name))

    def mark(self, *, whole: bool) -> None:
        """Records whether every part is there. If so, clears what stopped workers have left."""
        names = self.names()
        for name in names:
            if name.startswith(_UNFINISHED) if whole else name == _DONE:
                self._files.rm_file(self._path(name))
        if whole and _DONE not in names:
            self.write(_DONE, b"")

    def address(self, name: str) -> str:
        """Where the user finds a file."""
        return posixpath.join(self.url, name)

    def _path(self, name: str) -> str:
        return posixpath.join(self._root, name)
