//! Text as editors save it: encodings, line ends, and small tables of words.

use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// The most that a matrix, a list or another side file may hold.
const MAX_SMALL_FILE: u64 = 64 << 20;

/// Up to `len` bytes from the start of `stream`, and the stream with those bytes put back.
pub(crate) fn peek<'a>(
    mut stream: Box<dyn Read + Send + 'a>,
    len: u64,
) -> io::Result<(Vec<u8>, Box<dyn Read + Send + 'a>)> {
    let mut start = Vec::new();
    stream.by_ref().take(len).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(io::Cursor::new(start).chain(stream))))
}

/// `stream` without a byte-order mark, and in UTF-8 if it was in UTF-16.
pub(crate) fn without_wide_encoding<'a>(
    stream: Box<dyn Read + Send + 'a>,
) -> io::Result<Box<dyn Read + Send + 'a>> {
    let (start, stream) = peek(stream, 4)?;
    let encoding = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => None,
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0] => Some(encoding_rs::UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127] => Some(encoding_rs::UTF_16BE),
        _ => return Ok(stream),
    };
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(encoding).utf8_passthru(true).strip_bom(true).build(stream)))
}

/// `bytes` as UTF-8, or as Latin-1 (in its Windows form) if they are not that.
pub(crate) fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The whole of a small text file, with `\n` for line ends.
pub(crate) fn read_small_file(path: &Path) -> Result<String> {
    let stream =
        std::fs::File::open(path)
            .and_then(|file| without_wide_encoding(Box::new(file)))
            .map_err(|cause| Error::input(path.display(), format_args!("cannot read: {cause}")))?;
    read_small_stream(path, stream)
}

/// As [`read_small_file`], for a file that is already open as `stream`.
pub(crate) fn read_small_stream(path: &Path, stream: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    stream
        .take(MAX_SMALL_FILE + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::input(path.display(), format_args!("cannot read: {cause}")))?;
    if bytes.len() as u64 > MAX_SMALL_FILE {
        return Err(Error::input(path.display(), "the file is above the limit of 64 MB"));
    }
    Ok(decode(&bytes).replace("\r\n", "\n").replace('\r', "\n").replace('\u{2212}', "-"))
}

/// The number and the words of each line that holds more than a `#` comment.
pub(crate) fn data_lines(text: &str) -> impl Iterator<Item = (u64, Vec<&str>)> {
    let words = text.lines().map(|line| {
        line.split('#').next().unwrap_or_default().split_whitespace().collect::<Vec<_>>()
    });
    (1..).zip(words).filter(|(_, words)| !words.is_empty())
}
