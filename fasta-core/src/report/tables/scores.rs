//! Every subject's score (`-R`), in the columns where ssearch36 has them. The classic method adds
//! `init1`, `initn` and `opt`.

use std::io::{self, Write};

use crate::results::{QueryResult, SubjectScores};

pub(in crate::report) fn query(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    writeln!(out, ">>>{} {:3}\t{}", result.query.number, result.query.len, result.query.title)?;
    // What this program does not work out is -1.
    for SubjectScores { subject, score, stages } in &result.all_scores {
        write!(out, "{:12} {:6} -1 -1 -1 {score:4}", subject.id(), subject.len)?;
        if let Some(stages) = stages {
            write!(out, " {:4} {:4} {:4}", stages.init1, stages.initn, stages.opt)?;
        }
        writeln!(out)?;
    }
    Ok(())
}
