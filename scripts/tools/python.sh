# shellcheck shell=bash
# A Python environment with the outside solvers, SciPy and the linters.

OLDEST_PYTHON=3.11

# Prints the first Python on PATH that is new enough. Windows calls it `python`.
find_python() {
  local name
  for name in python3 python python3.14 python3.13 python3.12 python3.11; do
    is_at_least $OLDEST_PYTHON "$($name --version 2>/dev/null)" && echo $name && return
  done
  return 1
}

need_python() {
  local python programs=$CACHE/python/bin
  [ "$(system)" != windows ] || programs=$CACHE/python/Scripts
  if ! cmp -s benches/requirements.txt "$CACHE/python/installed"; then
    has python3 || has python || apt_install python3
    python=$(find_python) || die "Python $OLDEST_PYTHON or later is needed: see https://www.python.org/downloads"
    $python -c 'import ensurepip' 2>/dev/null || apt_install "$python-venv"
    say "Installing the Python packages into $CACHE/python"
    $python -m venv "$CACHE/python"
    "$programs/python" -m pip install --quiet -r benches/requirements.txt
    cp benches/requirements.txt "$CACHE/python/installed"
  fi
  export PATH="$programs:$PATH"
}
