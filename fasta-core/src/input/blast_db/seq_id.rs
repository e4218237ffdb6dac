//! From NCBI's structure for a sequence's ids (Seq-id) to the first word of a FASTA header.
//!
//! An id that is only an accession, a PDB chain or a local name is written bare, as in BLAST's
//! tables: `NP_000552.2`. Any other has NCBI's tags, as in BLAST's column `sseqid`:
//! `sp|P09488|GSTM1_HUMAN`, `gi|123|ref|NP_000552.2|`.

use super::ber::Cursor;

/// The tag of each case of a Seq-id.
const TAGS: [&str; 20] = [
    "lcl", "bbs", "bbm", "gim", "gb", "emb", "pir", "sp", "pat", "ref", "gnl", "gi", "dbj", "prf",
    "pdb", "tpg", "tpe", "tpd", "gpp", "nat",
];

/// Without `-parse_seqids`, a sequence's only id is its number in a database of this name, and its
/// title is the whole header.
const ORDINAL_DATABASE: &[u8] = b"BL_ORD_ID";

/// A field of an id.
#[derive(Clone, Copy)]
enum Value<'a> {
    Text(&'a [u8]),
    Number(i64),
}

const EMPTY: Value = Value::Text(b"");

/// Appends the ids of a list to `out`.
#[inline]
pub(super) fn write_ids(cursor: &mut Cursor, out: &mut Vec<u8>) -> Option<()> {
    let start = out.len();
    let mut is_first = true;
    cursor.list(|cursor| {
        cursor.choice(|cursor, case| {
            let is_first = std::mem::take(&mut is_first);
            let mut writer = Writer { out, start, is_first, tag: TAGS.get(usize::from(case))? };
            match case {
                10 => writer.general(cursor),
                _ => writer.other(cursor, case),
            }
        })
    })
}

struct Writer<'a> {
    out: &'a mut Vec<u8>,
    /// Where the first id starts in `out`.
    start: usize,
    is_first: bool,
    tag: &'static str,
}

impl Writer<'_> {
    /// Whether the id that has just been read is the only one: its end and the list's come next.
    fn is_alone(&self, cursor: &Cursor) -> bool {
        self.is_first && cursor.0.starts_with(&[0; 4])
    }

    fn write(&mut self, value: Value) {
        match value {
            Value::Text(text) => self.out.extend_from_slice(text),
            Value::Number(number) => self.out.extend_from_slice(number.to_string().as_bytes()),
        }
    }

    /// Writes the tag and `fields`, with bars between them and after any earlier id.
    fn write_tagged(&mut self, fields: &[Value]) {
        if self.out.len() > self.start {
            self.out.push(b'|');
        }
        self.out.extend_from_slice(self.tag.as_bytes());
        for &field in fields {
            self.out.push(b'|');
            self.write(field);
        }
    }

    #[inline]
    fn general(&mut self, cursor: &mut Cursor) -> Option<()> {
        let (mut database, mut name) = (None, None);
        cursor.structure(|cursor, field| match field {
            0 => cursor.string().map(|text| database = Some(text)),
            1 => object_id(cursor).map(|value| name = Some(value)),
            _ => None,
        })?;
        let (database, name) = database.zip(name)?;
        if database != ORDINAL_DATABASE {
            self.write_tagged(&[Value::Text(database), name]);
        }
        Some(())
    }

    #[inline(never)]
    fn other(&mut self, cursor: &mut Cursor, case: u8) -> Option<()> {
        match case {
            0 => match object_id(cursor)? {
                name if self.is_alone(cursor) => self.write(name),
                name => self.write_tagged(&[name]),
            },
            1 | 2 | 11 => self.write_tagged(&[Value::Number(cursor.integer()?)]),
            3 => {
                let mut number = None;
                cursor.structure(|cursor, field| match field {
                    0 => cursor.integer().map(|value| number = Some(value)),
                    _ => cursor.skip(),
                })?;
                self.write_tagged(&[Value::Number(number?)]);
            }
            8 => self.patent(cursor)?,
            14 => self.pdb(cursor)?,
            _ => self.accession(cursor)?,
        }
        Some(())
    }

    fn accession(&mut self, cursor: &mut Cursor) -> Option<()> {
        let [mut name, mut accession, mut release] = [&b""[..]; 3];
        let mut version = 0;
        cursor.structure(|cursor, field| match field {
            0 => cursor.string().map(|text| name = text),
            1 => cursor.string().map(|text| accession = text),
            2 => cursor.string().map(|text| release = text),
            3 => cursor.integer().map(|number| version = number),
            _ => None,
        })?;
        if self.tag == "sp" && release == b"unreviewed" {
            self.tag = "tr";
        }
        let is_bare = self.is_alone(cursor) && name.is_empty() && !accession.is_empty();
        match is_bare {
            true => self.write(Value::Text(accession)),
            false => self.write_tagged(&[Value::Text(accession)]),
        }
        if version > 0 && !accession.is_empty() {
            self.out.push(b'.');
            self.write(Value::Number(version));
        }
        if !is_bare {
            self.out.push(b'|');
            self.write(Value::Text(name));
        }
        Some(())
    }

    fn pdb(&mut self, cursor: &mut Cursor) -> Option<()> {
        let (mut entry, mut chain) = (None, None);
        let mut letter = [b' '];
        cursor.structure(|cursor, field| match field {
            0 => cursor.string().map(|text| entry = Some(text)),
            // Older databases have only this field, for a chain of one letter.
            1 => u8::try_from(cursor.integer()?).ok().map(|byte| letter = [byte]),
            3 => cursor.string().map(|text| chain = Some(text)),
            _ => cursor.skip(),
        })?;
        let chain = chain.unwrap_or(&letter).trim_ascii();
        if !self.is_alone(cursor) {
            self.write_tagged(&[Value::Text(entry?), Value::Text(chain)]);
        } else if chain.is_empty() {
            self.write(Value::Text(entry?));
        } else {
            self.out.extend([entry?, b"_", chain].concat());
        }
        Some(())
    }

    fn patent(&mut self, cursor: &mut Cursor) -> Option<()> {
        let [mut country, mut patent, mut sequence] = [EMPTY; 3];
        cursor.structure(|cursor, field| match field {
            0 => cursor.integer().map(|number| sequence = Value::Number(number)),
            1 => cursor.structure(|cursor, field| match field {
                0 => cursor.string().map(|text| country = Value::Text(text)),
                1 => cursor.choice(|cursor, case| {
                    // The second case is the number of an application.
                    self.tag = if case == 0 { "pat" } else { "pgp" };
                    cursor.string().map(|text| patent = Value::Text(text))
                }),
                _ => cursor.skip(),
            }),
            _ => None,
        })?;
        self.write_tagged(&[country, patent, sequence]);
        Some(())
    }
}

/// A name that is a number or a string.
#[inline]
fn object_id<'a>(cursor: &mut Cursor<'a>) -> Option<Value<'a>> {
    cursor.choice(|cursor, case| match case {
        0 => cursor.integer().map(Value::Number),
        1 => cursor.string().map(Value::Text),
        _ => None,
    })
}
