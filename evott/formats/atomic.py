"""Writing a file or a folder whole or not at all, so that it outlasts a power cut."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from evott.model.errors import InputError

_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)  # seconds


class FileHeld(InputError):
    """Another program kept the file open. One that is written again later can wait."""


def patiently(change: Callable[..., object], *paths: Path) -> None:
    """Windows cannot replace or remove what a reader or a virus scanner has open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            change(*paths)
            return
        time.sleep(pause)
    try:
        change(*paths)
    except PermissionError as error:
        advice = "close any program that has it open"
        raise FileHeld(f"{_unwritable(paths[-1], error)}; {advice}") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` only if the block succeeds."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield scratch
        with open(scratch, "rb+") as written:
            os.fsync(written.fileno())
        patiently(os.replace, scratch, path)
        sync_folder(path.parent)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yield a scratch folder, which becomes `path` only if the block succeeds.

    `path` must be new or empty, so that no file of an earlier export stays in it.
    """
    if path.exists() and (path.is_file() or any(path.iterdir())):
        raise InputError(f"{path}: is not empty; this export goes into a new folder")
    real = path.resolve()
    scratch = real.with_name(f".{real.name}.{os.getpid()}.part")
    try:
        scratch.mkdir()
        yield scratch
        with suppress(FileNotFoundError):
            real.rmdir()  # Windows replaces no folder, not even an empty one
        patiently(os.rename, scratch, real)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode())


def move_folder(scratch: Path, path: Path) -> None:
    """Put a finished folder in its place, making the folders above it."""
    try:
        for folder, _, _ in os.walk(scratch):
            sync_folder(Path(folder))
        make_folders(path.parent)
        patiently(os.rename, scratch, path)
    except OSError as error:
        raise _unwritable(path, error) from error
    sync_folder(path.parent)
    sync_folder(scratch.parent)


def make_folders(path: Path) -> None:
    """`mkdir -p`, with each new name synced."""
    new = [folder for folder in (path, *path.parents) if not folder.exists()]
    path.mkdir(parents=True, exist_ok=True)
    for folder in new:
        sync_folder(folder.parent)


def sync_folder(path: Path) -> None:
    """A new name is on the disk only once its folder is. Not every system can sync one."""
    with suppress(OSError):
        handle = os.open(path, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be written: {error.strerror or error}")
