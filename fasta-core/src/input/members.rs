//! Decompresses the *members* of a file side by side: BGZF's blocks, or zstd's frames.
//!
//! The file's last member, and all that follows one that is damaged or very large, is left to the
//! usual decoder, so errors are always its own.

use std::collections::VecDeque;
use std::io::{self, Cursor, Read};

use flate2::bufread::GzDecoder;

use super::stream::Stream;
use crate::threads;

/// Compressed bytes are read this many at a time.
const STEP: usize = if cfg!(any(test, fuzzing)) { 100 } else { 1 << 20 };

/// The most that is held of one member, compressed and not. `pzstd` writes frames of 8 MB.
const LARGEST_COMPRESSED: usize = 8 * STEP;
const LARGEST_CONTENT: usize = 16 * STEP;

#[derive(Clone, Copy)]
pub(super) enum Codec {
    Gzip,
    Zstd,
}

impl Codec {
    /// The length of the member at the start of `bytes`, if it is all there and another follows it.
    fn member_len(self, bytes: &[u8]) -> Option<usize> {
        let len = match (self, bytes.get(..18)?) {
            (Self::Gzip, &[0x1f, 0x8b, 8, 4, .., 6, 0, b'B', b'C', 2, 0, low, high]) => {
                usize::from(u16::from_le_bytes([low, high])) + 1
            }
            (Self::Gzip, _) => return None,
            (Self::Zstd, _) => zstd::zstd_safe::find_frame_compressed_size(bytes).ok()?,
        };
        (*bytes.get(len)? != 0).then_some(len)
    }

    /// How many members a thread gets in one round. BGZF's hold at most 64 KB.
    fn members_for_a_thread(self) -> usize {
        match self {
            Self::Gzip => 8,
            Self::Zstd => 1,
        }
    }

    fn content(self, mut member: &[u8]) -> Option<Vec<u8>> {
        let decoder: Box<dyn Read> = match self {
            Self::Gzip => Box::new(GzDecoder::new(&mut member)),
            Self::Zstd => Box::new(zstd::Decoder::with_buffer(&mut member).ok()?),
        };
        let mut content = Vec::new();
        decoder.take(LARGEST_CONTENT as u64).read_to_end(&mut content).ok()?;
        (content.len() < LARGEST_CONTENT && member.is_empty()).then_some(content)
    }
}

/// The contents of several members, read one after another.
struct Contents(VecDeque<Cursor<Vec<u8>>>);

impl Read for Contents {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(first) = self.0.front_mut() {
            match first.read(buffer)? {
                0 if !buffer.is_empty() => _ = self.0.pop_front(),
                len => return Ok(len),
            }
        }
        Ok(0)
    }
}

/// Makes the usual decoder of a stream.
type Decoder = fn(Stream) -> io::Result<Stream>;

pub(super) struct Members {
    codec: Codec,
    threads: usize,
    decoder: Decoder,
    /// What is not read yet. None once it has gone to the usual decoder.
    unread: Option<Stream>,
    /// What is read and not yet decompressed. It starts with a member.
    compressed: Vec<u8>,
    ready: Stream,
}

impl Members {
    pub fn new(stream: Stream, codec: Codec, threads: usize, decoder: Decoder) -> Self {
        let ready = Box::new(io::empty());
        Self { codec, threads, decoder, unread: Some(stream), compressed: Vec::new(), ready }
    }

    /// Reads the members of the next round, and gives the end of each in `compressed`.
    fn read_round(&mut self, stream: &mut Stream) -> io::Result<Vec<usize>> {
        let (mut ends, mut start) = (Vec::new(), 0);
        while ends.len() < self.threads * self.codec.members_for_a_thread() {
            if let Some(len) = self.codec.member_len(&self.compressed[start..]) {
                start += len;
                ends.push(start);
            } else if self.compressed.len() - start >= LARGEST_COMPRESSED
                || stream.take(STEP as u64).read_to_end(&mut self.compressed)? == 0
            {
                break;
            }
        }
        Ok(ends)
    }

    /// The content of the next round, or the usual decoder if its first member is not for us.
    fn next_round(&mut self, mut stream: Stream) -> io::Result<Stream> {
        let ends = self.read_round(&mut stream)?;
        let starts = [0].into_iter().chain(ends.iter().copied());
        let members = starts.zip(&ends).map(|(start, &end)| &self.compressed[start..end]).collect();
        let codec = self.codec;
        let contents = threads::map(self.threads, members, |member| codec.content(member));
        let contents: Vec<Vec<u8>> = contents.into_iter().map_while(|content| content).collect();
        let Some(last) = contents.len().checked_sub(1) else {
            let held = Cursor::new(std::mem::take(&mut self.compressed));
            return (self.decoder)(Box::new(held.chain(stream)));
        };
        self.compressed.drain(..ends[last]);
        self.unread = Some(stream);
        Ok(Box::new(Contents(contents.into_iter().map(Cursor::new).collect())))
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.ready.read(buffer)?;
            match self.unread.take_if(|_| len == 0 && !buffer.is_empty()) {
                Some(stream) => self.ready = self.next_round(stream)?,
                None => return Ok(len),
            }
        }
    }
}
