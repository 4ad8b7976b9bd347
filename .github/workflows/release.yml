name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: 1.95.0

defaults:
  run:
    shell: bash

# No job uses a cache, so that a release is built from its sources alone.
jobs:
  site:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          # scripts/semver compares with an earlier commit.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile default
      - run: scripts/test
      - run: scripts/semver
      - run: scripts/package
      - run: |
          mv dist "gtbr-site-$GITHUB_REF_NAME"
          zip -r "gtbr-site-$GITHUB_REF_NAME.zip" "gtbr-site-$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v7
        with:
          name: site
          path: gtbr-site-*.zip
          if-no-files-found: error

  command:
    strategy:
      matrix:
        include:
          # Linked statically, so that it runs on any Linux.
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: macos-15, target: x86_64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET"
      - run: |
          name="gtbr-$GITHUB_REF_NAME-$TARGET"
          cargo install --locked --no-track --path crates/cli --target "$TARGET" --root "$name"
          cp crates/cli/README.md LICENSE-MIT LICENSE-APACHE "$name"
          node scripts/notices.js "$name" "$TARGET"
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "$name.zip" "$name"
          else
            tar -czf "$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: |
            gtbr-*.zip
            gtbr-*.tar.gz
          if-no-files-found: error

  publish:
    needs: [site, command]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum gtbr-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes gtbr-* SHA256SUMS
