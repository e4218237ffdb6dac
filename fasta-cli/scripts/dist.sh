#!/usr/bin/env bash
# Writes to target/dist an archive with a static program for this kind of Linux, a wheel and a source
# distribution. Then it installs the first two elsewhere, and searches with them.
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD dist=$PWD/target/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rm -rf "$dist"
mkdir -p "$dist"

cargo rustc --release --locked -p fasta-cli --bin fasta -- -C target-feature=+crt-static -C strip=symbols
name=fasta-$(target/release/fasta --version | cut -d ' ' -f 2)-linux-$(uname -m)
install -D target/release/fasta "$work/$name/bin/fasta"
(
  cd "$work/$name"
  save() { mkdir -p "$(dirname "$1")" && bin/fasta "${@:2}" > "$1"; }
  save share/man/man1/fasta.1 man
  save share/bash-completion/completions/fasta completions bash
  save share/zsh/site-functions/_fasta completions zsh
  save share/fish/vendor_completions.d/fasta.fish completions fish
  install -D -m 644 -t share/doc/fasta "$root/LICENSE" "$root/README.md"
  install -D -m 644 -t share/doc/fasta/docs "$root"/docs/*
  install -D -m 644 -t share/doc/fasta/fixtures "$root"/fixtures/{README.md,query.fa,library.fa,contig.fa,domains.txt}
)
tar -czf "$dist/$name.tar.gz" -C "$work" --owner 0 --group 0 --numeric-owner --sort name "$name"
maturin build --release --locked --strip -m fasta-core/python/Cargo.toml --out "$dist"
maturin sdist -m fasta-core/python/Cargo.toml --out "$dist"

mkdir "$work/elsewhere"
cd "$work/elsewhere"
tar -xzf "$dist/$name.tar.gz" --strip-components 1
sections=$(readelf --dynamic --sections --program-headers bin/fasta)
if grep -E 'NEEDED|INTERP|\.symtab|\.debug_info' <<< "$sections"; then
  echo "the program is not static and stripped" >&2
  exit 1
fi
search=(search share/doc/fasta/fixtures/{query,library}.fa -m 8)
env -i bin/fasta "${search[@]}" > archive.tsv
grep -q ENGB_THEP1 archive.tsv
python3 -m venv environment
environment/bin/pip install -q --disable-pip-version-check "$dist"/*.whl
environment/bin/fasta "${search[@]}" | cmp - archive.tsv
ls -l "$dist"
