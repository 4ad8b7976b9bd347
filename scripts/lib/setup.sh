# shellcheck shell=bash
# Sourced by every script: moves to the repository root and installs whatever is missing.
# Tools live in the user's cache folder, so a second checkout does not build them again.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

GTBR_CACHE="${GTBR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gtbr}"
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
export PATH="$GTBR_CACHE/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"

say() { echo "gtbr: $*" >&2; }
has() { command -v "$1" >/dev/null; }
fail() {
  say "$@"
  exit 1
}

install_packages() {
  local sudo=()
  has apt-get || fail "please install these, then run this again: $*"
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  say "installing with apt-get: $*"
  ${sudo[@]+"${sudo[@]}"} apt-get update -qq
  ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "$@"
}

# cargo_tool BINARY VERSION CRATE [FLAG...]
cargo_tool() {
  local binary=$1 version=$2 crate=$3
  shift 3
  if has "$binary" && [[ "$("$binary" --version) " == *" $version "* ]]; then return; fi
  say "building $crate $version (a few minutes, once)"
  cargo install --debug --force --root "$GTBR_CACHE" --bin "$binary" "$crate@$version" "$@"
}

has_wasm_target() {
  has rustc && [ -d "$(rustc --print target-libdir --target $WASM)" ]
}

setup_rust() {
  has_wasm_target && return
  # A finished fallback means that rustup has failed here before.
  if [ ! -d "$GTBR_CACHE/sysroot" ] && has rustup; then
    say "adding the $WASM target"
    RUSTUP_DOWNLOAD_TIMEOUT=20 RUSTUP_MAX_RETRIES=0 rustup target add $WASM && return
  fi
  # shellcheck source=scripts/lib/debian-rust.sh
  source scripts/lib/debian-rust.sh
}

setup_node() {
  has npm || install_packages nodejs npm
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
}

setup_site() {
  setup_rust
  setup_node
  cargo_tool trunk $TRUNK_VERSION trunk --locked
  # The command must match the library exactly.
  cargo_tool wasm-bindgen \
    "$(sed -n '/^name = "wasm-bindgen"$/{n;s/.*"\(.*\)"/\1/p;}' Cargo.lock)" wasm-bindgen-cli
  cargo fetch --locked
  # Everything trunk would download is here by now.
  export TRUNK_OFFLINE=true
}

# Leaves CHROMIUM empty when the browser is Playwright's own.
setup_chromium() {
  CHROMIUM="${CHROMIUM:-$(command -v chromium || command -v google-chrome || true)}"
  if [ -z "$CHROMIUM" ]; then
    if grep -qs '^ID=debian' /etc/os-release; then
      install_packages chromium fonts-dejavu-core
      CHROMIUM=$(command -v chromium)
    else
      playwright install --with-deps chromium
    fi
  fi
  export CHROMIUM
}
