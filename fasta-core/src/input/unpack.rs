//! Compressed files, told by their first bytes. Each may be several joined by `cat`.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::source::Stream;
use crate::text::peek;

pub(super) fn unpack(stream: Stream) -> io::Result<Stream> {
    let (start, stream) = peek(stream, 6)?;
    let packed = |stream| BufReader::with_capacity(1 << 16, stream);
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => {
            Box::new(Unpacked("gzip", flate2::bufread::MultiGzDecoder::new(packed(stream))))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            Box::new(Unpacked("bzip2", bzip2::bufread::MultiBzDecoder::new(packed(stream))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0] => {
            Box::new(Unpacked("xz", lzma_rust2::XzReader::new(packed(stream), true)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Box::new(Unpacked(
            "zstd",
            Zstd { packed: packed(stream), frame: FrameDecoder::new(), is_in_frame: false },
        )),
        _ => stream,
    })
}

/// A decompressor whose errors name the compression.
struct Unpacked<R>(&'static str, R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => {
                io::Error::other(format!("the {} data are truncated or damaged ({cause})", self.0))
            }
        })
    }
}

/// Every frame of a zstd file, each held against its checksum.
struct Zstd {
    packed: BufReader<Stream>,
    frame: FrameDecoder,
    is_in_frame: bool,
}

impl Zstd {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                if io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())?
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

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                self.frame
                    .decode_blocks(&mut self.packed, BlockDecodingStrategy::UptoBlocks(1))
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
