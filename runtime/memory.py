"""Refusing, before any work, a result that would not fit in memory."""

import os
from functools import cache
from pathlib import Path

from bifurca.core.errors import BifurcaError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_ASSUMED = 16 * 2**30  # where the system doesn't say


@cache
def usable_memory() -> int:
    """Half of what the machine, or the container, has."""
    known = hasattr(os, "sysconf")
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if known else _ASSUMED]
    for path in map(Path, _CONTAINER_LIMITS):
        if os.access(path, os.R_OK) and (text := path.read_text().strip()).isdigit():
            limits.append(int(text))
    return min(limits) // 2


def in_units(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:.3g} PB"


def require_memory(size: float, what: str, remedy: str) -> None:
    if size > usable_memory():
        raise BifurcaError(
            f"{what} needs {in_units(size)}, and {in_units(usable_memory())} of memory can be "
            f"used here: {remedy}"
        )
