"""bfp_lusol: sparse LU with Forrest-Tomlin updates, the default factorization.

This is our own code in the manner of LUSOL, and shares none with it. Start reading at `lusol.py`.
"""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_factorizations() -> list[Plugin]:
    summary = "Sparse Markowitz LU with Forrest-Tomlin updates"
    return [Plugin("lusol", "lpsolve_bfp_lusol.lusol:Lusol", summary)]
