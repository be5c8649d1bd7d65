"""Arrays and plain data in one `.npz` file, with a format version and never a pickle."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from evott.formats.text import read_bytes
from evott.model.errors import InputError

MAX_UNPACKED_BYTES = 1 << 30


def require_format(path: Path | str, found: Any, newest: int) -> None:
    if not isinstance(found, int) or found < 1:
        raise InputError(f"{path}: damaged: it has no format version")
    if found > newest:
        raise InputError(
            f"{path}: format {found} is newer than this evott's {newest}; upgrade evott"
        )


def pack(version: int, facts: dict[str, Any], arrays: dict[str, Any]) -> bytes:
    text = json.dumps({"format": version, **facts}).encode()
    content = io.BytesIO()
    # Written by hand, since `np.savez` stamps the time and so changes the file's hash.
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in {"facts": np.frombuffer(text, np.uint8), **arrays}.items():
            member = io.BytesIO()
            np.save(member, array, allow_pickle=False)
            archive.writestr(
                zipfile.ZipInfo(f"{name}.npy"), member.getvalue(), zipfile.ZIP_DEFLATED, 1
            )
    return content.getvalue()


def unpack(path: Path, newest: int) -> tuple[dict[str, Any], dict[str, Any]]:
    content = read_bytes(path)
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise ValueError("it unpacks to more than 1 GB")
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            arrays = dict(archive)
        facts = dict(json.loads(arrays.pop("facts").tobytes()))
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        KeyError,
        EOFError,
        MemoryError,
        OSError,
        NotImplementedError,
    ) as error:
        raise InputError(f"{path}: damaged: {error}") from error
    require_format(path, facts.get("format"), newest)
    return facts, arrays
