import time

import pytest

from lpsolve.mip import driver
from lpsolve.mip.parallel import staffing, team
from support.plugin_packages import install  # noqa: F401


@pytest.fixture
def eager(monkeypatch):
    """Share even a small model's tree, in small tasks, and only once a worker is ready."""
    monkeypatch.setattr(driver, "SECONDS_ALONE", 0.0)
    monkeypatch.setattr(driver, "SHORT_SEARCH_WORK", 5_000)
    monkeypatch.setattr(driver, "SLICE_WORK", 5_000)
    monkeypatch.setattr(driver, "SLICE_SHARE", 0.0)
    monkeypatch.setattr(driver, "_search_briefly", lambda stage: False)
    monkeypatch.setattr(team, "TASK_WORK", 0)
    capacity = staffing.Staffing.capacity

    def wait_for_workers(self):
        while (count := capacity(self)) == 0 and self.crew is not None:
            time.sleep(0.001)
        return count

    monkeypatch.setattr(staffing.Staffing, "capacity", wait_for_workers)


@pytest.fixture
def reports(monkeypatch):
    """The reports that teams have taken in."""
    taken, take_in = [], team.Team._take_in

    def note(self, future):
        take_in(self, future)
        taken.append(future.result())

    monkeypatch.setattr(team.Team, "_take_in", note)
    return taken
