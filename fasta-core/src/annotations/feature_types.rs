//! Turns the typed features of GFF3 and of flat files into domains, sites and variants.

use crate::error::printable;
use crate::results::{Feature, FeatureKind};
use crate::sequence::translate::reverse_complement;

/// A site that is longer is taken for a domain.
const LONGEST_SITE: i64 = 30;

/// No sequence is longer, and sums of such positions cannot overflow.
const LAST_POSITION: i64 = 1 << 48;

/// The qualifiers that may name a feature, best first, in lower case.
const NAMING: [&str; 12] = [
    "signature_desc",
    "name",
    "region_name",
    "site_type",
    "bond_type",
    "gene",
    "product",
    "label",
    "locus_tag",
    "ligand",
    "note",
    "id",
];

/// A position in a sequence, from 1, or why `text` is none.
pub(super) fn position(text: &str) -> Result<i64, String> {
    let number = text.trim().parse().ok().filter(|number| (1..=LAST_POSITION).contains(number));
    let shown: String = text.chars().take(30).collect();
    number.ok_or_else(|| format!("\"{shown}\" is not a position, which is a whole number from 1"))
}

/// The first and last position of a stretch, or why they are none.
pub(super) fn span(start: i64, end: i64) -> Result<[i64; 2], String> {
    match start <= end {
        true => Ok([start, end]),
        false => Err(format!("the feature ends at {end}, before its start at {start}")),
    }
}

/// The letter that `text` is, if it is one.
pub(super) fn residue(text: &str) -> Option<char> {
    match text.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => Some(letter.to_ascii_uppercase().into()),
        _ => None,
    }
}

enum Role {
    Domain,
    /// With the symbol that fasta36's scripts give it.
    Site(char),
    /// Two sites, at its ends.
    Bond,
    Variant,
    /// A whole sequence, its secondary structure or its history.
    LeftOut,
}

/// A feature as a file gives it.
pub(super) struct Typed<'a> {
    pub key: &'a str,
    /// Several, if it is joined from parts.
    pub spans: &'a [[i64; 2]],
    /// Whether it is on the complement, and its bases with it.
    pub is_reverse: bool,
    pub qualifiers: &'a [(String, String)],
}

impl Typed<'_> {
    fn qualifier(&self, name: &str) -> Option<&str> {
        let mut values = self.qualifiers.iter().filter(|(own, _)| own.eq_ignore_ascii_case(name));
        values.find(|(_, value)| !value.is_empty()).map(|(_, value)| value.as_str())
    }

    fn role(&self) -> Role {
        if self.qualifier("gbkey") == Some("Src") || self.qualifier("coded_by").is_some() {
            return Role::LeftOut;
        }
        match self.key.to_ascii_lowercase().replace(' ', "_").as_str() {
            "act_site" | "active_site" | "catalytic_residue" => Role::Site('='),
            "mod_res" | "modified_residue" | "modified_base" | "lipid" | "lipidation"
            | "carbohyd" | "glycosylation" => Role::Site('*'),
            "binding" | "binding_site" => Role::Site('#'),
            "metal" | "metal_binding" => Role::Site('^'),
            "site" | "non_std" | "non-standard_residue" => Role::Site('@'),
            "disulfid" | "disulfide_bond" | "crosslnk" | "cross-link" | "bond" => Role::Bond,
            "variant" | "natural_variant" | "variation" | "sequence_variant" | "snp" | "snv" => {
                Role::Variant
            }
            "source"
            | "chromosome"
            | "contig"
            | "protein"
            | "polypeptide"
            | "chain"
            | "init_met"
            | "initiator_methionine"
            | "helix"
            | "strand"
            | "beta_strand"
            | "turn"
            | "secstr"
            | "conflict"
            | "sequence_conflict"
            | "mutagen"
            | "mutagenesis"
            | "var_seq"
            | "alternative_sequence"
            | "unsure"
            | "sequence_uncertainty"
            | "non_ter"
            | "non-terminal_residue"
            | "non_cons"
            | "non-adjacent_residues" => Role::LeftOut,
            _ => Role::Domain,
        }
    }

    /// The new residue of a variant that changes one, as in `K -> N (in allele B)`.
    fn substitute(&self) -> Option<char> {
        let after_arrow = || {
            let (_, rest) = self.qualifier("note")?.split_once("->")?;
            rest.trim_start().split([' ', '.', ',', ';']).next()
        };
        let own = residue(
            self.qualifier("replace").or(self.qualifier("variant_seq")).or_else(after_arrow)?,
        )?;
        Some(if self.is_reverse { reverse_complement(&[own as u8])[0].into() } else { own })
    }

    pub fn add_to(&self, features: &mut Vec<Feature>) {
        let role = self.role();
        let name = printable(&match NAMING.iter().find_map(|name| self.qualifier(name)) {
            None => self.key.into(),
            Some(text) if matches!(role, Role::Site(_) | Role::Bond) => {
                format!("{}: {text}", self.key)
            }
            Some(text) => text.into(),
        });
        let mut add =
            |kind, start, end| features.push(Feature { kind, start, end, name: name.clone() });
        for &[start, end] in self.spans {
            match role {
                Role::LeftOut => {}
                Role::Site(symbol) if end - start < LONGEST_SITE => {
                    (start..=end).for_each(|place| add(FeatureKind::Site(symbol), place, place));
                }
                Role::Variant => {
                    let substitute = self.substitute().filter(|_| start == end);
                    add(
                        substitute.map_or(FeatureKind::Site('V'), FeatureKind::Variant),
                        start,
                        start,
                    );
                }
                _ if start == end => add(FeatureKind::Site('@'), start, end),
                Role::Bond => {
                    add(FeatureKind::Site('@'), start, start);
                    add(FeatureKind::Site('@'), end, end);
                }
                Role::Domain | Role::Site(_) => add(FeatureKind::Domain, start, end),
            }
        }
    }
}
