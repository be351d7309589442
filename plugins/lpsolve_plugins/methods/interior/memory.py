"""How much more memory this process can take."""

from __future__ import annotations

import math
import os
import re
import resource
from pathlib import Path

MEGABYTE = 2**20
# A container's limit, by versions 2 and 1 of Linux's control groups.
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def free_megabytes() -> float:
    """The least of what the machine, the container and the process's own limit leave."""
    available = _number("/proc/meminfo", r"MemAvailable:\s*(\d+)") * 1024
    if math.isnan(available):
        available = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    resident = _number("/proc/self/status", r"VmRSS:\s*(\d+)") * 1024
    rooms = [available, *(_number(path, r"(\d+)") - resident for path in CONTAINER_LIMITS)]
    address_limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_limit != resource.RLIM_INFINITY:
        rooms.append(address_limit - _number("/proc/self/status", r"VmSize:\s*(\d+)") * 1024)
    return min(room for room in rooms if not math.isnan(room)) / MEGABYTE


def _number(path: str, pattern: str) -> float:
    try:
        found = re.search(pattern, Path(path).read_text())
    except OSError:
        return math.nan
    return float(found[1]) if found else math.nan
