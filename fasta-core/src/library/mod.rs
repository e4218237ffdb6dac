//! A library as a stream of blocks, and its packed form.

pub(crate) mod pack;
mod reader;

pub use reader::Shard;
pub(crate) use reader::{LibraryReader, LoadedBlocks, Size};
