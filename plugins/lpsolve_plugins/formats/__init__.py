"""The built-in model formats: LP, fixed MPS and free MPS."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_formats() -> list[Plugin]:
    # The priorities order the formats that share a suffix: a .mps file is tried as fixed first.
    return [
        Plugin(
            "lp",
            f"{__name__}.lp:LpFormat",
            "lp_solve's algebraic LP format",
            priority=30,
            aliases=("lp_format",),
            suffixes=(".lp",),
        ),
        Plugin(
            "mps",
            f"{__name__}.mps:FixedMpsFormat",
            "MPS in fixed columns",
            priority=20,
            suffixes=(".mps",),
        ),
        Plugin(
            "fmps",
            f"{__name__}.mps:FreeMpsFormat",
            "MPS with fields separated by blanks",
            priority=10,
            aliases=("freemps",),
            suffixes=(".mps", ".fmps"),
        ),
    ]
