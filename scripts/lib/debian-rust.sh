# shellcheck shell=bash
# The fallback for machines where rustup cannot add the WebAssembly target:
# Debian's Rust, with a standard library for the target built from its source package.

if [ ! -d /usr/lib/rustlib/src/rust/library ] || [ ! -x /usr/bin/cargo-clippy ] || ! has ld.lld-22; then
  install_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
fi

# Only these commands go ahead of rustup's; the rest of PATH keeps its order.
mkdir -p "$GTBR_CACHE/debian"
for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
  [ -L "$GTBR_CACHE/debian/$tool" ] || ln -s "/usr/bin/$tool" "$GTBR_CACHE/debian/$tool"
done
export PATH="$GTBR_CACHE/debian:$PATH"

sysroot="$GTBR_CACHE/sysroot/$(rustc --version | cut -d' ' -f2)"
if [ ! -d "$sysroot" ]; then
  say "building the standard library for $WASM into $sysroot (a minute, once)"
  scratch=$(mktemp -d)
  (
    cd "$scratch" || exit
    cargo init --quiet --lib --vcs none --name empty
    RUSTC_BOOTSTRAP=1 CARGO_PROFILE_RELEASE_LTO=true cargo build --release \
      -Zbuild-std=std,panic_abort --target "$WASM" --target-dir target
    mkdir -p "sysroot/lib/rustlib/$WASM/lib"
    cp "target/$WASM"/release/deps/*.{rlib,rmeta} "sysroot/lib/rustlib/$WASM/lib"
  )
  mkdir -p "$GTBR_CACHE/sysroot"
  mv "$scratch/sysroot" "$sysroot"
  rm -rf "$scratch"
fi
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot=$sysroot"
