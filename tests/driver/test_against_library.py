"""The same calls give the same return values here and in Debian's liblpsolve55.

docs/driver.md lists the differences. LPSOLVE_DRIVER_SEQUENCES raises the number of sequences.
"""

import json
import os
import subprocess
import sys
from collections import Counter

import pytest

from lpsolve55 import INFEASIBLE, OPTIMAL, lpsolve
from support import c_library
from support.driver_calls import Script

SEQUENCES = int(os.environ.get("LPSOLVE_DRIVER_SEQUENCES", "100"))

pytestmark = pytest.mark.skipif(
    not os.path.exists(c_library.LIBRARY), reason="liblpsolve55 is not installed"
)


def library_results(scripts):
    done = subprocess.run(
        [sys.executable, "-I", c_library.__file__],
        input=json.dumps([script.calls for script in scripts]),
        capture_output=True,
        text=True,
        check=True,
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def is_same(ours, theirs):
    if type(ours) is not type(theirs):
        return False
    if isinstance(ours, list):
        return len(ours) == len(theirs) and all(map(is_same, ours, theirs))
    if isinstance(ours, float):
        return abs(ours - theirs) <= 1e-7 * max(1, abs(theirs))
    return ours == theirs


def comparable(lp, name, result):
    """Leaves out what differs by design, or is not unique."""
    if name in c_library.OF_A_SOLVE - {"solve", "get_status"} and lpsolve("get_status", lp):
        return None  # the library gives the point at which it stopped
    if name in ("get_row", "get_column") and not result[1]:
        return "refused"
    is_mip = any(lpsolve("is_int", lp))
    if name == "get_sensitivity_objex" and is_mip:
        return result[:2] + result[3:]  # the values on entering depend on the path of the search
    if name == "get_basis":
        rows = lpsolve("get_Nrows", lp)
        return None if is_mip else [sorted(map(abs, result[:rows])), sorted(result[rows:])]
    return result


def compare(solves):
    scripts = [Script(seed, solves) for seed in range(SEQUENCES)]
    reached = Counter()
    for seed, (script, results) in enumerate(zip(scripts, library_results(scripts), strict=True)):
        lp = lpsolve(*script.calls[0])
        # A sequence is cut short if the library crashes.
        for (name, *arguments), theirs in zip(script.calls[1:], results, strict=False):
            ours = lpsolve(name, lp, *arguments)
            ours, theirs = comparable(lp, name, ours), comparable(lp, name, theirs)
            assert is_same(ours, theirs), (seed, name, arguments, ours, theirs)
            reached[name] += 1
            if name == "solve":
                reached[ours, any(lpsolve("is_int", lp))] += 1
        reached["whole"] += len(results) == len(script.calls) - 1
    assert reached["whole"] > 0.95 * SEQUENCES
    return reached


def test_building_and_asking():
    assert len(compare(solves=False)) > 110


def test_solving_between_changes():
    reached = compare(solves=True)
    for status in OPTIMAL, INFEASIBLE:
        assert reached[status, False] > 10 and reached[status, True] > 10
