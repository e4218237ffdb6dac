//! Prints the significant hits of each query.
//!
//! `cargo run --example search -- fixtures/query.fa fixtures/library.fa`

use fasta_core::{Error, Matrix, Options, Search, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let files: Vec<_> = std::env::args_os().skip(1).map(Source::file).collect();
    let [queries, library] = &files[..] else {
        return Err(Error::usage("give a file of queries and a library").into());
    };
    let mut options = Options::default();
    options.scoring = Matrix::load("BLOSUM62")?.into();
    options.max_evalue = Some(1e-5);

    Search::new(options).on_note(|note| eprintln!("note: {note}")).run(
        queries,
        library,
        |result| {
            for hit in result.hits() {
                let best = hit.best();
                println!(
                    "{} is like {} {:?}: score {}, {} of {} identical, E = {:.1e}",
                    result.query().id(),
                    hit.subject().id(),
                    best.subject().range(),
                    best.score(),
                    best.identities(),
                    best.length(),
                    best.evalue().unwrap_or(f64::NAN),
                );
            }
            Ok(())
        },
    )?;
    Ok(())
}
