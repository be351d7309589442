"""A presolve pass: drops each row that the bounds of its columns satisfy already."""

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace


class IdleRows(PresolvePass):
    stage = Stage.QUEUED

    def run(self, workspace: Workspace) -> Outcome:
        while (row := workspace.next_row()) >= 0:
            lower, upper = workspace.row_bounds(row)
            if lower <= workspace.min_activity(row) and workspace.max_activity(row) <= upper:
                workspace.remove_row(row)  # which records how to bring the row back
        return workspace.outcome()
