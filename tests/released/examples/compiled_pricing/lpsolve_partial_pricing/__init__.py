"""Lists the compiled pricing rule."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_pricing_rules() -> list[Plugin]:
    summary = "The largest violation among the next few candidates"
    return [Plugin("partial", f"{__name__}.rule:PartialPricing", summary)]
