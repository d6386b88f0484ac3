# A tag such as v0.1.0 builds the program, the C libraries, the wheels and the page, and drafts a release with them.
# Nothing is sent to crates.io or PyPI: that is left to whoever publishes the draft.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      NAME: verdict-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - name: Build the program and the C libraries
        run: |
          rustup toolchain install stable --profile minimal
          rustup default stable
          cargo=(cargo)
          if [ "$RUNNER_OS" = Linux ]; then
            # A binary needs the glibc that it was linked against. This image has 2.28, as the wheels' does.
            cargo=(docker run --rm --user "$(id -u):$(id -g)" --env HOME --workdir "$PWD"
              --volume "$PWD:$PWD" --volume "$HOME/.cargo:$HOME/.cargo" --volume "$HOME/.rustup:$HOME/.rustup"
              "quay.io/pypa/manylinux_2_28_$(uname -m)" "$HOME/.cargo/bin/cargo")
          fi
          "${cargo[@]}" build --locked --release --package verdict-sat --package verdict-ipasir
          target/release/verdict valid -e 'p | !p'
          mkdir "$NAME" dist
          cp README.md LICENSE-* bindings/ipasir/include/ipasir.h "$NAME"
          for file in verdict.exe verdict libverdict_ipasir.{a,so,dylib} verdict_ipasir.{lib,dll,dll.lib}; do
            if [ -f "target/release/$file" ]; then cp "target/release/$file" "$NAME"; fi
          done
          tar -czf "dist/$NAME.tar.gz" "$NAME"
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --locked --release --strip --out dist --target-dir target/wheel
      - name: Test the wheel
        run: |
          python -m pip install pytest dist/*.whl
          python -m pytest bindings/python/tests/test_solver.py bindings/python/tests/test_formula.py
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  sources:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - name: Check that the crates build from their packages
        run: |
          rustup toolchain install stable --profile minimal
          cargo +stable package --locked --workspace
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: sources
          path: dist

  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - run: |
          rustup toolchain install stable --profile minimal
          rustup default stable
          web/build
      - uses: actions/upload-artifact@v7
        with:
          name: page
          path: web/dist/verdict.html

  draft:
    if: github.ref_type == 'tag'
    needs: [build, sources, page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
