#!/usr/bin/env bash
# Builds for 64-bit ARM with Debian's compiler. Under emulation, it checks that the kernels equal
# their references, and that whole searches give the bytes that they do on this machine.
set -euo pipefail
cd "$(dirname "$0")/../.."
target=aarch64-unknown-linux-gnu
work=$PWD/target/arm

for_arm() {
  RUSTC=/usr/bin/rustc CARGO_BUILD_TARGET=$target CARGO_TARGET_DIR=$work \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
    CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 cargo "$@"
}

# Compiling is most of the time, so only the crates with inner loops are optimised, and only a little.
optimised=()
for crate in fasta-core libm wide; do
  optimised+=(--config "profile.dev.package.$crate.opt-level=1")
done
WHOLE_SEARCHES=$work/arm.json for_arm test --locked "${optimised[@]}" -p fasta-core --lib -- \
  simd:: align:: prefilter:: method:: peptides:: scoring::context:: whole_searches::
for_arm build --locked -p fasta-cli

WHOLE_SEARCHES=$work/native.json cargo test --workspace --lib whole_searches::
cmp "$work/native.json" "$work/arm.json"

search=(search fixtures/released/protein.fa fixtures/released/proteins.fa -m json)
target/release/fasta "${search[@]}" > "$work/native-command.json"
qemu-aarch64 "$work/$target/debug/fasta" "${search[@]}" > "$work/arm-command.json"
cmp "$work/native-command.json" "$work/arm-command.json"
echo "ARM gives the same $(wc -c < "$work/arm.json") bytes."
