#!/usr/bin/env bash
# Fuzzes parsers, one after the other: run.sh SECONDS [TARGET...]. It needs cargo-fuzz.
# The corpus, and any input that fails, are kept in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=$1
shift
work=$PWD/target/fuzz

# Gives a target some inputs to start from, beside those in seeds/.
seed() {
  local corpus=$work/corpus/$1
  shift
  mkdir -p "$corpus"
  cp "$@" "$corpus"
}
seeds=fasta-core/fuzz/seeds
seed sequences $seeds/sequences/* fixtures/cases/{*.pir,semicolon.fa,stray-line.fa,dot-stop-s.fa} fixtures/released/genes.fa
for program in gzip bzip2 xz zstd; do
  if command -v $program > /dev/null; then
    $program < fixtures/released/proteins.fa > "$work/corpus/sequences/$program"
  fi
done
seed alignments $seeds/alignments/* fixtures/released/family.afa
seed annotations $seeds/annotations/* $seeds/sequences/{genbank,swiss-prot}
seed matrices fixtures/released/matrix.txt fasta-core/src/scoring/matrices/blosum62.txt
seed models $seeds/models/*
seed packed fixtures/released/proteins.fpk
seed profiles fixtures/released/protein.pssm
(head -n 6 fixtures/released/protein.pssm; tail -n 3 fixtures/released/protein.pssm) > "$work/corpus/profiles/short"
mkdir -p "$work"/corpus/{parts,blast_databases}
for part in fixtures/released/*.part fixtures/every-field.part; do
  sed -n 2p "$part" > "$work/corpus/parts/$(basename "$part")"
done
for base in proteins.p genes.n; do
  printf %s "${base#*.}" > "$work/corpus/blast_databases/$base"
  for ending in in hr sq; do
    cat "fixtures/blast/$base$ending"
    printf @@@@
  done >> "$work/corpus/blast_databases/$base"
  printf 'TITLE both\nDBLIST volume "volume"\n' >> "$work/corpus/blast_databases/$base"
done

# The fuzzer is built with the same versions of other crates as the program.
cp Cargo.lock fasta-core/fuzz/

# Sanitizers need a nightly compiler. Overflow checks and debug assertions are on without them.
options=(--fuzz-dir fasta-core/fuzz --sanitizer none --codegen-units 16 --target-dir "$work")
targets=("$@")
((${#targets[@]})) || mapfile -t targets < <(cargo fuzz list --fuzz-dir fasta-core/fuzz)
for target in "${targets[@]}"; do
  cargo fuzz run "${options[@]}" "$target" "$work/corpus/$target" -- \
    -max_total_time="$seconds" -timeout=20 -max_len=10000 -artifact_prefix="$work/$target-"
done
