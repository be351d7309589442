"""The preset of --fast."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_presets() -> list[Plugin]:
    return [Plugin("fast", f"{__name__}.fast:Fast", "the best settings that we know (--fast)")]
