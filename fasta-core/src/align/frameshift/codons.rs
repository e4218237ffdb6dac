//! DNA as a symbol for each way to pair a residue with the bases that end at each place.

use crate::scoring::Row;
use crate::sequence::translate::{GeneticCode, bases, changes};
use crate::sequence::{CODES, Code, PAD, code};

/// The symbols of the three, two and four bases that end at one place.
pub(crate) type Codon = [u16; 3];

/// The bases that a residue can be paired with. In this order [`Codon`] has its symbols.
pub(super) const WIDTHS: [usize; 3] = [3, 2, 4];

/// Symbols up to [`CODES`] are amino acids. From these on they are words of two, three and four bases.
const FIRST: [usize; 3] = [CODES, CODES + 16, CODES + 16 + 64];

/// What the symbols stand for, and what a frameshift costs.
pub(crate) struct Codons {
    pub shift: i32,
    /// For each symbol, the amino acids that it can be read as, each with its cost.
    pub(super) meanings: Vec<Vec<(Code, i32)>>,
}

impl Codons {
    /// For frameshifts between codons.
    pub fn between(shift: i32) -> Self {
        Self { shift, meanings: (0..CODES as Code).map(|code| vec![(code, 0)]).collect() }
    }

    /// For frameshifts within codons too. Each base that is changed costs `change`; meanings that
    /// cost `useless` more than the cheapest are left out.
    pub fn within(shift: i32, change: i32, useless: i32, genetic: &GeneticCode) -> Self {
        let meanings = |codons: Vec<usize>| {
            let fewest = |codon| codons.iter().map(|&other| changes(codon, other)).min();
            let all = (0..64).map(|codon| {
                (code(genetic.amino_acids[codon]), change * fewest(codon).unwrap_or(0) as i32)
            });
            let mut meanings: Vec<_> = all.filter(|&(_, cost)| cost < useless.max(1)).collect();
            meanings.sort_unstable();
            meanings.dedup_by_key(|meaning| meaning.0);
            meanings
        };
        // `word` without the base that is `place` from its end.
        let without = |word: usize, place: usize| {
            word >> (2 * place + 2) << (2 * place) | word & ((1 << (2 * place)) - 1)
        };
        let mut codons = Self::between(shift);
        codons.meanings.extend((0..16).map(|two| {
            meanings(
                (0..64).filter(|&codon| (0..3).any(|place| without(codon, place) == two)).collect(),
            )
        }));
        codons.meanings.extend((0..64).map(|three| meanings(vec![three])));
        codons.meanings.extend(
            (0..256).map(|four| meanings((0..4).map(|place| without(four, place)).collect())),
        );
        codons
    }

    /// The symbols at each base of `strand`. `amino_acid` gives that of the codon which starts at a
    /// place; where it is X, so are all three symbols.
    pub fn of(&self, strand: &[u8], amino_acid: impl Fn(usize) -> Code) -> Vec<Codon> {
        let mut word = 0;
        let mut known = 0;
        let symbols = strand.iter().enumerate().map(|(last, &letter)| {
            let plain = last.checked_sub(2).map_or(PAD, &amino_acid);
            if self.meanings.len() == CODES {
                return [plain.into(); 3];
            }
            let base = bases(letter);
            word = (word << 2 | base.trailing_zeros() as usize) & 255;
            known = if base.is_power_of_two() { known + 1 } else { 0 };
            WIDTHS.map(|width| match known >= width && plain != code(b'X') {
                true => (FIRST[width - 2] + word % (1 << (2 * width))) as u16,
                false => plain.into(),
            })
        });
        symbols.collect()
    }

    /// The amino acid that ends at each base, unless frames can shift within codons.
    pub fn amino_acids(&self, dna: &[Codon]) -> Option<Vec<Code>> {
        (self.meanings.len() == CODES).then(|| dna.iter().map(|codon| codon[0] as Code).collect())
    }

    /// The amino acid of a codon as it stands.
    pub fn plain(&self, codon: Codon) -> Code {
        let meanings = self.meanings[usize::from(codon[0])].iter();
        meanings
            .min_by_key(|meaning| meaning.1)
            .map(|meaning| meaning.0)
            .filter(|&code| code != PAD)
            .unwrap_or(code(b'X'))
    }

    /// A residue's score against the last `width` bases of `codon`, less the cost of a frameshift
    /// unless they are three, and the amino acid that they are read as.
    pub fn pair(&self, row: &Row, codon: Codon, width: usize) -> (i32, Code) {
        let number = WIDTHS.iter().position(|&own| own == width).expect("it is one of the widths");
        let (score, read) = self.score(row, codon[number]);
        (score - if width == 3 { 0 } else { self.shift }, read)
    }

    /// A residue's best score against `symbol`, and the amino acid that gives it.
    #[inline(always)]
    pub(super) fn score(&self, row: &Row, symbol: u16) -> (i32, Code) {
        if usize::from(symbol) < CODES {
            return (row[usize::from(symbol)].into(), symbol as Code);
        }
        let scores = self.meanings[usize::from(symbol)]
            .iter()
            .map(|&(code, cost)| (i32::from(row[usize::from(code)]) - cost, code));
        scores.max().expect("a symbol has a meaning")
    }
}
