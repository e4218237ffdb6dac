use std::sync::Arc;

use proptest::collection::vec;

use super::Words;
use super::gates::Gates;
use super::reference::audit;
use crate::chunk::Chunk;
use crate::options::{Kind, Options};
use crate::plan::Plans;
use crate::prefilter::Chosen;
use crate::prefilter::IndexedChunk;
use crate::prefilter::Scratch;
use crate::prefilter::filter::Filter;
use crate::prefilter::thresholds::WordRules;
use crate::query::Query;
use crate::results::Gate;
use crate::sequence::{Block, Code, Label, Record, letter};
use crate::simd::Simd;
use crate::testing::{any_protein, any_subject, check};

/// DNA is made of the same strategies. It is AT-rich, and has a few Ns and Us.
fn text(codes: &[Code], kind: Kind) -> Vec<u8> {
    let base = |code: Code| b"NACGTATATACGTATTTACGUACGTAAG"[usize::from(code)];
    codes.iter().map(|&code| if kind == Kind::Dna { base(code) } else { letter(code) }).collect()
}

#[test]
fn the_table_passes_the_pairs_that_pass_alone() {
    let passed = std::cell::Cell::new([0; 2]);
    check(
        25,
        (vec(any_protein(40..=300), 1..=6), vec(any_subject(), 1..=24)),
        |(queries, subjects)| {
            for (kind, simd) in [Kind::Protein, Kind::Dna].into_iter().flat_map(|kind| {
                [Simd::Avx512, Simd::Avx2, Simd::Portable].map(|simd| (kind, simd))
            }) {
                let options = Options { fast: true, simd, ..Options::default() };
                let Ok(plan) = Plans::default().get(&options, kind, 100, &|_| ()) else { continue };
                let mut block = Block::default();
                for (subject, query) in subjects.iter().zip(queries.iter().cycle()) {
                    block.text.extend(text(&subject.of(query), kind));
                    block.ends.push([block.text.len(), 0]);
                }
                let block = Arc::new(block);
                let mut chunk = Chunk::default();
                (0..block.len()).for_each(|record| {
                    chunk.add(&block, record, 0..block.residues(record).len(), false)
                });
                let indexed = IndexedChunk::new(chunk);

                let prepare = |codes: &Vec<Code>| {
                    let record = Record::new(Label::default(), text(codes, kind));
                    Query::new(record, None, plan.clone(), None, &|_| ()).unwrap()
                };
                let queries: Vec<_> = queries.iter().map(prepare).collect();
                let rules = WordRules::of(&queries[0]).unwrap();
                let words = Words::new(rules, queries.iter());
                let mut chosen: Vec<_> = queries.iter().map(|_| Chosen::default()).collect();
                for (_, layout) in indexed.layouts(&plan) {
                    let more = words.select(&indexed.chunk, layout, &mut Scratch::default());
                    chosen.iter_mut().zip(more).for_each(|(all, more)| all.append(more));
                }
                for (number, candidates) in chosen.into_iter().map(|one| one.candidates).enumerate()
                {
                    for region in &indexed.chunk.regions {
                        let codes = indexed.chunk.codes(region, &plan);
                        let alone = audit(
                            &Gates::new(&queries[number], &rules),
                            0..1,
                            &rules,
                            &codes,
                            codes.len(),
                        )
                        .stage
                            == Gate::Passed;
                        assert_eq!(
                            candidates.iter().any(|one| one.view == 0 && one.region == *region),
                            alone
                        );
                        let mut counts = passed.get();
                        counts[usize::from(alone)] += 1;
                        passed.set(counts);
                    }
                }
            }
        },
    );
    assert!(passed.get().iter().all(|&count| count > 100), "{passed:?}");
}
