//! zstd, by two decoders: a fast one, and a slow one for the windows of over 128 MB that it refuses.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::stream::Stream;

/// The largest window of the fast decoder.
const MAX_USUAL_WINDOW: u64 = 1 << 27;

/// The window of `zstd --long=31`, which is the largest that the program writes.
const MAX_WINDOW: u64 = 1 << 31;

/// Reads every frame of a file. From the first unusual frame on, the slow decoder does.
pub(super) enum Zstd {
    Fast(Box<zrip_decode::streaming::FrameDecoder<UsualFrames>>),
    Slow(Box<AnyFrames>),
    Ended,
}

impl Zstd {
    pub fn new(compressed: BufReader<Stream>) -> Self {
        let frames =
            UsualFrames { compressed, header: Cursor::default(), left: 0, next: Next::Frame };
        Self::Fast(Box::new(zrip_decode::streaming::FrameDecoder::with_limit(frames, usize::MAX)))
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = match self {
            Self::Fast(decoder) => decoder.read(buffer)?,
            Self::Slow(decoder) => return decoder.read(buffer),
            Self::Ended => 0,
        };
        if len == 0
            && !buffer.is_empty()
            && let Self::Fast(decoder) = std::mem::replace(self, Self::Ended)
            && let UsualFrames { compressed, next: Next::Unusual(start), .. } = decoder.into_inner()
        {
            let rest: Stream = Box::new(Cursor::new(start).chain(compressed));
            *self = Self::Slow(Box::new(AnyFrames::new(BufReader::new(rest))));
            return self.read(buffer);
        }
        Ok(len)
    }
}

/// The bytes of a file up to its first frame that the fast decoder cannot take (RFC 8878, 3.1).
pub(super) struct UsualFrames {
    compressed: BufReader<Stream>,
    /// The header that was read last, and the number of bytes between it and the next.
    header: Cursor<Vec<u8>>,
    left: usize,
    next: Next,
}

enum Next {
    Frame,
    Block {
        has_checksum: bool,
    },
    /// A frame that has a long window, or is damaged. These are its first bytes.
    Unusual(Vec<u8>),
    Nothing,
}

impl UsualFrames {
    /// Appends up to `len` bytes to `header`, and gives them as a little-endian number if all came.
    fn number(&mut self, len: usize, header: &mut Vec<u8>) -> io::Result<Option<u64>> {
        let read = self.compressed.by_ref().take(len as u64).read_to_end(header)?;
        let bytes = header[header.len() - read..].iter().rev();
        Ok((read == len).then(|| bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))))
    }

    /// Reads the header of a frame, and tells what follows it.
    fn frame_header(&mut self, header: &mut Vec<u8>) -> io::Result<Option<Next>> {
        match self.number(4, header)? {
            Some(0xfd2f_b528) => {}
            Some(0x184d_2a50..=0x184d_2a5f) => {
                let len = self.number(4, header)?;
                self.left = len.unwrap_or(0) as usize;
                return Ok(len.map(|_| Next::Frame));
            }
            _ => return Ok(header.is_empty().then_some(Next::Nothing)),
        }
        let Some(flags) = self.number(1, header)? else { return Ok(None) };
        let is_one_segment = flags & 0x20 != 0;
        let descriptor = self.number(usize::from(!is_one_segment), header)?;
        self.number([0, 1, 2, 4][flags as usize & 3], header)?;
        let size =
            self.number([usize::from(is_one_segment), 2, 4, 8][flags as usize >> 6], header)?;
        let window = match is_one_segment {
            true => size,
            false => size.and(descriptor).map(|byte| (8 + (byte & 7)) << (7 + (byte >> 3))),
        };
        let is_usual = window.is_some_and(|window| window <= MAX_USUAL_WINDOW);
        Ok(is_usual.then_some(Next::Block { has_checksum: flags & 4 != 0 }))
    }

    fn next_header(&mut self) -> io::Result<()> {
        let mut header = Vec::new();
        match self.next {
            Next::Frame => {
                let next = self.frame_header(&mut header)?;
                self.next = next.unwrap_or_else(|| Next::Unusual(std::mem::take(&mut header)));
            }
            Next::Block { has_checksum } => {
                let block = self.number(3, &mut header)?.ok_or(io::ErrorKind::UnexpectedEof)?;
                let is_one_byte_repeated = block >> 1 & 3 == 1;
                self.left = if is_one_byte_repeated { 1 } else { block as usize >> 3 };
                if block & 1 == 1 {
                    self.left += 4 * usize::from(has_checksum);
                    self.next = Next::Frame;
                }
            }
            Next::Unusual(_) | Next::Nothing => {}
        }
        self.header = Cursor::new(header);
        Ok(())
    }
}

impl Read for UsualFrames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 && self.header.fill_buf()?.is_empty() {
            self.next_header()?;
        }
        if !self.header.fill_buf()?.is_empty() {
            return self.header.read(buffer);
        }
        let len = self.compressed.by_ref().take(self.left as u64).read(buffer)?;
        self.left -= len;
        Ok(len)
    }
}

/// The slow decoder, which verifies each checksum too.
pub(super) struct AnyFrames {
    compressed: BufReader<Stream>,
    frame: FrameDecoder,
    is_in_frame: bool,
}

impl AnyFrames {
    fn new(compressed: BufReader<Stream>) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(MAX_WINDOW);
        Self { compressed, frame, is_in_frame: false }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.compressed) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                if io::copy(&mut self.compressed.by_ref().take(length.into()), &mut io::sink())?
                    < length.into()
                {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(cause) => return Err(io::Error::other(cause)),
        }
        Ok(())
    }
}

impl Read for AnyFrames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.compressed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                self.frame
                    .decode_blocks(&mut self.compressed, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            } else if self
                .frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != self.frame.get_calculated_checksum())
            {
                return Err(io::Error::other("wrong checksum"));
            } else {
                self.is_in_frame = false;
            }
        }
    }
}
