//! Runs the benchmarks of `src/benchmarks.rs`, which are there to reach the private kernels.

fn main() {
    fasta_core::benchmarks::main();
}
