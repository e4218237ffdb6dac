//! The accession in a sequence's id, as BLAST reads it with `-parse_seqids`.

use std::fmt;

/// NCBI's tags for ids of the form `TAG|ACCESSION.VERSION|NAME`.
const DATABASES: [&str; 13] =
    ["ref", "gb", "emb", "dbj", "sp", "tr", "pir", "prf", "tpg", "tpe", "tpd", "gpp", "nat"];

/// An accession. It prints with its version.
pub(crate) struct Accession<'a> {
    pub name: String,
    version: Option<&'a str>,
}

impl<'a> Accession<'a> {
    /// The accession in `id`. An id that holds none is its own accession, dots and all, so that the
    /// transcripts `AT1G01010.1` and `AT1G01010.2` stay apart.
    pub fn of(id: &'a str) -> Self {
        let fields: Vec<_> = id.split('|').collect();
        let fields = best_id(&fields);
        let name = match *fields {
            [tag, "", name, ..] if DATABASES.contains(&tag) => name.into(),
            [tag, text, ..] if DATABASES.contains(&tag) && !text.is_empty() => {
                return Self::versioned(text);
            }
            ["pdb", entry, chain, ..] if !chain.is_empty() => format!("{entry}_{chain}"),
            ["gnl", database, name, ..] => format!("{database}:{name}"),
            ["pat" | "pgp", country, patent, number, ..] => format!("{country}{patent}_{number}"),
            ["lcl" | "gi" | "pdb", name, ..] => name.into(),
            _ => match Self::versioned(id) {
                bare if is_public_accession(&bare.name) => return bare,
                _ => id.into(),
            },
        };
        Self { name: if name.is_empty() { id.into() } else { name }, version: None }
    }

    /// Whether both can name one sequence: they are equal, but that one may lack its version.
    pub fn may_be(&self, other: &Accession) -> bool {
        self.name == other.name && self.version.zip(other.version).is_none_or(|(a, b)| a == b)
    }

    /// `text`, whose version is the number after its last dot if it has one.
    fn versioned(text: &'a str) -> Self {
        match text.rsplit_once('.') {
            Some((name, version)) if !name.is_empty() && is_number(version) => {
                Self { name: name.into(), version: Some(version) }
            }
            _ => Self { name: text.into(), version: None },
        }
    }
}

/// Of the ids that `fields` join, the one that BLAST reports: the first that is neither a gi number
/// nor a general id, or else the general one.
fn best_id<'f, 'a>(fields: &'f [&'a str]) -> &'f [&'a str] {
    let (mut best, mut rest) = (fields, fields);
    loop {
        let (len, is_general) = match *rest {
            ["gi", _, _, _, ..] => (2, false),
            ["gnl", _, _, ..] => (3, true),
            [tag, _, ..]
                if DATABASES.contains(&tag) || ["lcl", "pdb", "pat", "pgp"].contains(&tag) =>
            {
                return rest;
            }
            _ => return best,
        };
        best = if is_general && best[0] != "gnl" { rest } else { best };
        rest = &rest[len..];
    }
}

impl fmt::Display for Accession<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.version.map_or(Ok(()), |version| write!(f, ".{version}"))
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_public_accession(name: &str) -> bool {
    is_genbank(name) || is_refseq(name) || is_uniprot(name)
}

/// Whether `name` has the numbers of letters and digits of a GenBank, ENA or DDBJ accession.
fn is_genbank(name: &str) -> bool {
    let digits = name.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
    let letters = &name[..name.len() - digits.len()];
    // In `SRR1234567.8`, the 8 is the number of a read in a sequencing run.
    let is_run = ["SRR", "ERR", "DRR"].contains(&letters) && digits.len() > 5;
    let is_known_format = matches!(
        (letters.len(), digits.len()),
        (1, 5) | (2, 6 | 8) | (3, 5 | 7) | (4, 8..=10) | (5, 7) | (6, 9..=11)
    );
    is_number(digits) && is_known_format && !is_run
}

/// Whether `name` is like `NP_414542`, `XP_123456789` or `NZ_CP012345`.
fn is_refseq(name: &str) -> bool {
    name.split_once('_').is_some_and(|(prefix, rest)| {
        matches!(prefix.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z'])
            && (is_number(rest) && matches!(rest.len(), 6 | 8 | 9) || is_genbank(rest))
    })
}

/// Whether `name` is like `Q600K7`, `A2BC19` or `A0A023GPI8`.
fn is_uniprot(name: &str) -> bool {
    let is_group = |group: &[u8]| matches!(group, [b'A'..=b'Z', _, _, b'0'..=b'9']);
    name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        && match name.as_bytes() {
            [b'O'..=b'Q', b'0'..=b'9', rest @ ..] => matches!(rest, [_, _, _, b'0'..=b'9']),
            [b'A'..=b'Z', b'0'..=b'9', rest @ ..] => {
                matches!(rest.len(), 4 | 8) && rest.chunks(4).all(is_group)
            }
            _ => false,
        }
}

#[cfg(test)]
mod tests {
    use super::Accession;

    // The expected values are those of BLAST+ after `makeblastdb -parse_seqids`.

    #[test]
    fn a_public_accession_loses_its_version() {
        let names = "XP_123456789 NC_000913 NZ_CP012345 NZ_ABCD01000001 AAA12345 AAA1234567 \
            U00096 AB123456 AB12345678 ABCD01000001 ABCDEF010000001 P09488 A0A023GPI8";
        for name in names.split(' ') {
            let id = format!("{name}.2");
            let accession = Accession::of(&id);
            assert_eq!((&*accession.name, &accession.to_string()), (name, &id));
        }
    }

    #[test]
    fn any_other_id_is_its_own_accession() {
        let ids = "AT1G01010.1 ENSP00000354587.3 Os01g0100100.1 GCF_000005845.2 SRR1234567.1 \
            ZK1234.1 MSTRG.1.1 chr1.1 UniRef90_P09488.1 TR_12345.1 XLOC_000001.1 Q9XYZ1-2";
        for id in ids.split(' ') {
            let accession = Accession::of(id);
            assert_eq!((&*accession.name, &*accession.to_string()), (id, id));
        }
    }

    #[test]
    fn a_database_tag_tells_where_the_accession_is() {
        for (id, name, versioned) in [
            ("sp|P09488.3|GSTM1_HUMAN", "P09488", "P09488.3"),
            ("sp|P09488-2|GSTM1_HUMAN", "P09488-2", "P09488-2"),
            ("gi|5|ref|NP_414543.1|", "NP_414543", "NP_414543.1"),
            ("tpg|BK000001.1|", "BK000001", "BK000001.1"),
            ("lcl|NP_414549.1", "NP_414549.1", "NP_414549.1"),
            ("pir||S12345", "S12345", "S12345"),
            ("pat|US|123|4", "US123_4", "US123_4"),
            ("pdb|2ABC|", "2ABC", "2ABC"),
            ("gi|77", "77", "77"),
        ] {
            let accession = Accession::of(id);
            assert_eq!((&*accession.name, &*accession.to_string()), (name, versioned));
        }
    }

    #[test]
    fn a_malformed_id_is_kept_whole() {
        for id in ["|", "sp|", "sp||", "lcl|", "gi|", ".1", "a|b|c.1", "é.1"] {
            assert_eq!(Accession::of(id).name, id);
        }
    }
}
