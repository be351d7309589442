import pytest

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
