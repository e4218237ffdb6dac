#!/usr/bin/env bash
# `arm.sh run` builds for 64-bit ARM with Debian's compiler, and under emulation runs the kernels'
# tests and some whole searches. `arm.sh compare` holds those searches against this machine's.
set -euo pipefail
cd "$(dirname "$0")/../.."
target=aarch64-unknown-linux-gnu
work=$PWD/target/arm
search=(search fixtures/released/protein.fa fixtures/released/proteins.fa -m json)

run() {
  export RUSTC=/usr/bin/rustc CARGO_BUILD_TARGET=$target CARGO_TARGET_DIR=$work
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
  export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
  # Compiling is most of the time, so nothing is optimised more than it must be.
  CARGO_PROFILE_DEV_OPT_LEVEL=1 FEWER_CASES=1 WHOLE_SEARCHES=$work/arm.json \
    cargo test --locked -p fasta-core --lib -- --skip random_subjects --skip several_scans \
    simd:: align:: prefilter:: peptides:: scoring::context:: whole_searches::
  CARGO_PROFILE_DEV_OPT_LEVEL=0 cargo run --locked -p fasta-cli -- "${search[@]}" > "$work/arm-command.json"
}

compare() {
  WHOLE_SEARCHES=$work/native.json cargo test --workspace --lib whole_searches::
  cmp "$work/native.json" "$work/arm.json"
  target/release/fasta "${search[@]}" | cmp - "$work/arm-command.json"
  echo "ARM gives the same $(wc -c < "$work/arm.json") bytes."
}

"$1"
