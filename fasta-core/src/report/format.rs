//! Output formats by their codes.

use super::columns;
use super::tabular::Table;
use crate::error::{Error, Result};

/// An output format.
#[derive(Clone, Debug)]
pub struct Format(pub(super) Layout);

#[derive(Clone, Debug)]
pub(super) enum Layout {
    Readable,
    Table(Table),
}

impl Format {
    /// The format of a `-m` code, such as `0` or `8C`.
    pub fn from_code(code: &str) -> Result<Self> {
        let table = |is_commented| {
            Ok(Self(Layout::Table(Table { columns: columns::parse("std")?, is_commented })))
        };
        match code {
            "0" => Ok(Self(Layout::Readable)),
            "8" => table(false),
            "8C" => table(true),
            _ => Err(Error::usage(format_args!("there is no output format \"{code}\""))
                .help("use -m 0, 8 or 8C")),
        }
    }

    /// Tab-separated rows of the named columns, such as `qseqid,sseqid,evalue`.
    pub fn from_columns(names: &str) -> Result<Self> {
        Ok(Self(Layout::Table(Table { columns: columns::parse(names)?, is_commented: false })))
    }

    /// Whether it shows `init1`, `initn` or `opt`.
    pub fn has_stage_scores(&self) -> bool {
        self.has_any(&["init1", "initn", "opt"])
    }

    /// Whether it shows E-values or bit scores.
    pub fn has_significance(&self) -> bool {
        self.has_any(&["evalue", "log10evalue", "bitscore"])
    }

    fn has_any(&self, columns: &[&str]) -> bool {
        match &self.0 {
            Layout::Table(table) => {
                table.columns.iter().any(|column| columns.contains(&column.name))
            }
            _ => true,
        }
    }
}
