# shellcheck shell=bash
# Sourced by the other scripts: finds each tool, or installs it and says so.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
CACHE="${EUA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/eua-explorer}"
export PATH="$CACHE/tools/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"
TRUNK_VERSION=0.21.14
WASM_TARGET=wasm32-unknown-unknown
WASM_ENV=()

say() { echo "==> $*" >&2; }
has() { command -v "$1" >/dev/null; }
die() { echo "error: $*" >&2; exit 1; }

apt_install() {
  has apt-get || die "please install these, then run this again: $*"
  local root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  say "Installing with apt: $*"
  ${root[@]+"${root[@]}"} apt-get update -qq
  ${root[@]+"${root[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

need_rust() {
  has cargo || die "Rust is missing: install it from https://rustup.rs, then run this again"
  has cc || apt_install build-essential
}

need_node() {
  has npm || apt_install nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    say "Installing the npm packages (wasm-opt, Playwright, linters)"
    npm ci >&2
    cp package-lock.json node_modules/.installed-lock
  fi
}

need_wasm_target() {
  [ -d "$(rustc --print target-libdir --target $WASM_TARGET)" ] && return
  if ! { [ -x /usr/bin/wasm-ld-22 ] && [ -x /usr/bin/cargo-clippy ]; }; then
    say "Adding Rust's WebAssembly target"
    has rustup && timeout 120 rustup target add $WASM_TARGET && return
    say "rustup cannot add it: building the standard library with Debian's compiler instead"
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  fi
  # Debian's compiler is another version than rustup's, so it gets its own target folder.
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$CACHE/debian-rust/"
  WASM_ENV=(
    PATH="$CACHE/debian-rust:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
    CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}/debian"
  )
}

# Runs a command with a compiler that can build WebAssembly.
with_wasm() { env ${WASM_ENV[@]+"${WASM_ENV[@]}"} "$@"; }

cargo_install() {
  say "Installing $1 into $CACHE/tools (a few minutes, once)"
  cargo install --debug --force --root "$CACHE/tools" "$@"
}

need_site_tools() {
  need_rust
  need_node
  need_wasm_target
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
    cargo_install "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen
  [ "$(trunk --version 2>/dev/null)" = "trunk $TRUNK_VERSION" ] ||
    cargo_install "trunk@$TRUNK_VERSION" --locked --no-default-features --features rustls
}

need_chromium() {
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || apt_install chromium fonts-dejavu-core
}

# A Python environment with HiGHS and SciPy, the outside references, and the Python linters.
need_python() {
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3 python3-venv
  if ! cmp -s benches/requirements.txt "$CACHE/python/installed"; then
    say "Installing the Python packages into $CACHE/python"
    python3 -m venv "$CACHE/python"
    "$CACHE/python/bin/pip" install --quiet -r benches/requirements.txt
    cp benches/requirements.txt "$CACHE/python/installed"
  fi
  export PATH="$CACHE/python/bin:$PATH"
}
