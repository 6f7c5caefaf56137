"""A run's folder, which may be a temporary one."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from pathlib import Path


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path


class TemporaryFolder(Folder):
    """It goes with this object. A pickle carries its files, for another process."""

    def __init__(self, files: dict[str, bytes] | None = None) -> None:
        super().__init__(Path(tempfile.mkdtemp(prefix="eastsim-")))
        self.remove = weakref.finalize(self, _remove, self.path, os.getpid())
        for name, content in (files or {}).items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_bytes(content)

    def __reduce__(self) -> tuple[Callable[..., Folder], tuple[dict[str, bytes]]]:
        files = {
            str(path.relative_to(self.path)): path.read_bytes()
            for path in self.path.rglob("*")
            if path.is_file()
        }
        return TemporaryFolder, (files,)


def _remove(path: Path, owner: int) -> None:
    # A forked child has a copy of the object, and its parent may still need the files.
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)
