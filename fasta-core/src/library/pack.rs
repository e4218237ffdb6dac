//! `fasta index`: makes, describes and unpacks packed libraries.

use std::io::{self, Write};

use super::reader::LibraryReader;
use crate::error::{Error, Result};
use crate::input::Source;
use crate::input::packed::{Packer, VERSION};
use crate::sequence::Block;

/// What can be done with a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexAction {
    /// Write it packed.
    Pack,
    /// Say what a packed one holds.
    Describe,
    /// The same, after verifying the checksum of every block.
    Verify,
    /// Write it as FASTA.
    Unpack,
}

impl IndexAction {
    /// Carries out the action, and writes to `out`, which is called `name`. Returns notes for the user.
    pub fn run(
        self,
        source: &Source,
        out: &mut impl Write,
        name: &str,
        progress: &dyn Fn(Option<f64>),
    ) -> Result<Vec<String>> {
        let write_error = |cause| Error::output(name, &cause);
        if matches!(self, Self::Describe | Self::Verify) && source.packed_totals()?.is_none() {
            return Err(Error::input(source.name(), "this is not a packed library")
                .help("the index command makes one"));
        }
        let mut library = LibraryReader::open(source, None, 1)?;
        library.verifies = self != Self::Describe;
        let mut has_taxids = false;
        let mut for_each_block = |visit: &mut dyn FnMut(&Block) -> io::Result<()>| {
            while let Some((block, share)) = library.next()? {
                visit(&block).map_err(write_error)?;
                has_taxids |= block.taxids.iter().any(|&(_, taxid)| taxid != 0);
                progress(share);
            }
            Ok(())
        };
        match self {
            Self::Pack => {
                let mut packer = Packer::new(out).map_err(write_error)?;
                for_each_block(&mut |block| packer.add(block))?;
                packer.finish().map_err(write_error)?;
            }
            Self::Unpack => for_each_block(&mut |block| write_fasta(out, block))?,
            Self::Describe | Self::Verify => {
                let mut longest = 0;
                for_each_block(&mut |block| {
                    longest = (0..block.len())
                        .map(|record| block.residues(record).len())
                        .fold(longest, usize::max);
                    Ok(())
                })?;
                let size = library.size();
                let verdict = if self == Self::Verify { "all correct" } else { "not checked" };
                let facts = format!(
                    "format version: {VERSION}\ntype: {}\nsequences: {}\nresidues: {}",
                    library.alphabet, size.sequences, size.residues
                );
                writeln!(out, "{facts}\nlongest: {longest}\nchecksums: {verdict}")
                    .map_err(write_error)?;
            }
        }
        let mut notes = library.notes();
        if has_taxids {
            notes.push(format!("{name} does not keep the taxonomy ids of {}", source.name()));
        }
        Ok(notes)
    }
}

fn write_fasta(out: &mut impl Write, block: &Block) -> io::Result<()> {
    for record in 0..block.len() {
        out.write_all(&[b">", block.title(record), b"\n"].concat())?;
        block
            .residues(record)
            .chunks(60)
            .try_for_each(|line| out.write_all(line).and_then(|()| out.write_all(b"\n")))?;
        // A reader drops one final stop.
        if block.residues(record).ends_with(b"*") {
            out.write_all(b"*\n")?;
        }
    }
    Ok(())
}
