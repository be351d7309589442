"""The names under which the first release pickled the parts of a builder or a `Solver`."""

from lpsolve.engine.old_drafts import OldPart

Axis = Draft = OldPart
