//! A primer or a probe against every subject of a chunk: each site with few enough differences.

use super::hooks::Cancel;
use super::pair::placed;
use super::top_hits::BestHits;
use crate::align::sites::Sites;
use crate::align::{Path, ScoredPath, Step};
use crate::chunk::{Chunk, WINDOW_OVERLAP};
use crate::error::Result;
use crate::query::Query;
use crate::results::{Alignment, Counts, Gate, Hit, mark};
use crate::sequence::encode;

pub(super) fn search(
    query: &Query,
    most: usize,
    chunk: &Chunk,
    best: &BestHits,
    cancel: &Cancel,
) -> Result<()> {
    let (plan, alphabet) = (&query.plan, query.plan.kind.compared());
    best.tally.count(Counts::of(chunk.regions.iter().map(|_| Gate::Passed)));
    for (number, view) in query.views.iter().enumerate() {
        let sites = Sites::new(&encode(&view.text), alphabet, most);
        for window in &chunk.regions {
            cancel.check()?;
            // A window holds all of each site that starts before the next window does.
            let len = chunk.subject_len(window);
            let region = window.over(
                window.start
                    ..len.min(window.end + (query.len() + most).saturating_sub(WINDOW_OVERLAP)),
            );
            let written = |path: Path| {
                let text = chunk.text(
                    &region
                        .over(region.start + path.subject.start..region.start + path.subject.end),
                    plan,
                );
                let (codes, start) = (encode(&text), path.subject.start);
                let path = Path { subject: 0..text.len(), ..path };
                let score = ScoredPath::new(&path, view.profile(), &codes, plan.gaps).score;
                let mut alignment = Alignment::new(&path, &view.text, &text, alphabet, |i, j| {
                    view.profile().score(i, codes[j])
                });
                let with_codes = |((step, i, j), own)| match step {
                    Step::Pair if sites.is_compatible(i, codes[j]) => mark::IDENTICAL.into(),
                    _ => own,
                };
                alignment.marks =
                    path.cells().zip(alignment.marks.chars()).map(with_codes).collect();
                alignment.subject.range = start..start + text.len();
                let significance = query.significance(score.into(), len);
                Alignment {
                    score,
                    significance,
                    ..placed(query, chunk, number, &region, alignment)
                }
            };
            let mut alignments: Vec<_> =
                sites.paths(chunk.codes(&region, plan)).into_iter().map(written).collect();
            alignments.sort_by_key(Alignment::order);
            if !alignments.is_empty() {
                best.offer(Hit::new(chunk.label(&region), alignments))?;
            }
        }
    }
    Ok(())
}
