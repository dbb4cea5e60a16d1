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

# The folder in which a virtual environment keeps its programs.
programs_of() { if [ "$(system)" = windows ]; then echo "$1/Scripts"; else echo "$1/bin"; fi; }

need_python() {
  local python programs
  programs=$(programs_of "$CACHE/python")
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

# Makes a new environment that holds this project's package, as `pip install .` leaves it, and pytest.
install_fresh_package() {
  python -m venv --clear "$CACHE/package"
  with_fresh_package python -m pip install --quiet --disable-pip-version-check --no-compile --constraint benches/requirements.txt \
    '.[gym]' matplotlib pandas scipy pytest==9.2.0
}

with_fresh_package() { PATH="$(programs_of "$CACHE/package"):$PATH" "$@"; }
