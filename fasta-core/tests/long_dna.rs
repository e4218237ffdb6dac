//! Long matches of DNA: the chains against Smith-Waterman, and repeats that could blow up.

use std::ops::Range;

use fasta_core::{Library, Method, Options, QueryResult, Search, Source, Strands};

mod support;
use support::{Random, is_gated};

impl Random {
    fn bases(&mut self, len: usize) -> String {
        (0..len).map(|_| ['A', 'C', 'G', 'T'][self.below(4)]).collect()
    }

    fn bases_with_gc(&mut self, len: usize, gc: usize) -> String {
        let pairs = [['A', 'T'], ['C', 'G']];
        (0..len).map(|_| pairs[usize::from(self.below(100) < gc)][self.below(2)]).collect()
    }

    /// A copy in which this share of the bases is another base, or next to a gap.
    fn diverged(&mut self, bases: &str, percent: usize) -> String {
        let change = |base: char| match self.below(1000) {
            roll if roll < percent / 2 => String::new(),
            roll if roll < percent => self.bases(1) + &base.to_string(),
            roll if roll < 10 * percent => "ACGT".replace(base, "")[self.below(3)..][..1].into(),
            _ => base.into(),
        };
        bases.chars().map(change).collect()
    }

    /// A copy with `percent` of its bases drawn afresh, and a tenth as many short gaps.
    fn changed(&mut self, bases: &str, percent: usize) -> String {
        let change = |base: char| match self.below(1000) {
            roll if roll < percent / 2 => String::new(),
            roll if roll < percent => self.bases(1 + roll % 4) + &base.to_string(),
            roll if roll < 11 * percent => self.bases(1),
            _ => base.into(),
        };
        bases.chars().map(change).collect()
    }
}

fn search(query: &str, subject: &str, change: impl Fn(&mut Options)) -> QueryResult {
    let mut options = Options::default();
    options.max_evalue = Some(1e-10);
    options.stage_scores = false;
    change(&mut options);
    let is_heuristic = options.method == Method::Fasta;
    let query = Source::sequences("query", [("q", query)]).unwrap();
    let library = Source::sequences("library", [("s", subject)]).unwrap();
    let mut results = Vec::new();
    let keep = |result| {
        results.push(result);
        Ok(())
    };
    Search::new(options).run(&query, &library, keep).unwrap();
    assert_eq!(is_gated(&results[0]), is_heuristic);
    results.remove(0)
}

/// The same for the optimum, which is not trimmed.
fn optimum(query: &str, subject: &str, change: impl Fn(&mut Options)) -> QueryResult {
    search(query, subject, |options| {
        options.trim = Some(false);
        change(options);
    })
}

/// The score and the two ranges of each alignment.
fn rows(result: &QueryResult) -> Vec<(i32, Range<usize>, Range<usize>)> {
    let alignments = result.hits().iter().flat_map(|hit| hit.alignments());
    alignments.map(|one| (one.score(), one.query().range(), one.subject().range())).collect()
}

/// The score of the best alignment's printed rows, under +5/-4 and gaps of 12 + 4 k.
fn rescored(result: &QueryResult) -> i32 {
    let best = result.hits()[0].best();
    let pairs = best.length() - best.gaps();
    (9 * best.identities()) as i32
        - 4 * (pairs + best.gaps()) as i32
        - 12 * best.gap_openings() as i32
}

#[test]
fn a_long_match_has_the_score_of_smith_waterman_across_its_gaps() {
    // Percent changed, and the bases that the query and the subject each have alone in the middle.
    let cases = [
        (0, 0, 0),
        (5, 0, 0),
        (30, 0, 0),
        (5, 3000, 0),
        (5, 0, 4000),
        (20, 0, 700),
        (10, 900, 400),
    ];
    for (seed, (percent, in_query, in_subject)) in (1..).zip(cases) {
        let random = &mut Random(seed);
        let halves = [random.bases(5000), random.bases(5000)];
        let query =
            [random.bases(300), halves[0].clone(), random.bases(in_query), halves[1].clone()]
                .concat();
        let copies = halves.map(|half| random.changed(&half, percent));
        let subject = [
            &*random.bases(9000),
            &copies[0],
            &random.bases(in_subject),
            &copies[1],
            &random.bases(9000),
        ]
        .concat();
        let forward = |options: &mut Options| options.strands = Strands::Forward;
        let exact = search(&query, &subject, |options| {
            forward(options);
            options.method = Method::Sw;
        });
        for fast in [false, true] {
            let found = optimum(&query, &subject, |options| {
                forward(options);
                options.fast = fast;
            });
            let score = found.hits()[0].best().score();
            assert_eq!(score, rescored(&found), "case {seed}");
            assert_eq!(score, exact.hits()[0].best().score(), "case {seed}, fast {fast}");
            assert_eq!(rows(&found).len(), 1);
        }
    }
}

#[test]
fn a_weak_match_is_followed_far_beyond_its_only_good_stretch() {
    for seed in 1..=8 {
        let random = &mut Random(seed);
        let parts = [random.bases(500), random.bases(60), random.bases(500)];
        let copies =
            [random.changed(&parts[0], 55), parts[1].clone(), random.changed(&parts[2], 55)];
        let subject = [random.bases(300_000), copies.concat(), random.bases(1000)].concat();
        let exact = rows(&search(&parts.concat(), &subject, |options| options.method = Method::Sw));
        assert_eq!(rows(&optimum(&parts.concat(), &subject, |_| ())), exact);
    }
}

#[test]
fn a_gap_that_costs_more_than_it_gains_parts_two_alignments() {
    let random = &mut Random(1);
    let halves = [random.bases(3000), random.bases(2000)];
    let subject = [&*halves[0], &random.bases(60_000), &halves[1]].concat();
    let found = rows(&optimum(&halves.concat(), &subject, |_| ()));
    assert_eq!(found.len(), 2);
    assert!(found[0].1.start == 0 && found[0].1.end >= 3000 && found[1].2.end == subject.len());
}

#[test]
fn a_query_of_millions_is_one_alignment_on_any_threads_and_from_a_loaded_library() {
    let random = &mut Random(2);
    let genome = random.bases(2_200_000);
    let query = random.changed(&genome, 2);
    let options = |threads| {
        move |options: &mut Options| {
            options.fast = true;
            options.threads = Some(threads);
        }
    };
    let result = search(&query, &genome, options(1));
    let found = rows(&result);
    assert_eq!((found.len(), found[0].0), (1, rescored(&result)));
    assert!(found[0].2.len() > genome.len() - 50);
    assert_eq!(rows(&search(&query, &genome, options(3))), found);

    let library = Library::load(&Source::sequences("library", [("s", &genome)]).unwrap()).unwrap();
    let mut of_loaded = Options::default();
    options(2)(&mut of_loaded);
    let check = |result: QueryResult| {
        assert_eq!(rows(&result)[0], found[0]);
        Ok(())
    };
    Search::new(of_loaded)
        .run_on(&Source::sequences("q", [("q", &query)]).unwrap(), &library, check)
        .unwrap();
}

#[test]
fn every_copy_of_a_repeat_is_found_on_either_side() {
    let random = &mut Random(3);
    let unit = random.bases(600);
    let many: String = (0..50).map(|_| random.bases(2500) + &random.changed(&unit, 5)).collect();
    let one = [random.bases(4000), unit, random.bases(4000)].concat();
    assert_eq!(rows(&search(&many, &one, |_| ())).len(), 50);
    assert_eq!(rows(&search(&one, &many, |_| ())).len(), 50);
}

/// Whole tables would have 1e10 cells each.
#[test]
fn simple_repeats_and_unknown_bases_hide_no_match_and_start_none_under_fast() {
    let random = &mut Random(4);
    let gene = random.bases(500);
    for unit in ["A", "CA", "N", "GATTC"] {
        let repeat = unit.repeat(100_000 / unit.len());
        let query = [&*gene, &random.bases(3000), &repeat].concat();
        let subject = [&*repeat, &random.bases(3000), &gene].concat();
        for fast in [false, true] {
            let found = rows(&search(&query, &subject, |options| options.fast = fast));
            assert!(found.iter().any(|row| row.1 == (0..500)), "{unit}");
            assert!(!fast || unit.len() > 2 || found.len() == 1, "{unit}");
        }
    }
}

#[test]
fn a_gene_in_a_long_contig_has_the_exact_score_across_a_long_gap_either_way_round() {
    let random = &mut Random(5);
    let codons = [
        "GCT", "CGT", "AAT", "GAT", "TGT", "CAA", "GAA", "GGT", "CAT", "ATT", "CTG", "AAA", "ATG",
        "TTT", "CCG", "TCT", "ACC", "TGG", "TAT", "GTG",
    ];
    let residues: Vec<_> = (0..600).map(|_| random.below(20)).collect();
    let protein: String =
        residues.iter().map(|&residue| b"ARNDCQEGHILKMFPSTWYV"[residue] as char).collect();
    let exon = |range: Range<usize>| {
        residues[range].iter().map(|&residue| codons[residue]).collect::<String>()
    };
    let contig = [
        random.bases(300_000),
        exon(0..300),
        random.bases(1801),
        exon(300..600),
        random.bases(200_000),
    ]
    .concat();
    for (query, subject) in [(&contig, &protein), (&protein, &contig)] {
        let exact = rows(&search(query, subject, |options| options.method = Method::Sw));
        assert!(exact[0].1.len().max(exact[0].2.len()) > 3500);
        for fast in [false, true] {
            assert_eq!(rows(&optimum(query, subject, |options| options.fast = fast)), exact);
            let exons = rows(&search(query, subject, |options| options.fast = fast));
            let residues = |row: &(_, Range<usize>, Range<usize>)| row.1.len().min(row.2.len());
            assert!(
                exons.len() == 2 && exons.iter().all(|row| residues(row).abs_diff(300) < 8),
                "{exons:?}"
            );
        }
    }
}

#[test]
fn rearranged_blocks_each_have_a_row_that_ends_where_they_do_at_any_composition() {
    for (seed, gc) in (1..).zip([25, 33, 50, 70]) {
        let random = &mut Random(seed);
        // In the query: an island between 0 and 1, and an insertion between 1 and 2. In the subject,
        // 3 has moved behind 4, and 5 comes twice.
        let blocks = [1500, 1200, 900, 400, 1100, 700].map(|len| random.bases_with_gc(len, gc));
        let [query, subject] = [
            [(3000, 0), (600, 1), (800, 2), (0, 3), (0, 4), (0, 5)].as_slice(),
            &[(60_000, 0), (600, 1), (0, 2), (0, 4), (0, 3), (0, 5), (0, 5)],
        ]
        .map(|layout| {
            let (mut text, mut places) = (String::new(), Vec::new());
            for &(before, block) in layout {
                text += &random.bases_with_gc(before, gc);
                places.push((block, text.len()..text.len() + blocks[block].len()));
                text += &blocks[block];
            }
            (text + &random.bases_with_gc(3000, gc), places)
        });
        let is_near = |a: &Range<usize>, b: &Range<usize>| {
            a.start.abs_diff(b.start) <= 25 && a.end.abs_diff(b.end) <= 25
        };
        for fast in [false, true] {
            let result = search(&query.0, &subject.0, |options| options.fast = fast);
            let found = rows(&result);
            assert_eq!(found.len(), subject.1.len(), "{gc}% GC, fast {fast}: {found:?}");
            for (block, place) in &subject.1 {
                let is_it =
                    |row: &(_, _, _)| is_near(&row.1, &query.1[*block].1) && is_near(&row.2, place);
                assert!(found.iter().any(is_it), "{gc}% GC, fast {fast}: {place:?} {found:?}");
            }
        }
    }
}

#[test]
fn a_copy_of_65_to_80_percent_identity_stays_in_one_piece() {
    for seed in 0..24 {
        let random = &mut Random(seed);
        let (original, percent) = (random.bases(1000), [20, 25, 30, 35][seed as usize % 4]);
        let query = [random.bases(500), original.clone(), random.bases(500)].concat();
        let subject =
            [random.bases(150_000), random.diverged(&original, percent), random.bases(900)]
                .concat();
        let found = rows(&search(&query, &subject, |_| ()));
        let kept = |row: &(_, Range<usize>, _)| row.1.end.min(1500) - row.1.start.max(500);
        assert!(found.len() == 1 && kept(&found[0]) >= 950, "seed {seed}: {found:?}");
    }
}
