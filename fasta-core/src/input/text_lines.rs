//! Whole lines of text, from a file that may be compressed and too large to hold.

use super::lines::{Fault, Lines};
use super::source::Source;
use crate::error::{Error, Result};

/// A longer line is refused. A chromosome on one line is not read as text.
const MAX_LINE: usize = 16 << 20;

pub(crate) struct TextLines {
    lines: Lines,
    last: Vec<u8>,
    is_put_back: bool,
}

impl TextLines {
    pub fn of_each_file(source: &Source) -> Result<Vec<Self>> {
        let open = |file: &Source| {
            let lines = Lines::new(file.name(), file.open(1)?.0);
            Ok(Self { lines, last: Vec::new(), is_put_back: false })
        };
        source.files().iter().map(open).collect()
    }

    /// The next line, without its line end or a byte-order mark.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        if !std::mem::take(&mut self.is_put_back) {
            if self.lines.peek(1)?.is_empty() {
                return Ok(None);
            }
            self.last.clear();
            self.lines.take(|fragment| {
                self.last.extend_from_slice(fragment);
                match self.last.len() {
                    0..=MAX_LINE => Ok(()),
                    _ => Err(Fault {
                        cause: "the line is above the limit of 16 MB".into(),
                        record: None,
                        help: None,
                    }),
                }
            })?;
        }
        Ok(Some(crate::text::decode(&self.last).trim_start_matches('\u{feff}').into()))
    }

    /// Has the last line come again.
    pub fn put_back(&mut self) {
        self.is_put_back = true;
    }

    /// The number of the last line, from 1.
    pub fn number(&self) -> u64 {
        self.lines.number() - 1
    }

    /// An error at the last line.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(self.lines.file(), cause).at_line(self.number())
    }
}
