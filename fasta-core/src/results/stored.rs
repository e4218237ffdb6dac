//! Hits in a temporary file, which has no name and so is gone however the process ends.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use super::alignment::Rank;
use super::hit::Hit;

/// What stays in memory of a hit in the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stub {
    /// That of its best alignment.
    pub rank: Rank,
    /// The rank with which it competes.
    pub standing: Rank,
    /// The subject's place in the library.
    pub subject: u64,
    pub alignments: u32,
    start: u64,
    pub bytes: usize,
}

/// It is made by the first write.
#[derive(Debug, Default)]
pub(crate) struct HitFile(Mutex<Option<File>>);

impl HitFile {
    pub fn write(&self, hits: &[Hit]) -> io::Result<Vec<Stub>> {
        let mut text = Vec::new();
        let mut stubs = Vec::with_capacity(hits.len());
        for hit in hits {
            let start = text.len();
            serde_json::to_writer(&mut text, hit)?;
            stubs.push(Stub {
                rank: hit.best().rank(),
                standing: hit.standing(),
                subject: hit.subject.number,
                alignments: hit.alignments.len() as u32,
                start: start as u64,
                bytes: text.len() - start,
            });
        }
        let file = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let file = match file {
            Some(file) => file,
            None => file.insert(tempfile::tempfile()?),
        };
        let end = file.seek(SeekFrom::End(0))?;
        file.write_all(&text)?;
        stubs.iter_mut().for_each(|stub| stub.start += end);
        Ok(stubs)
    }

    pub fn read(&self, stub: &Stub) -> io::Result<Hit> {
        let mut text = vec![0; stub.bytes];
        let file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut file = file.as_ref().expect("the hit was written");
        file.seek(SeekFrom::Start(stub.start))?;
        file.read_exact(&mut text)?;
        Ok(serde_json::from_slice(&text)?)
    }
}

/// The hits of a result that has too many to hold, in the order of its report.
#[derive(Clone, Debug)]
pub(crate) struct StoredHits {
    pub file: Arc<HitFile>,
    pub stubs: Vec<Stub>,
}
