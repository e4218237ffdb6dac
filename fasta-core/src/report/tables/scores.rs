//! Every subject's score (`-R`), in the columns where ssearch36 has them.

use std::io::{self, Write};

use crate::results::QueryResult;

pub(in crate::report) fn query(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    writeln!(out, ">>>{} {:3}\t{}", result.query.number, result.query.len, result.query.title)?;
    // What this program does not work out is -1.
    result.all_scores.iter().try_for_each(|(subject, score)| {
        writeln!(out, "{:12} {:6} -1 -1 -1 {score:4}", subject.id(), subject.len)
    })
}
