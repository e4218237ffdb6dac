scripts := "fasta-cli/scripts"
python := "target/venv/bin/python"
package := "fasta-core/python"
peers := "fasta3 mmseqs2-examples emboss-test libbio-perl-perl bowtie-examples samtools bedtools hmmer chromium ncbi-blast+ hhsuite-data ragout-examples microbiomeutil-data"
quick_pipelines := "resfinder pyani"
quick_pipeline_tools := "ncbi-blast+ ragout-examples resfinder resfinder-db kleborate-examples python3-pyani"
pipeline_tools := quick_pipeline_tools + " prokka proteinortho roary kleborate"
arm_tools := "rustc-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"

# List the recipes
default:
    @just --list

# Run the tests that need nothing but Rust
test:
    cargo test --workspace

# Check formatting, lints and docs
lint: _venv
    cargo fmt --check
    cargo fmt --check --manifest-path fasta-core/fuzz/Cargo.toml
    cargo clippy --workspace --all-targets -- -D warnings
    RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps
    {{python}} -m ruff check .
    {{python}} -m ruff format --check .
    {{python}} -m mypy --strict --exclude 'test_|conftest' {{scripts}}

# Check results against other programs, which are installed if missing (Debian)
conformance *ARGS: _release _venv
    bash {{scripts}}/install.sh {{peers}}
    {{python}} -m pytest -q -p no:cacheprovider {{scripts}} {{ARGS}}

# Run programs that call BLAST, with it and with fasta under its names: `just pipelines [NAME...]`
pipelines *ARGS: _release
    bash {{scripts}}/install.sh {{ if ARGS == quick_pipelines { quick_pipeline_tools } else { pipeline_tools } }}
    python3 {{scripts}}/pipelines.py {{ARGS}}

# Build for ARM, and check it under emulation (Debian on x86-64)
arm: _release
    bash {{scripts}}/install.sh {{arm_tools}}
    bash {{scripts}}/arm.sh run
    bash {{scripts}}/arm.sh compare

# Check that the code compiles for other systems, whose standard libraries rustup must have
other-systems:
    cargo check -p fasta-cli --target aarch64-apple-darwin --target x86_64-pc-windows-msvc

# Install all that `lint`, `conformance`, `arm` and the two quickest pipelines need
packages: _venv
    bash {{scripts}}/install.sh {{peers}} {{arm_tools}} {{quick_pipeline_tools}}

# Build the Python wheel, install it in a new environment, and check it there
python *ARGS: (_wheel "dev" "target/python")
    target/python/bin/python -m pytest -q -p no:cacheprovider {{package}}/tests {{ARGS}}
    cd {{package}} && ../../target/python/bin/mypy --strict fasta_search tests
    cd target/python && bin/python -m mypy.stubtest --mypy-config-file ../../{{package}}/pyproject.toml fasta_search._native
    target/python/bin/ruff check {{package}}
    target/python/bin/ruff format --check {{package}}
    cargo clippy -p fasta-python --features extension --no-deps -- -D warnings

# Check that pip installs the Python package from its folder, a wheel, an sdist and a git URL
python-installs: (_wheel "dev" "target/python")
    PATH="$PWD/target/python/bin:$PATH" bash {{package}}/check_installs.sh

# Write an archive with a static program, a wheel and a source distribution to target/dist, and check them
dist: _venv
    {{python}} -m pip install -q --disable-pip-version-check -c {{package}}/requirements.txt maturin
    PATH="$PWD/target/venv/bin:$PATH" bash {{scripts}}/dist.sh

# Write docs/options.md from the command's help
options:
    WRITE_OPTIONS=1 cargo test --workspace --test cli the_page_of_options

# Write the manual's tables and picture from the last `just bench SCOP40_FILE`
figures:
    python3 {{scripts}}/figures.py

# Time fasta beside its peers: `just bench [WORKLOAD...] [SCOP40_FILE]`
bench *ARGS: _release
    bash {{scripts}}/install.sh fasta3 mmseqs2-examples bowtie-examples ncbi-blast+ diamond-aligner parasail time \
        ragout-examples microbiomeutil-data metastudent-data hmmer hhsuite-data mmseqs2 last-align linux-perf
    python3 {{scripts}}/bench.py {{ARGS}}
    {{ if ARGS == "" { "just bench-python" } else { "" } }}

# Time the Python package beside the command, pyswrd and pyopal
bench-python *ARGS: _release (_wheel "release" "target/python-bench")
    bash {{scripts}}/install.sh mmseqs2-examples
    target/python-bench/bin/pip install -q --disable-pip-version-check pyopal==0.7.3 pyswrd==0.3.1
    target/python-bench/bin/python {{scripts}}/bench_python.py {{ARGS}}

# Show where a search's time goes: `just profile [OPTION...]`
profile *ARGS:
    bash {{scripts}}/install.sh mmseqs2-examples linux-perf
    RUSTFLAGS="-C symbol-mangling-version=v0" cargo build --release --target-dir target/profile
    python3 {{scripts}}/profile_run.py target/profile/release/fasta {{ARGS}}

# Try values for one of the prefilters' thresholds: `just threshold [--on KIND] NAME VALUE...`
[positional-arguments]
threshold *ARGS:
    bash {{scripts}}/install.sh mmseqs2-examples bowtie-examples
    python3 {{scripts}}/threshold.py "$@"

# Choose the shapes of spaced words: `just shapes protein 4x7`
shapes *ARGS: _release
    bash {{scripts}}/install.sh mmseqs2-examples
    python3 {{scripts}}/shapes.py {{ARGS}}

# Run the cluster workflow on this machine, on the fixtures
cluster-demo: _release _venv
    {{python}} -m snakemake -s fasta-cli/workflow/Snakefile --directory target/cluster-demo --cores all \
        --config fasta="$PWD/target/release/fasta" queries="$PWD/fixtures/library.fa" \
        library="$PWD/fixtures/library.fa" batches=2 shards=3 options="-E 1e-5"
    wc -l target/cluster-demo/hits.tsv

# Fit the statistics of the built-in scoring systems again
fit:
    cargo test -p fasta-core fit_the_table -- --ignored

# Fuzz each parser for so many seconds: `just fuzz 600 [TARGET...]`
fuzz *ARGS:
    cargo fuzz --version || cargo install cargo-fuzz
    bash fasta-core/fuzz/run.sh {{ARGS}}

# Train the built-in context model, and draw the decoys that profiles are calibrated against
train: _release _venv
    bash {{scripts}}/install.sh ncbi-blast+ metastudent-data
    OPENBLAS_NUM_THREADS=1 {{python}} {{scripts}}/train_model.py

_release:
    cargo build --release --locked

_wheel profile environment:
    python3 -m venv --clear {{environment}}
    {{environment}}/bin/pip install -q --disable-pip-version-check -r {{package}}/requirements.txt
    {{environment}}/bin/maturin build --locked --profile {{profile}} -m {{package}}/Cargo.toml --out {{environment}}/wheel
    {{environment}}/bin/pip install -q --disable-pip-version-check {{environment}}/wheel/*.whl

_venv:
    test -x {{python}} || python3 -m venv target/venv
    {{python}} -m pip install -q --disable-pip-version-check -r {{scripts}}/requirements.txt
