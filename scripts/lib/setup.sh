# shellcheck shell=bash
# Sourced by every script: moves to the repository root, and installs what the script needs.
# Tools live in the user's cache folder, so a second checkout does not build them again.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

GTBR_CACHE="${GTBR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gtbr}"
WASM=wasm32-unknown-unknown
OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
NODE_TO_BUILD=18
NODE_TO_TEST=20
TRUNK_VERSION=0.21.14
LINTERS="$GTBR_CACHE/linters"
export PATH="$GTBR_CACHE/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"

# By convention any value turns colours off, but trunk stops at all but "true" and "false".
if [ -n "${NO_COLOR:-}" ]; then export NO_COLOR=true; else unset NO_COLOR; fi

say() { echo "gtbr: $*" >&2; }
has() { command -v "$1" >/dev/null; }
fail() {
  say "$@"
  exit 1
}
is_debian() { has apt-get && grep -qs '^ID=debian' /etc/os-release; }

# at_least FOUND OLDEST compares two versions, such as 1.95.0 and 1.88.
at_least() { [ "$(printf '%s\n' "$1" "$2" | sort -t. -k1,1n -k2,2n | head -n1)" = "$2" ]; }

rust_version() { rustc --version 2>/dev/null | cut -d' ' -f2; }
has_rust() { has cargo && at_least "$(rust_version)" "$OLDEST_RUST"; }
has_wasm_target() { has_rust && [ -d "$(rustc --print target-libdir --target $WASM)" ]; }
has_tool() { has "$1" && [[ "$("$1" --version 2>/dev/null) " == *" $2 "* ]]; }
in_conda_forge() { has micromamba && [ "$1" = trunk ]; }
has_node_modules() { [ node_modules/.package-lock.json -nt package-lock.json ]; }
has_linters() { cmp -s scripts/lib/linters.txt "$LINTERS/installed.txt"; }
find_chromium() { echo "${CHROMIUM:-$(command -v chromium || command -v google-chrome || true)}"; }

check_rust() {
  has_rust && return
  local found
  found="Rust $OLDEST_RUST or later is needed, and this machine has $(rust_version | grep . || echo none)."
  has rustup && fail "$found Run: rustup default stable && rustup update stable"
  # On Debian, setup_rust installs one.
  is_debian || fail "$found Install rustup from https://rustup.rs, and then run this again."
}

# check_node OLDEST
check_node() {
  local found
  # On Debian, setup_site installs one.
  if ! has npm && is_debian; then return; fi
  found=$(node --version 2>/dev/null || echo none)
  at_least "${found#v}" "$1" && has npm && return
  fail "Node.js $1 or later is needed, with npm, and this machine has $found." \
    "Install it from https://nodejs.org (on a Mac: brew install node), and then run this again."
}

# plan STEP... checks the versions of Rust and Node.js, and lists what is about to happen.
# A step is "site", "chromium", "linters", "TOOL@VERSION:MINUTES" or a sentence.
plan() {
  local step steps=()
  check_rust
  for step in "$@"; do
    [ "$step" != site ] || check_node $NODE_TO_BUILD
    [ "$step" != chromium ] || check_node $NODE_TO_TEST
    while IFS= read -r step; do steps+=("$step"); done < <(describe_step "$step")
  done
  say "this will do the following. Times are rough, and for two cores."
  printf '  - %s\n' "${steps[@]}" >&2
}

# Prints a line for each part of the step that is not done yet.
describe_step() {
  case $1 in
    site)
      has_wasm_target || [ -d "$GTBR_CACHE/sysroot" ] ||
        echo "add Rust's WebAssembly target (seconds with rustup, or else 2 minutes)"
      has_node_modules || echo "install the npm packages (1 minute)"
      describe_step "trunk@$TRUNK_VERSION:7"
      ;;
    chromium) [ -n "$(find_chromium)" ] || echo "install Chromium (1 minute)" ;;
    linters) has_linters && has shellcheck || echo "install the linters (1 minute)" ;;
    *@*:*)
      local tool=${1%@*} rest=${1#*@}
      if has_tool "$tool" "${rest%:*}"; then
        return
      elif has cargo-binstall || in_conda_forge "$tool"; then
        echo "download $tool (seconds), or else compile it (${rest#*:} minutes, once)"
      else
        echo "compile $tool (${rest#*:} minutes, once; cargo-binstall would download it in seconds)"
      fi
      ;;
    *) echo "$1" ;;
  esac
}

install_packages() {
  local sudo=()
  has apt-get || fail "install these with your package manager (on a Mac: brew), and then run this again: $*"
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  say "installing with apt-get: $*"
  ${sudo[@]+"${sudo[@]}"} apt-get update -qq
  ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "$@"
}

# cargo_tool BINARY VERSION CRATE [FLAG...] downloads a tool if it can, and else compiles it.
cargo_tool() {
  local binary=$1 version=$2 crate=$3 flags=${CFLAGS:-} gcc
  shift 3
  has_tool "$binary" "$version" && return
  if has cargo-binstall; then
    say "downloading $crate $version"
    cargo binstall --no-confirm --force --disable-telemetry --disable-strategies compile \
      --root "$GTBR_CACHE" "$crate@$version" || true
    hash -r
    # A download may also need a newer C library than this machine has.
    has_tool "$binary" "$version" && return
  fi
  if in_conda_forge "$crate"; then
    say "downloading $crate $version from conda-forge"
    micromamba create --yes --quiet --prefix "$GTBR_CACHE/conda/$crate" \
      --override-channels --channel conda-forge "$crate=$version" &&
      mkdir -p "$GTBR_CACHE/bin" && ln -sf "../conda/$crate/bin/$binary" "$GTBR_CACHE/bin/"
    hash -r
    has_tool "$binary" "$version" && return
  fi
  say "compiling $crate $version"
  # trunk's libdeflate asks for the evex512 feature, which GCC 16 dropped, unless this is defined.
  gcc=$(echo __GNUC__ | ${CC:-cc} -E -P - 2>/dev/null | tr -dc 0-9 || true)
  [ "${gcc:-0}" -lt 16 ] || flags+=" -D__EVEX512__"
  CFLAGS=$flags cargo install --debug --force --root "$GTBR_CACHE" --bin "$binary" \
    "$crate@$version" "$@"
  hash -r
}

use_debian_rust() {
  is_debian || fail "Rust has no $WASM target here. Install rustup from https://rustup.rs," \
    "run 'rustup target add $WASM', and then run this again."
  # shellcheck source=scripts/lib/debian-rust.sh
  source scripts/lib/debian-rust.sh
}

# Enough for the command and the libraries. Where Debian's Rust builds the site, it builds these
# too, so that one target folder serves both.
setup_rust() {
  check_rust
  has_wasm_target && return
  if ! has_rust || [ -d "$GTBR_CACHE/sysroot" ]; then use_debian_rust; fi
}

setup_wasm() {
  check_rust
  has_wasm_target && return
  # A finished fallback means that rustup has failed here before.
  if [ ! -d "$GTBR_CACHE/sysroot" ] && has rustup; then
    say "adding the $WASM target"
    RUSTUP_DOWNLOAD_TIMEOUT=20 RUSTUP_MAX_RETRIES=0 rustup target add $WASM && return
  fi
  use_debian_rust
}

setup_site() {
  if ! has npm && is_debian; then install_packages nodejs npm; fi
  check_node $NODE_TO_BUILD
  setup_wasm
  has_node_modules || npm ci --no-audit --no-fund
  cargo_tool trunk $TRUNK_VERSION trunk --locked
  cargo fetch --locked
  # Everything trunk would download is here by now.
  export TRUNK_OFFLINE=true
}

# Leaves CHROMIUM empty when the browser is Playwright's own.
setup_chromium() {
  check_node $NODE_TO_TEST
  if [ -z "$(find_chromium)" ]; then
    if is_debian; then
      install_packages chromium fonts-dejavu-core
    else
      playwright install --with-deps chromium
    fi
  fi
  CHROMIUM=$(find_chromium)
  export CHROMIUM
}

# The linters for shell, Python and workflows, and the pandas that a worked example needs.
setup_linters() {
  has shellcheck || install_packages shellcheck
  if ! has_linters; then
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv --clear "$LINTERS"
    "$LINTERS/bin/pip" install --quiet --disable-pip-version-check -r scripts/lib/linters.txt
    cp scripts/lib/linters.txt "$LINTERS/installed.txt"
  fi
  export PATH="$LINTERS/bin:$PATH"
}
