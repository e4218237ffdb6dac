//! The sites at which a whole query lies in a subject with at most a given number of differences.
//!
//! Bit-parallel edit distance (Myers 1999) finds where the query's first 64 residues fit. Only there
//! is the query aligned.

use std::ops::Range;

use super::linear::Grid;
use super::{Band, Mode, Path};
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::translate::bases;
use crate::sequence::{Alphabet, CODES, Code, PAD, code, letter};

/// What a mismatch costs. A gap position costs one more, so that of equal sites the ungapped one wins.
const DIFFERENCE: i32 = 100;

/// This many unknown residues in a row are a gap in the assembly, and match nothing.
const LONGEST_UNKNOWN: usize = 4;

pub(crate) struct Sites {
    /// Zero for a compatible residue.
    profile: Profile,
    /// For each code, a bit for each of the query's first residues that it is compatible with.
    masks: [u64; CODES],
    alphabet: Alphabet,
    most: usize,
}

impl Sites {
    /// For at most `most` differences, which is under 100.
    pub fn new(query: &[Code], alphabet: Alphabet, most: usize) -> Self {
        let is_compatible = |a: Code, b: Code| match alphabet {
            Alphabet::Dna => bases(letter(a)) & bases(letter(b)) != 0,
            _ => a == b || [a, b].contains(&code(b'X')),
        };
        let mut matrix =
            Matrix::from_fn(
                "",
                alphabet,
                |a, b| if is_compatible(a, b) { 0 } else { -DIFFERENCE as i8 },
            );
        matrix.rows.iter_mut().for_each(|row| row[usize::from(PAD)] = -DIFFERENCE as i8);
        let profile = Profile::new(&matrix, query);
        let mask = |code| {
            (0..query.len().min(64))
                .map(|i| u64::from(profile.score(i, code as Code) == 0) << i)
                .sum()
        };
        Self { masks: std::array::from_fn(mask), profile, alphabet, most }
    }

    pub fn is_compatible(&self, position: usize, residue: Code) -> bool {
        self.profile.score(position, residue) == 0
    }

    /// The sites in `subject`. Of two that overlap, it has the better. Their scores mean nothing.
    pub fn paths(&self, mut subject: Vec<Code>) -> Vec<Path> {
        let unknown = code(self.alphabet.unknown());
        let runs = subject.chunk_by_mut(|a, b| a == b);
        runs.filter(|run| run[0] == unknown && run.len() >= LONGEST_UNKNOWN)
            .for_each(|run| run.fill(PAD));
        let mut waiting = self.stretches(&subject);
        let mut paths = Vec::new();
        while let Some(stretch) = waiting.pop() {
            let gaps = Gaps { open: 0, extend: DIFFERENCE + 1 };
            let grid = Grid {
                query: &self.profile,
                subject: &subject[stretch.clone()],
                gaps,
                band: Band::ALL,
            };
            let path = grid.best_path(Mode::Glocal).moved(0, stretch.start);
            if (-path.score / DIFFERENCE) as usize <= self.most && !path.subject.is_empty() {
                waiting.extend([stretch.start..path.subject.start, path.subject.end..stretch.end]);
                waiting.retain(|rest| !rest.is_empty());
                paths.push(path);
            }
        }
        paths
    }

    /// The stretches of `subject` outside which there is no site.
    fn stretches(&self, subject: &[Code]) -> Vec<Range<usize>> {
        let (len, rows) = (self.profile.len(), self.profile.len().min(64));
        let last_row = 1 << (rows - 1);
        // The rows at which the distance rises and falls, down the current column.
        let (mut rises, mut falls, mut distance) = (u64::MAX, 0, rows);
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for (end, &residue) in (1usize..).zip(subject) {
            let same = self.masks[usize::from(residue) % CODES] | falls;
            let unchanged = ((same & rises).wrapping_add(rises) ^ rises) | same;
            let (up, down) = (falls | !(unchanged | rises), rises & unchanged);
            distance =
                distance + usize::from(up & last_row != 0) - usize::from(down & last_row != 0);
            (rises, falls) = (down << 1 | !(unchanged | up << 1), up << 1 & unchanged);
            if distance <= self.most {
                let around = end.saturating_sub(rows + self.most)
                    ..subject.len().min(end + len - rows + self.most);
                match stretches.last_mut().filter(|last| last.end > around.start) {
                    Some(last) => last.end = around.end,
                    None => stretches.push(around),
                }
            }
        }
        stretches
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::align::reference::best_end;
    use crate::testing::{any_protein, any_subject, check};

    #[test]
    fn the_best_site_has_the_distance_of_the_whole_table() {
        let (cases, found) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
        check(300, (any_protein(8..=100), any_subject(), 0..40usize), |(query, subject, most)| {
            let (subject, most) = (subject.of(&query), most.min(query.len() / 2));
            let sites = Sites::new(&query, Alphabet::Protein, most);
            let gaps = Gaps { open: 0, extend: DIFFERENCE + 1 };
            let best = best_end(&sites.profile, &subject, gaps, Mode::Glocal, Band::ALL).score;
            let expected = Some(best).filter(|best| (-best / DIFFERENCE) as usize <= most);
            cases.set(cases.get() + 1);
            found.set(found.get() + usize::from(expected.is_some()));
            assert_eq!(sites.paths(subject).iter().map(|path| path.score).max(), expected);
        });
        assert!(30 * found.get() > cases.get(), "too few cases have a site");
    }
}
