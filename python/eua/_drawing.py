"""Scenarios from files and from the generator."""

import io
import zipfile
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from . import _checks, _native
from ._scenario import Scenario

FileName = str | PathLike[str]
Hints = Mapping[str, str | float]


class Tables:
    """Sites and users to draw scenarios from. `read_tables` makes it."""

    def __init__(self, inner: _native.Tables) -> None:
        self._inner = inner

    @property
    def notes(self) -> list[str]:
        """What was assumed, skipped or left unused."""
        return self._inner.notes


def read(file: FileName) -> Scenario:
    """Reads a scenario file, in any encoding, zipped or not."""
    try:
        return Scenario._around(_native.Scenario.from_file_content(Path(file).read_bytes()))
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None


def _content(path: Path) -> bytes:
    """A shapefile goes to the reader in a zip, with the parts that lie beside it."""
    if path.suffix.lower() != ".shp":
        return path.read_bytes()
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("layer.shp", path.read_bytes())
        for ending in (".dbf", ".prj", ".cpg"):
            if part := next(filter(Path.exists, map(path.with_suffix, (ending, ending.upper()))), None):
                archive.writestr(f"layer{ending}", part.read_bytes())
    return content.getvalue()


def read_tables(
    servers: FileName | None = None,
    users: FileName | None = None,
    distances: FileName | None = None,
    *,
    step_s: float | None = None,
    server_hints: Hints | None = None,
    user_hints: Hints | None = None,
    distance_hints: Hints | None = None,
) -> Tables:
    """Reads CSV, workbooks, JSON, GeoJSON, KML, GPX, OSM or shapefiles, zipped or not. One file may be left out.

    A hint corrects a guess. Its key is sheet, header, encoding, order, coordinates, crs, merge, radius-unit or
    required-value, with the values of the command line's flags. Any other key is a field or a resource, with its
    column's name or number.

    `distances` is a table of distances or times between the ids of the other two, which then need no positions: a row
    for each pair, or a matrix. Its hints are within, unit, sheet, header, encoding, user, server and distance.

    With `step_s`, `users` is a trace: an id, a time and a position in each row. `generate` then gives a day with steps
    of so many seconds. Its further hints are time, for the column, and silence-s.
    """
    if step_s is not None:
        user_hints = {"step-s": _checks.amount("step_s", step_s), **(user_hints or {})}

    def loaded(file: FileName | None, hints: Hints | None) -> tuple[str, bytes, list[tuple[str, str]]]:
        if file is None:
            return "", b"lat,lon", []
        return str(file), _content(Path(file)), [(key, str(value)) for key, value in (hints or {}).items()]

    if distances is None:
        if distance_hints:
            raise ValueError("distance_hints: there is no table of distances")
        return Tables(_native.Tables(loaded(servers, server_hints), loaded(users, user_hints), None))
    server_hints, user_hints = ({"unplaced": True, **(hints or {})} for hints in (server_hints, user_hints))
    files = loaded(servers, server_hints), loaded(users, user_hints), loaded(distances, distance_hints)
    return Tables(_native.Tables(*files))


def generate(
    preset: str = "headline",
    *,
    tables: Tables | None = None,
    users: int | None = None,
    offered_pct: float | None = None,
    capacity_pct: float | None = None,
    radius_m: tuple[float, float] | None = None,
    sigma: float | None = None,
    demands: str | None = None,
    capacity_rule: str | None = None,
    seed: int | None = None,
) -> Scenario:
    """Draws a scenario as `eua generate` does, from a preset with these changes.

    With `tables`, what they supply is kept. So is every row, unless `users` or `offered_pct` asks for a draw.
    A hand-made preset, such as worked-example, refuses every change but a seed.
    """
    shares = {"offered_pct": offered_pct, "capacity_pct": capacity_pct, "sigma": sigma}
    recipe: dict[str, object] = {
        "preset": preset,
        "demands": demands,
        "capacity_rule": capacity_rule,
        "users": None if users is None else _checks.whole("users", users),
        "seed": None if seed is None else _checks.whole("seed", seed),
        "radius_m": None if radius_m is None else tuple(_checks.amounts("radius_m", radius_m, (("limits", 2),))),
        **{name: None if share is None else _checks.amount(name, share) for name, share in shares.items()},
    }
    keeps_every_row = tables is not None and users is None and offered_pct is None
    return Scenario._around(_native.draw(recipe, tables._inner if tables else None, keeps_every_row))
