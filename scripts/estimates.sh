#!/usr/bin/env bash
# Writes perf-reports/estimates.md: llvm-mca's figures for the long-input loops of Mixed64, Hash64 and Hash128.
# The assembly stays in target/estimates/ for reading.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/tools.sh

# Older versions lack these CPUs' models.
need_packages llvm-22 python3
output=$(target_directory)/estimates
mkdir -p "$output" perf-reports
build=(rustc --locked --release --package unihash-kernels -- -C codegen-units=1 --emit)
cargo "${build[@]}" "asm=$output/x86_64.s"
scripts/cross.sh aarch64 "${build[@]}" "asm=$output/aarch64.s"

source scripts/emulation/debian-rust.sh
compilers="rustc $(rustc --version | cut -d' ' -f2) for x86-64 and $(cut -d+ -f1 "$rust_cache/version") for aarch64"
python3 scripts/estimates.py "$output" "$compilers" >"$output/estimates.md"
cp "$output/estimates.md" perf-reports/
