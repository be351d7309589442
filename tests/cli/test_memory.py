"""A lack of memory is exit code 254, at whatever point of a plugin's loading it strikes."""

import os
import subprocess
import sys

import pytest

from support.command import lp_solve

MIP = "max: x + y; c: 2 x + 2 y <= 3; int x, y;"
LACKS = [
    "MemoryError()",
    "OSError(12, 'Cannot allocate memory')",
    "ImportError('libblas.so: failed to map segment from shared object')",
    "ImportError('the extension is broken') from MemoryError()",
]
LISTING = "@hookimpl\ndef lpsolve_{}():\n    return [Plugin('greedy', fail)]"
# The code that fails, and the flags that reach it.
PLACES = {
    "import": ("fail()", ""),
    "hook": ("@hookimpl\ndef lpsolve_heuristics():\n    fail()", ""),
    "default": (LISTING.format("heuristics"), ""),
    "chosen": (LISTING.format("pricing_rules"), "--pricing greedy"),
    "observer": ("@hookimpl\ndef lpsolve_solve_started():\n    fail()", ""),
}
OUT_OF_MEMORY = 254, "", "lp_solve: out of memory\n"


@pytest.mark.parametrize("lack", LACKS)
@pytest.mark.parametrize("place", PLACES)
def test_an_installed_plugin(install, place, lack):
    code, flags = PLACES[place]
    install("greedy", f"def fail():\n    raise {lack}\n{code}")
    assert lp_solve(flags, stdin=MIP) == OUT_OF_MEMORY


def test_a_plugin_file(tmp_path):
    (tmp_path / "greedy.py").write_text("raise MemoryError")
    assert lp_solve("--pricing", tmp_path / "greedy.py", stdin=MIP) == OUT_OF_MEMORY


def test_other_failures_still_cost_only_the_plugin(install):
    install("broken", "raise ImportError('libblas.so: cannot open shared object file')")
    output = lp_solve(stdin=MIP)
    assert output.objective == 1 and "is left out" in output.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
@pytest.mark.skipif("LD_PRELOAD" in os.environ, reason="the sanitizer cannot run under it")
def test_the_loader_really_has_those_words():
    script = """if True:
        import importlib.util, resource
        from lpsolve.exhaustion import is_lack_of_memory
        spec = importlib.util.find_spec("lpsolve.monitor")
        resource.setrlimit(resource.RLIMIT_AS, (1, resource.RLIM_INFINITY))
        try:
            importlib.util.module_from_spec(spec)
        except ImportError as error:
            resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
            print(is_lack_of_memory(error))
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert done.stdout == b"True\n", done.stderr
