"""What a presolve pass is made of: its base class, the workspace it edits, and undo records."""

from lpsolve.interfaces.presolve.base import Outcome, PresolvePass, Relaxation, Snapshot, Stage
from lpsolve.interfaces.presolve.undo import Answer, Undo
from lpsolve.interfaces.presolve.workspace import Workspace

__all__ = [
    "Answer",
    "Outcome",
    "PresolvePass",
    "Relaxation",
    "Snapshot",
    "Stage",
    "Undo",
    "Workspace",
]
