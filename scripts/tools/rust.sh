# shellcheck shell=bash
# Rust, its WebAssembly target, and wasm-bindgen.

WASM_TARGET=wasm32-unknown-unknown
WASM_ENV=()
WASM_BUILDS="${CARGO_TARGET_DIR:-$PWD/target}"
BINDGEN_RELEASES=${EUA_BINDGEN_RELEASES:-https://github.com/wasm-bindgen/wasm-bindgen/releases/download}

need_rust() {
  has cargo || die "Rust is missing: install it from https://rustup.rs, then run this again"
  local oldest
  oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  is_at_least "$oldest" "$(rustc --version)" || die "Rust $oldest or later is needed, and this is $(rustc --version): run 'rustup update'"
  # On Windows, rustup sets up the linker.
  case $(system) in
    linux) has cc || apt_install build-essential ;;
    macos) xcode-select -p >/dev/null 2>&1 || die "Apple's linker is missing: run 'xcode-select --install', then run this again" ;;
  esac
}

need_wasm_target() {
  [ -d "$(rustc --print target-libdir --target $WASM_TARGET)" ] && return
  if ! { is_debian && [ -x /usr/bin/wasm-ld-22 ] && [ -x /usr/bin/cargo-clippy ]; }; then
    say "Adding Rust's WebAssembly target"
    has rustup && within 120 rustup target add $WASM_TARGET && return
    is_debian || die "Rust's $WASM_TARGET target could not be added: run 'rustup target add $WASM_TARGET', then run this again"
    say "rustup cannot add it: building the standard library with Debian's compiler instead"
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  fi
  # Debian's compiler is another version than rustup's, so it gets its own target folder.
  WASM_BUILDS="$WASM_BUILDS/debian"
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$CACHE/debian-rust/"
  WASM_ENV=(
    PATH="$CACHE/debian-rust:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
    CARGO_TARGET_DIR="$WASM_BUILDS"
  )
}

# Runs a command with a compiler that can build WebAssembly.
with_wasm() { env ${WASM_ENV[@]+"${WASM_ENV[@]}"} "$@"; }

# The tool must be of the very version that the crate has in Cargo.lock.
need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  has_wasm_bindgen "$version" && return
  download_wasm_bindgen "$version" && has_wasm_bindgen "$version" && return
  say "Compiling wasm-bindgen into $CACHE/tools instead (a minute or two, once)"
  cargo install --debug --force --root "$CACHE/tools" "wasm-bindgen-cli@$version" --bin wasm-bindgen
}

has_wasm_bindgen() { [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $1" ]; }

# Fails at once if there is no pinned release for this machine, or it cannot be reached.
download_wasm_bindgen() {
  local machine pin release checksum folder status=0
  machine=$(system)-$(uname -m | sed s/arm64/aarch64/)
  pin=$(grep "^$machine  *wasm-bindgen-$1-" scripts/tools/wasm-bindgen.sha256) || { say "wasm-bindgen $1 has no pinned download for $machine"; return 1; }
  read -r _ release checksum <<<"$pin"
  say "Downloading $release"
  mkdir -p "$CACHE/tools/bin"
  folder=$(mktemp -d)
  fetch_checked "$BINDGEN_RELEASES/$1/$release.tar.gz" "$checksum" "$folder/archive" &&
    tar -xzf - -C "$folder" <"$folder/archive" &&
    find "$folder/$release" \( -name wasm-bindgen -o -name wasm-bindgen.exe \) -exec mv {} "$CACHE/tools/bin/" \; || status=1
  rm -rf "$folder"
  hash -r
  return $status
}

# usage: fetch_checked URL SHA256 FILE
fetch_checked() {
  curl --fail --silent --show-error --location --connect-timeout 5 --speed-time 15 --speed-limit 5000 --output "$3" "$1" || return
  local digest
  if has sha256sum; then digest=$(sha256sum <"$3"); else digest=$(shasum -a 256 <"$3"); fi
  [ "${digest%% *}" = "$2" ] || { say "The download's SHA-256 is not the pinned one, so it is not used"; return 1; }
}
