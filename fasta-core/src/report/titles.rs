//! A header's description as people want to read it: what the sequence is, and its organism.

use crate::sequence::Label;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Title {
    /// Empty if the header has only an id.
    pub name: String,
    pub organism: Option<String>,
}

/// The keys that follow the name in the headers of UniProtKB and UniRef.
const KEYS: [&str; 9] =
    [" OS=", " OX=", " GN=", " PE=", " SV=", " n=", " Tax=", " TaxID=", " RepID="];

fn before_keys(text: &str) -> &str {
    &text[..KEYS.iter().filter_map(|key| text.find(key)).min().unwrap_or(text.len())]
}

/// The full name, if `description` is from the `DE` lines of one of UniProt's flat files.
pub(super) fn without_markup(description: &str) -> &str {
    let names = ["RecName: Full=", "SubName: Full="];
    let full = names.into_iter().find_map(|start| {
        // The reader puts the entry's name before it, if the id is its accession.
        let (before, rest) = description.split_once(start)?;
        (before.split_whitespace().count() <= 1).then_some(rest)
    });
    let Some(rest) = full else { return description };
    let name = rest.split(';').next().unwrap_or(rest);
    name.split(" {ECO:").next().unwrap_or(name)
}

impl Title {
    pub fn of(label: &Label) -> Self {
        let description = label.first_title().split_once(' ').map_or("", |(_, rest)| rest.trim());
        let description = without_markup(description);
        let keyed = [" OS=", " Tax="].into_iter().find_map(|key| description.split_once(key));
        let (name, organism) = match (keyed, in_final_brackets(description)) {
            (Some((_, rest)), _) => (before_keys(description), Some(before_keys(rest))),
            (None, Some((name, organism))) => (name, Some(organism)),
            (None, None) => (description, None),
        };
        Self { name: name.trim().into(), organism: organism.map(|name| name.trim().into()) }
    }
}

/// Of NCBI's `name [Genus species]`, both parts. The organism may have brackets of its own.
fn in_final_brackets(description: &str) -> Option<(&str, &str)> {
    let inside = description.strip_suffix(']')?;
    let mut depth = 1;
    let (start, _) = inside.char_indices().rev().find(|&(_, character)| {
        depth += i32::from(character == ']') - i32::from(character == '[');
        depth == 0
    })?;
    let organism = &inside[start + 1..];
    let is_name = !organism.contains('=') && organism.contains(char::is_lowercase);
    is_name.then_some((&inside[..start], organism))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_databases_header_gives_its_name_and_organism() {
        for (header, name, organism) in [
            (
                "sp|P1|A_B Kinase 1 OS=Homo sapiens OX=9606 GN=K PE=1",
                "Kinase 1",
                Some("Homo sapiens"),
            ),
            ("UniRef90_P1 Kinase n=3 Tax=Mus TaxID=1 RepID=K", "Kinase", Some("Mus")),
            (
                "NP_1.1 [2Fe-2S] protein [[Clostridium] x]",
                "[2Fe-2S] protein",
                Some("[Clostridium] x"),
            ),
            ("P1 RecName: Full=Kinase {ECO:1}; EC=2.7.1.1;", "Kinase", None),
            ("lcl|1 [gene=abc] [gbkey=CDS]", "[gene=abc] [gbkey=CDS]", None),
            ("contig1", "", None),
            ("x é]", "é]", None),
        ] {
            let title = Title::of(&Label::new(header.as_bytes(), 0, 1));
            assert_eq!((&*title.name, title.organism.as_deref()), (name, organism));
        }
    }
}
