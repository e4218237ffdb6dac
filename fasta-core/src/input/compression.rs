//! Compressed files, told by their first bytes. Each may be several joined by `cat`.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use super::members::{Codec, Members};
use super::stream::Stream;
use crate::text::peek;

/// That of `zstd --long=31`, the largest that the program writes.
const LONGEST_ZSTD_WINDOW: u32 = 31;

/// More threads than this decompress faster than the reader parses.
const MOST_THREADS: usize = 8;

/// The decompressed content of `stream`, or the stream itself if it is not compressed. Several
/// `threads` can share BGZF, and zstd of many frames.
pub(super) fn decompress(stream: Stream, threads: usize) -> io::Result<Stream> {
    let (start, stream) = peek(stream, 14)?;
    let shared = |stream, codec, decoder| -> Stream {
        Box::new(Members::new(stream, codec, threads.min(MOST_THREADS), decoder))
    };
    Ok(match start[..] {
        [0x1f, 0x8b, .., b'B', b'C'] if threads > 1 => shared(stream, Codec::Gzip, gzip),
        [0x1f, 0x8b, ..] => gzip(stream)?,
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            Box::new(Named("bzip2", bzip2::bufread::MultiBzDecoder::new(buffered(stream))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            Box::new(Named("xz", lzma_rust2::XzReader::new(buffered(stream), true)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => match threads {
            0 | 1 => zstd(stream)?,
            _ => shared(stream, Codec::Zstd, zstd),
        },
        _ => stream,
    })
}

fn buffered(stream: Stream) -> BufReader<Stream> {
    BufReader::with_capacity(1 << 16, stream)
}

fn gzip(stream: Stream) -> io::Result<Stream> {
    Ok(Box::new(Named("gzip", Gzip::new(buffered(stream)))))
}

fn zstd(stream: Stream) -> io::Result<Stream> {
    let mut decoder = zstd::Decoder::with_buffer(buffered(stream))?;
    decoder.window_log_max(LONGEST_ZSTD_WINDOW)?;
    Ok(Box::new(Named("zstd", decoder)))
}

/// A decompressor whose errors name the compression.
struct Named<R>(&'static str, R);

impl<R: Read> Read for Named<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => {
                io::Error::other(format!("the {} data are truncated or damaged ({cause})", self.0))
            }
        })
    }
}

/// Reads every member of a gzip file, and skips the zero bytes that may pad one.
///
/// A BGZF file that is cut between two blocks is still valid gzip. Only the lack of its last,
/// empty block shows that data are missing.
struct Gzip {
    /// The member that is being read. None at the end of the file.
    member: Option<GzDecoder<BufReader<Stream>>>,
    member_has_data: bool,
}

impl Gzip {
    fn new(compressed: BufReader<Stream>) -> Self {
        Self { member: Some(GzDecoder::new(compressed)), member_has_data: false }
    }

    fn start_next_member(&mut self) -> io::Result<()> {
        let Some(finished) = self.member.take() else { return Ok(()) };
        let needs_another_block = is_bgzf(&finished) && self.member_has_data;
        let mut compressed = finished.into_inner();
        if skip_zeros(&mut compressed)? {
            *self = Self::new(compressed);
        } else if needs_another_block {
            return Err(io::Error::other(
                "the file is cut short: it lacks BGZF's end-of-file block",
            ));
        }
        Ok(())
    }
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                self.member_has_data |= len > 0;
                return Ok(len);
            }
            self.start_next_member()?;
        }
        Ok(0)
    }
}

/// Whether the member's header has the extra field `BC`, which holds a BGZF block's size.
fn is_bgzf<R>(member: &GzDecoder<R>) -> bool {
    let extra = member.header().and_then(|header| header.extra());
    extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0"))
}

/// Skips zero bytes, and returns whether anything follows them.
fn skip_zeros(stream: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = match stream.fill_buf() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => stream.consume(zeros),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::testing::check;

    fn bgzf_block(content: &[u8]) -> Vec<u8> {
        let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
        let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
        encoder.write_all(content).unwrap();
        let mut block = encoder.finish().unwrap();
        let size = block.len() as u16 - 1;
        block[16..18].copy_from_slice(&size.to_le_bytes());
        block
    }

    fn content(file: &[u8], threads: usize) -> Option<Vec<u8>> {
        let mut stream = decompress(Box::new(Cursor::new(file.to_vec())), threads).ok()?;
        let mut content = Vec::new();
        stream.read_to_end(&mut content).ok().map(|_| content)
    }

    #[test]
    fn many_threads_read_what_one_does_and_refuse_what_it_refuses() {
        let part = prop_oneof![9 => vec(b'A'..b'E', 0..300), 1 => vec(b'A'..b'E', 1500..2500)];
        let cases = (vec(part, 1..40), any::<bool>(), any::<Index>(), 2..5usize);
        check(60, cases, |(parts, is_zstd, place, threads)| {
            let member = |part: &[u8]| match is_zstd {
                true => zstd::encode_all(part, 1).unwrap(),
                false => bgzf_block(part),
            };
            let unfinished: Vec<u8> = parts.iter().flat_map(|part| member(part)).collect();
            let whole = [unfinished.clone(), member(b"")].concat();
            assert_eq!(content(&whole, threads), Some(parts.concat()));

            let place = place.index(whole.len());
            let mut damaged = whole.clone();
            damaged[place] ^= 0x10;
            let padded = [unfinished.clone(), vec![0; 30]].concat();
            for file in [&unfinished[..], &padded, &damaged, &whole[..place]] {
                assert_eq!(content(file, threads), content(file, 1));
            }
        });
    }
}
