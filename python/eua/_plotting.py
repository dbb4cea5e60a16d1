"""The map of an answer, with no plotting library."""

from pathlib import Path

from . import _checks
from ._drawing import FileName
from ._results import Solution
from ._scenario import Scenario
from ._solving import Assignment


class Plot:
    """A map as SVG. A notebook shows it, and `str` gives its text."""

    def __init__(self, svg: str) -> None:
        self._svg = svg

    def _repr_svg_(self) -> str:
        return self._svg

    def __str__(self) -> str:
        return self._svg

    def save(self, path: FileName) -> None:
        if Path(path).suffix.lower() in (".png", ".pdf", ".jpg", ".jpeg"):
            raise ValueError(f"{path}: a plot is SVG; give its name the ending .svg")
        Path(path).write_text(self._svg, encoding="utf-8")


def plot(scenario: Scenario, solution: Solution | Assignment) -> Plot:
    """Draws a solution, or an assignment of your own as `check` takes it. One that is not valid is refused."""
    label, given = "", solution
    if isinstance(solution, Solution):
        label, given = "proved optimal" if solution.status == "optimal" else "not proved optimal", solution.shares
    inner = scenario._inner
    return Plot(inner.plot(_checks.shares("solution", given, inner.count(), inner.counts()[0]), label))
