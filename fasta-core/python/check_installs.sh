#!/usr/bin/env bash
# Installs the package in each of four ways, each in a new environment outside the checkout, and
# searches with it. The git URL has only what is committed.
set -euo pipefail
package=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$package/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The builds share their dependencies, and are not optimised as a user's would be.
export CARGO_TARGET_DIR=$root/target/python-installs
export MATURIN_PEP517_ARGS="--profile dev"
(cd "$package" && maturin build --profile dev --out "$work" && maturin sdist --out "$work")

cd "$work"
cp "$root"/fixtures/{query,library}.fa .
for origin in "$work"/*.whl "$package" "$work"/*.tar.gz "git+file://$root#subdirectory=fasta-core/python"; do
    # Cargo would take another copy's build of our crates for this one's.
    cargo clean -q --manifest-path "$root/Cargo.toml" -p fasta-core -p fasta-cli -p fasta-python
    python3 -m venv --clear environment
    environment/bin/pip install -q --disable-pip-version-check --no-cache-dir "$origin"
    environment/bin/fasta search query.fa library.fa -m 8 > command.tsv
    environment/bin/python -c \
        "import fasta_search; fasta_search.search('query.fa', 'library.fa').write('python.tsv', '8')"
    test -s command.tsv
    cmp command.tsv python.tsv
    rm python.tsv
    echo "works: pip install $origin"
done
