"""What the pictures of --plot share. Matplotlib is imported only to draw."""

from __future__ import annotations

import contextlib
import importlib.util
import io
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lpsolve.errors import OptionError
from lpsolve.files.output import write_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURE_SUFFIXES = (".svg", ".png", ".pdf")


def check_can_draw(path: str) -> None:
    """Fail before the solves, not after them."""
    if os.path.splitext(path)[1].lower() not in PICTURE_SUFFIXES:
        raise OptionError(f"cannot draw {path}: use a suffix from {', '.join(PICTURE_SUFFIXES)}")
    if importlib.util.find_spec("matplotlib") is None:
        raise OptionError("drawing needs matplotlib: pip install matplotlib")


@contextlib.contextmanager
def picture(path: str) -> Iterator[Axes]:
    """Axes to draw on, which are then written to the file."""
    check_can_draw(path)
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.add_subplot()
    axes.grid(alpha=0.3)
    yield axes
    drawn = io.BytesIO()
    figure.savefig(drawn, format=os.path.splitext(path)[1][1:].lower(), dpi=120)
    write_text(path, [drawn.getvalue().decode(errors="surrogateescape")])
