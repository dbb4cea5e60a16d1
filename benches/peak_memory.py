"""Run a command that prints a JSON object, and print that with the command's peak resident memory and elapsed time added.

usage: peak_memory.py [--quiet] COMMAND...
With --quiet, the command may print anything, and only those two are printed.
Linux counts this script's own memory, about 10 MB, as the least that the command can have.
"""

import json
import resource
import subprocess
import sys
import time

if __name__ == "__main__":
    is_quiet, started = sys.argv[1] == "--quiet", time.perf_counter()
    printed = subprocess.run(sys.argv[1 + is_quiet :], check=True, stdout=subprocess.PIPE).stdout
    answer = {"elapsed": time.perf_counter() - started} | ({} if is_quiet else json.loads(printed))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(json.dumps(answer | {"megabytes": round(peak / (1e6 if sys.platform == "darwin" else 1e3))}))
