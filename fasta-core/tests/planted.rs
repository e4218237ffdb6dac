//! Whole searches for matches that were planted in random sequences: each must be found, in its rank.

use std::ops::Range;

use fasta_core::{Alignment, ErrorKind, Hit, Method, Options, Search, Source};

mod support;
use support::Random;

const AMINO_ACIDS: &[u8] = b"ARNDCQEGHILKMFPSTWYV";
/// Each amino acid about as often as proteins have it.
const BACKGROUND: &[u8] = b"AAAAARRRNNDDDCQQEEEEGGGGHIIILLLLLLKKKMFFPPPSSSSTTTWYYVVVV";
const CODONS: &[u8] = b"GCTCGTAACGACTGCCAGGAAGGTCACATCCTGAAAATGTTCCCGTCTACCTGGTACGTT";

/// What the query and the library are made of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Proteins,
    Dna,
    TranslatedQuery,
    TranslatedLibrary,
}

const QUERY: usize = 0;
const SUBJECT: usize = 1;

/// A seeded source of sequences for one kind of search.
struct Bench {
    kind: Kind,
    random: Random,
}

impl Bench {
    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound)
    }

    fn drawn(&mut self, letters: &[u8], len: usize) -> Vec<u8> {
        (0..len).map(|_| letters[self.below(letters.len())]).collect()
    }

    /// What is compared: bases, or else amino acids.
    fn letters(&self) -> &'static [u8] {
        if self.kind == Kind::Dna { b"ACGT" } else { BACKGROUND }
    }

    /// A random stretch that holds about as much information as `len` amino acids.
    fn random(&mut self, len: usize) -> Vec<u8> {
        self.drawn(self.letters(), if self.kind == Kind::Dna { 2 * len } else { len })
    }

    /// A copy with exactly so many of each hundred residues changed, none of them near its ends.
    fn changed(&mut self, original: &[u8], percent: usize) -> Vec<u8> {
        let mut copy = original.to_vec();
        while copy.iter().zip(original).filter(|(a, b)| a != b).count() * 100 < percent * copy.len()
        {
            let place = 5 + self.below(copy.len() - 10);
            copy[place] = self.drawn(self.letters(), 1)[0];
        }
        copy
    }

    /// The text of one side that is made of `parts`, and the place of each.
    fn joined(&self, side: usize, parts: &[Vec<u8>]) -> (String, Vec<Range<usize>>) {
        let is_gene = self.kind == [Kind::TranslatedQuery, Kind::TranslatedLibrary][side];
        let (mut text, mut places) = (Vec::new(), Vec::new());
        for part in parts {
            let start = text.len();
            for residue in part {
                match AMINO_ACIDS.iter().position(|letter| letter == residue).filter(|_| is_gene) {
                    Some(rank) => text.extend(&CODONS[3 * rank..][..3]),
                    None => text.push(*residue),
                }
            }
            places.push(start..text.len());
        }
        (String::from_utf8(text).unwrap(), places)
    }

    /// The hits of `query` among `subjects` and enough strangers for the gates to be used.
    fn search(&mut self, query: &str, subjects: &[String], method: Method) -> Vec<Hit> {
        let mut library: String =
            subjects.iter().map(|text| format!(">planted\n{text}\n")).collect();
        for _ in 0..110 {
            let stranger = self.random(80);
            library += &format!(">stranger\n{}\n", self.joined(SUBJECT, &[stranger]).0);
        }
        let mut options = Options::default();
        options.method = method;
        options.max_evalue = Some(1e-6);
        let mut hits = Vec::new();
        let sources =
            [format!(">query\n{query}\n"), library].map(|text| Source::memory("made", text));
        Search::new(options)
            .run(&sources[0], &sources[1], |result| {
                assert_eq!(support::is_gated(&result), method == Method::Fasta);
                hits = result.hits().to_vec();
                Ok(())
            })
            .unwrap();
        hits
    }
}

/// Runs `check` for several seeds, each kind of search, and the default and the exact method.
fn for_each_bench(check: impl Fn(&mut Bench, Method)) {
    for kind in [Kind::Proteins, Kind::Dna, Kind::TranslatedQuery, Kind::TranslatedLibrary] {
        for seed in 0..6 {
            println!("{kind:?}, seed {seed}");
            check(
                &mut Bench { kind, random: Random(seed) },
                [Method::Fasta, Method::Sw][seed as usize % 2],
            );
        }
    }
}

/// Whether nine tenths of `place` are aligned on one side.
fn covers(alignment: &Alignment, side: usize, place: &Range<usize>) -> bool {
    let range = [alignment.query(), alignment.subject()][side].range();
    10 * range.end.min(place.end).saturating_sub(range.start.max(place.start)) >= 9 * place.len()
}

fn subjects(hits: &[Hit]) -> Vec<u64> {
    hits.iter().map(|hit| hit.subject().index()).collect()
}

#[test]
fn an_exact_match_inside_a_long_subject_comes_before_changed_copies_and_fragments() {
    for_each_bench(|bench, method| {
        let len = 120 + bench.below(200);
        let original = bench.random(len);
        let percent = 7 + bench.below(8);
        let library = [
            vec![original[..original.len() / 3].to_vec()],
            vec![bench.changed(&original, percent)],
            vec![bench.random(2500), original.clone(), bench.random(1500)],
        ];
        let library = library.map(|parts| bench.joined(SUBJECT, &parts).0);
        let query = bench.joined(QUERY, &[original]).0;
        assert_eq!(subjects(&bench.search(&query, &library, method)), [2, 1, 0]);
    });
}

#[test]
fn every_copy_on_either_side_is_found_in_the_order_of_its_likeness() {
    for_each_bench(|bench, method| {
        let domain = bench.random(90);
        for side in [QUERY, SUBJECT] {
            let mut parts = [vec![bench.random(30), domain.clone(), bench.random(20)], Vec::new()];
            for percent in [15, 0, 28] {
                parts[1].extend([bench.random(250), bench.changed(&domain, percent)]);
            }
            parts.rotate_left(1 - side);
            let [query, subject] = [QUERY, SUBJECT].map(|side| bench.joined(side, &parts[side]));
            let places = [&query.1, &subject.1][side];
            let hits = bench.search(&query.0, std::slice::from_ref(&subject.0), method);
            assert_eq!((subjects(&hits), hits[0].alignments().len()), (vec![0], 3));
            for (alignment, part) in hits[0].alignments().iter().zip([3, 1, 5]) {
                assert!(covers(alignment, side, &places[part]), "{alignment:?}");
                if let Some(stages) = alignment.stage_scores() {
                    let score = alignment.score();
                    assert!(
                        stages.init1 <= stages.opt && stages.opt <= score,
                        "{stages:?} {score}"
                    );
                    assert!(10 * stages.opt >= 9 * score, "{stages:?} {score}");
                }
            }
        }
    });
}

#[test]
fn copies_on_both_sides_are_all_in_some_alignment() {
    for_each_bench(|bench, method| {
        let domain = bench.random(70);
        let [query, subject] =
            [(QUERY, 4, 700), (SUBJECT, 3, 1600)].map(|(side, copies, spacer)| {
                let parts: Vec<_> = (0..copies)
                    .flat_map(|_| [bench.random(spacer), bench.changed(&domain, 8)])
                    .collect();
                bench.joined(side, &parts)
            });
        let hits = bench.search(&query.0, std::slice::from_ref(&subject.0), method);
        for (side, places) in [(QUERY, query.1), (SUBJECT, subject.1)] {
            for place in places.iter().skip(1).step_by(2) {
                assert!(
                    hits[0].alignments().iter().any(|one| covers(one, side, place)),
                    "{place:?}"
                );
            }
        }
    });
}

#[test]
fn a_domain_is_found_beside_a_biased_stretch_with_a_higher_score() {
    for_each_bench(|bench, method| {
        let domain = bench.random(50);
        let (letters, len): (&[u8], _) =
            if bench.kind == Kind::Dna { (b"AAAAAAAAAT", 300) } else { (b"QQQQQQQPPH", 200) };
        let query = [domain.clone(), bench.random(150), bench.drawn(letters, len)];
        let subject = [bench.drawn(letters, len), bench.random(150), bench.changed(&domain, 10)];
        let (query, places) = bench.joined(QUERY, &query);
        let subject = bench.joined(SUBJECT, &subject).0;
        let hits = bench.search(&query, &[subject], method);
        assert!(covers(hits[0].best(), QUERY, &places[0]), "{:?}", hits[0].best());
    });
}

#[test]
fn a_domain_is_found_in_one_alignment_with_a_long_biased_stretch() {
    for_each_bench(|bench, method| {
        let domain = bench.random(70);
        let letters: &[u8] = if bench.kind == Kind::Dna { b"AAAAAT" } else { b"PPPPPPGSA" };
        let query = [bench.drawn(letters, 900), domain.clone()];
        let subject = [bench.drawn(letters, 900), bench.changed(&domain, 20)];
        let (query, places) = bench.joined(QUERY, &query);
        let subject = bench.joined(SUBJECT, &subject).0;
        let hits = bench.search(&query, &[subject], method);
        let inner = places[1].start + places[1].len() / 4..places[1].end;
        assert!(covers(hits[0].best(), QUERY, &inner), "{:?}", hits[0].best());
    });
}

#[test]
fn a_glocal_search_finds_every_site_of_a_long_subject_best_first() {
    for (kind, seed) in [(Kind::Proteins, 1), (Kind::Dna, 2), (Kind::Dna, 3)] {
        let mut bench = Bench { kind, random: Random(seed) };
        let site = bench.random(40);
        let parts: Vec<_> = [12, 0, 6]
            .into_iter()
            .flat_map(|percent| [bench.random(2000), bench.changed(&site, percent)])
            .collect();
        let (subject, places) = bench.joined(SUBJECT, &parts);
        let hits = bench.search(&bench.joined(QUERY, &[site]).0, &[subject], Method::Glocal);
        let found: Vec<_> = hits[0].alignments().iter().map(|one| one.subject().range()).collect();
        assert_eq!(found, [3, 5, 1].map(|part| places[part].clone()));
    }
}

#[test]
fn a_highest_evalue_that_is_negative_or_no_number_is_refused() {
    for evalue in [f64::NAN, -1.0] {
        let mut options = Options::default();
        options.max_evalue = Some(evalue);
        let source = Source::memory("protein", ">p\nMKVLAAGIVGLLLAQ\n");
        let error = Search::new(options).run(&source, &source, |_| Ok(())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
    }
}
