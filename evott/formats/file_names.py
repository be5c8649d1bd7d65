"""File names for things that users have named."""

import hashlib
import re

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def safe_file_name(name: str, taken: set[str] | None = None) -> str:
    """The name itself where that is safe on every system; else something like it, and a hash.

    `taken` collects the names in one folder, which some systems compare without case.
    """
    taken = set() if taken is None else taken
    safe = (
        re.sub(r"[^\w .-]|^[. -]+|[. ]+$|\.{2,}", "_", name).encode()[:100].decode(errors="ignore")
    )
    if safe != name or not safe or safe.casefold() in taken or _RESERVED_ON_WINDOWS.fullmatch(safe):
        digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()
        safe = f"{safe.replace('.', '_')}-{digest[:8]}"
    taken.add(safe.casefold())
    return safe
