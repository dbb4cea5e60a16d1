"""From two tables to a map. It writes small synthetic ones first; put the names of your own in their place."""

import tempfile
from pathlib import Path

import eua
import numpy as np

with tempfile.TemporaryDirectory() as folder:
    random = np.random.default_rng(1)
    sites, blocks = Path(folder, "sites.csv"), Path(folder, "blocks.csv")
    for file, header, rows, amounts in (
        (sites, "lat,lon,radius,capacity", 20, [(300, 450), (400, 900)]),
        (blocks, "lat,lon,population", 50, [(20, 300)]),
    ):
        places = random.uniform((-37.819, 144.953), (-37.809, 144.973), (rows, 2))
        columns = np.column_stack([places, *(random.integers(least, most, rows) for least, most in amounts)])
        np.savetxt(file, columns, fmt="%.7g", delimiter=",", header=header, comments="")

    tables = eua.read_tables(sites, blocks, user_hints={"count": "population"})

print(*tables.notes, sep="\n")
scenario = eua.generate(tables=tables).with_budget(8)
best = eua.solve(scenario)
print(f"{best.users_allocated} of {scenario.count.sum()} people on {best.servers_hired} sites: {best.status}")

# In a notebook, the plot alone on a cell's last line shows it.
eua.plot(scenario, best).save("map.svg")
