//! The one error type: what went wrong, where, and what to do about it.

use std::{fmt, io};

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file is missing, damaged or holds something other than it should.
    Input,
    /// The options make no sense, alone or together.
    Usage,
    /// Results could not be written.
    Output,
    /// The reader of the results went away, as `head` does.
    ClosedPipe,
    /// The caller cancelled the search.
    Cancelled,
}

/// A failure, with the file, line and record where there is one.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<String>,
    line: Option<u64>,
    record: Option<String>,
    help: Option<String>,
    /// The cause and the advice, with the options that they name set apart.
    pieces: Vec<Piece>,
}

/// A stretch of a message.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    /// The name of a field, which stands in backticks.
    Option(String),
}

impl Piece {
    pub fn spelt(&self, spelling: fn(&str) -> Option<&'static str>) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Option(name) => spelling(name).map_or_else(|| format!("`{name}`"), String::from),
        }
    }
}

pub(crate) fn pieces(message: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let message = printable(message);
    let mut rest = &message[..];
    while let [text, name, after] = rest.splitn(3, '`').collect::<Vec<_>>()[..] {
        pieces.extend([Piece::Text(text.into()), Piece::Option(name.into())]);
        rest = after;
    }
    pieces.push(Piece::Text(rest.into()));
    pieces
}

/// A result whose error is this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// For a second query in a format that holds one.
    pub(crate) fn several_queries() -> Self {
        Self::usage("an a3m or afa file holds the alignment of one query").help(
            "the format sto holds several, and the command's --output-dir writes a file for each",
        )
    }

    fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        let pieces = pieces(&cause);
        Self(Box::new(Details {
            kind,
            cause,
            pieces,
            file: None,
            line: None,
            record: None,
            help: None,
        }))
    }

    /// Bad options.
    pub fn usage(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    /// A bad or unreadable input file.
    pub fn input(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        let mut error = Self::new(ErrorKind::Input, cause);
        error.0.file = Some(file.to_string());
        error
    }

    /// A failed write to `file`.
    pub fn output(file: impl fmt::Display, cause: &io::Error) -> Self {
        let closed = cause.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { ErrorKind::ClosedPipe } else { ErrorKind::Output };
        let mut error = Self::new(kind, format_args!("cannot write: {cause}"));
        error.0.file = Some(file.to_string());
        error
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the search was cancelled")
    }

    /// Adds advice on what to do next.
    pub fn help(mut self, help: impl fmt::Display) -> Self {
        self.0.pieces = pieces(&self.0.cause);
        self.0.pieces.push(Piece::Text("\n  help: ".into()));
        self.0.pieces.extend(pieces(self.0.help.insert(help.to_string())));
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    pub(crate) fn in_record(mut self, id: &str) -> Self {
        self.0.record = Some(id.chars().take(80).collect());
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place or the advice. Options are named in backticks.
    pub fn message(&self) -> &str {
        &self.0.cause
    }

    /// What to do next, if there is advice.
    pub fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the file or other source that is at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of that file, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The id of the record that is at fault, cut to 80 characters.
    pub fn record(&self) -> Option<&str> {
        self.0.record.as_deref()
    }
}

impl Error {
    /// The whole message, with the words that `spelling` has for its options.
    pub(crate) fn spelt(&self, spelling: fn(&str) -> Option<&'static str>) -> String {
        let Details { file, line, record, pieces, .. } = &*self.0;
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        let record = record.as_ref().map(|id| format!(", record \"{id}\"")).unwrap_or_default();
        let place = file.as_ref().map(|file| printable(&format!("{file}{line}{record}: ")));
        place.into_iter().chain(pieces.iter().map(|piece| piece.spelt(spelling))).collect()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelt(|_| None))
    }
}

impl std::error::Error for Error {}

/// Whether `c` could end a line or a field, or drive a terminal.
pub(crate) fn is_disruptive(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a space for each character that could break a line, a table or a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_disruptive(c) { ' ' } else { c }).collect()
}
