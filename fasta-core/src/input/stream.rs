//! The bytes of an open file, pipe or buffer.

pub(super) type Stream = Box<dyn std::io::Read + Send>;
