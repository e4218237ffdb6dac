//! Numbered lines, in bounded memory, whether they end in LF, CRLF or CR.

use std::io::{ErrorKind, Read};

use super::stream::Stream;
use crate::error::{Error, Result};

const BUFFER: usize = 128 << 10;

/// A line that is handed over in fragments has no fragment shorter than this, so a shorter fragment is
/// always a whole line.
pub(super) const MIN_FRAGMENT: usize = 500;

/// This many bytes can be cut into two fragments between two UTF-8 characters.
const TWO_PIECES: usize = 2 * MIN_FRAGMENT + 4;

pub(super) struct Lines {
    file: String,
    stream: Stream,
    buffer: Box<[u8]>,
    /// The bytes not yet taken are `buffer[start..end]`.
    start: usize,
    end: usize,
    number: u64,
    /// The place in the stream of the byte after the buffer's last.
    read: u64,
}

impl Lines {
    pub fn new(file: &str, stream: Stream) -> Self {
        Self {
            file: file.into(),
            stream,
            buffer: vec![0; BUFFER].into(),
            start: 0,
            end: 0,
            number: 1,
            read: 0,
        }
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// The number of the line that comes next, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The place in the stream of the byte that comes next.
    pub fn position(&self) -> u64 {
        self.read - (self.end - self.start) as u64
    }

    /// Passes over this many `lines`, up to `position`, where `stream` starts.
    pub fn jump(&mut self, lines: u64, position: u64, stream: Stream) {
        self.number += lines;
        self.read = position;
        self.start = self.end;
        self.stream = stream;
    }

    /// An error at the line that comes next.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(&self.file, cause).at_line(self.number)
    }

    /// The bytes that come next: at least `len` of them (up to 128 KB), if the file has this many.
    #[inline]
    pub fn peek(&mut self, len: usize) -> Result<&[u8]> {
        if self.end - self.start < len {
            self.fill(len.min(BUFFER))?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// The next line without its line end, or its first [`MIN_FRAGMENT`] bytes. It is not taken.
    pub fn peek_line(&mut self) -> Result<&[u8]> {
        let bytes = self.peek(MIN_FRAGMENT)?;
        let bytes = &bytes[..bytes.len().min(MIN_FRAGMENT)];
        Ok(&bytes[..memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())])
    }

    fn fill(&mut self, len: usize) -> Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while self.end < len {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(0) => {
                    // A terminal would wait for more if it were asked again.
                    self.stream = Box::new(std::io::empty());
                    break;
                }
                Ok(read) => {
                    self.end += read;
                    self.read += read as u64;
                }
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) => return Err(self.error(cause)),
            }
        }
        Ok(())
    }

    /// Passes over blanks and byte-order marks, which `cat` leaves at the start of a line, and
    /// returns the first byte after them. None at the end of the file.
    #[inline]
    pub fn first_byte(&mut self) -> Result<Option<u8>> {
        loop {
            self.start += match *self.peek(3)? {
                [b' ' | b'\t', ..] => 1,
                [0xc2, 0xa0, ..] => 2,
                [0xef, 0xbb, 0xbf, ..] => 3,
                [byte, ..] => return Ok(Some(byte)),
                [] => return Ok(None),
            };
        }
    }

    /// Takes the rest of the line and hands it to `take`, in fragments if it is very long. No fragment
    /// ends inside a UTF-8 character. A cause that `take` returns becomes an error at this line.
    #[inline]
    pub fn take(
        &mut self,
        mut take: impl FnMut(&[u8]) -> std::result::Result<(), Fault>,
    ) -> Result<()> {
        loop {
            let bytes = self.peek(TWO_PIECES)?;
            let ending = memchr::memchr2(b'\n', b'\r', bytes);
            let is_last = ending.is_some() || bytes.len() < TWO_PIECES;
            let len = match ending {
                Some(len) => len,
                None if is_last => bytes.len(),
                None => {
                    let cut = bytes.len() - MIN_FRAGMENT;
                    (cut - 3..=cut).rfind(|&k| bytes[k] & 0xc0 != 0x80).unwrap_or(cut)
                }
            };
            if let Err(fault) = take(&bytes[..len]) {
                return Err(fault.at(&self.file, self.number));
            }
            self.start += len;
            if is_last {
                self.start += match *self.peek(2)? {
                    [b'\r', b'\n', ..] => 2,
                    [_, ..] => 1,
                    [] => 0,
                };
                self.number += 1;
                return Ok(());
            }
        }
    }

    /// Passes over empty lines, and returns the first byte after them.
    pub fn skip_blank(&mut self) -> Result<Option<u8>> {
        while let Some(b'\r' | b'\n') = self.first_byte()? {
            self.skip()?;
        }
        self.first_byte()
    }

    pub fn skip(&mut self) -> Result<()> {
        self.take(|_| Ok(()))
    }
}

/// The lines of `text`, without blanks at their ends, whether they end in LF, CRLF or CR.
pub(super) fn split(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|&byte| byte == b'\n');
    lines
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
        .map(<[u8]>::trim_ascii)
}

/// What is wrong with a line, before its file and number are added.
pub(super) struct Fault {
    pub cause: String,
    pub record: Option<String>,
    pub help: Option<&'static str>,
}

impl Fault {
    pub fn at(self, file: &str, line: u64) -> Error {
        let mut error = Error::input(file, self.cause).at_line(line);
        if let Some(id) = self.record {
            error = error.in_record(&id);
        }
        self.help.into_iter().fold(error, Error::help)
    }
}

/// Whether a line that starts with this byte is a comment.
pub(super) fn is_comment(first_byte: u8) -> bool {
    matches!(first_byte, b';' | b'#' | b'!')
}
