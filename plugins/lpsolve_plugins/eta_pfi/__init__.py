"""bfp_etaPFI: the product form of the inverse."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_factorizations() -> list[Plugin]:
    summary = "The product form of the inverse, as a file of eta columns"
    return [Plugin("etaPFI", f"{__name__}.product_form:ProductForm", summary)]
