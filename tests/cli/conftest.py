import numpy as np
import pytest

from support.plugin_packages import install  # noqa: F401

FARM = """max: 143 x + 60 y;
cost: 120 x + 210 y <= 15000;
store: 110 x + 30 y <= 4000;
land: x + y <= 75;
"""


@pytest.fixture
def farm(tmp_path, monkeypatch):
    """The manual's model, in a folder that is also the current one."""
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "farm.lp"
    path.write_text(FARM)
    return path


@pytest.fixture
def endless(tmp_path):
    """A market split problem: solutions are easy to find, and a proof takes hours."""
    weights = np.random.default_rng(0).integers(1, 100, (7, 60))
    names = [f"x{j}" for j in range(60)]
    lines = ["min: " + " ".join(f"+ s{i}" for i in range(7)) + ";"]
    for i, row in enumerate(weights):
        terms = " ".join(f"+{weight} {name}" for weight, name in zip(row, names, strict=True))
        lines.append(f"{terms} + s{i} = {row.sum() // 2};")
    path = tmp_path / "endless.lp"
    path.write_text("\n".join([*lines, f"bin {', '.join(names)};\n"]))
    return path
