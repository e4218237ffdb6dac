//! From anchors to the paths of a pair's matches.

use super::chains::heaviest;
use super::stitch::{FIRST_SQUARE, Goal, LongPair, Point};
use super::taken::Taken;
use crate::align::trim::LONG_GAP;
use crate::align::{Block, Coverage, Novelty, Path, Step};
use crate::threads;

/// The pairs of a seed's surroundings, which an anchor's score is for.
const ANCHOR_LEN: usize = 64;

/// The most residues between two anchors of a chain, and the anchors before each that are tried.
const ANCHOR_REACH: usize = 1000;
const ANCHOR_LOOKBACK: usize = 32;
const PATH_LOOKBACK: usize = 256;

/// Anchors are fixed at least this far apart: those that score the most a seed can, and others.
const SURE_SPACING: usize = 128;
const UNSURE_SPACING: usize = 1024;

/// Two paths are joined by aligning afresh from this many columns before the first one's end to as
/// many after the second one's start, or further if they overlap.
const JUNCTION: usize = 96;

/// Threads take the chains in *waves*. The first has this many, and each further one half as many
/// as there were before it.
const FIRST_WAVE: usize = 128;

/// A point in the middle of a good ungapped segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Anchor {
    pub subject: usize,
    pub query: usize,
    /// The segment's score, up to 255.
    pub score: u8,
}

impl Anchor {
    /// That of the best segment in these `rows` of a diagonal, if any pair there scores above zero.
    pub fn on(pair: &LongPair, rows: std::ops::Range<usize>, diagonal: isize) -> Option<Self> {
        let first = rows.start.max((-diagonal).max(0) as usize);
        let end = rows.end.min(pair.subject_len.checked_add_signed(-diagonal)?).max(first);
        let codes =
            (pair.subject)(first.wrapping_add_signed(diagonal)..end.wrapping_add_signed(diagonal));
        let (mut start, mut sum) = (first, 0);
        let mut best = (0, first);
        for (i, code) in (first..end).zip(codes) {
            sum += pair.aligner.profile.score(i, code);
            if sum <= 0 {
                (start, sum) = (i + 1, 0);
            } else if sum > best.0 {
                best = (sum, start.midpoint(i + 1));
            }
        }
        let (score, query) = best;
        (score > 0).then(|| Self {
            subject: query.wrapping_add_signed(diagonal),
            query,
            score: score.min(255) as u8,
        })
    }

    fn point(&self) -> Point {
        [self.query, self.subject]
    }
}

/// A local alignment along a chain.
pub(crate) struct Found {
    pub path: Path,
    /// Whether earlier ones have most of its residues already, in both sequences.
    pub is_repeat: bool,
}

/// The alignments along a run of anchors, each with its blocks.
struct Followed {
    run: Vec<Anchor>,
    paths: Vec<(Path, Vec<Block>)>,
    /// They would be the same beside any other paths that have none of these pairs.
    free: Vec<Block>,
}

impl Followed {
    fn new(pair: &LongPair, run: Vec<Anchor>, coverage: &Coverage) -> Self {
        let mut taken = Taken::new(coverage);
        let with_blocks = |path: Path| {
            let blocks = path.blocks();
            (path, blocks)
        };
        let paths = along(pair, &without_detours(&run), &mut taken).into_iter().map(with_blocks);
        Self { run, paths: paths.collect(), free: taken.free }
    }

    fn still_holds(&self, run: &[Anchor], coverage: &Coverage) -> bool {
        self.run == run
            && self.free.iter().all(|block| coverage.free_pairs(block, false) == block[0].len())
    }
}

/// The local alignments that the anchors lead to, beside those that `coverage` has.
///
/// Each chain must keep off the paths of heavier ones. So `threads` follow the chains of a wave as
/// if there were no others in it, and a chain is followed again if one of those got in its way.
pub(crate) fn paths(
    pair: &LongPair,
    mut anchors: Vec<Anchor>,
    mut coverage: Coverage,
    with_repeats: bool,
    threads: usize,
) -> Vec<Found> {
    anchors.sort_unstable();
    anchors.dedup_by_key(|anchor| anchor.point());
    let longest_gap = if pair.goal == Goal::Matches { LONG_GAP - 1 } else { ANCHOR_REACH };
    let gain = |earlier: &Anchor, later: &Anchor| {
        let rows = later.query.checked_sub(earlier.query).filter(|&rows| rows <= ANCHOR_REACH)?;
        let columns = later.subject - earlier.subject;
        let new = rows.min(columns).min(ANCHOR_LEN);
        let gain = (usize::from(later.score) * new).div_ceil(ANCHOR_LEN) as i64;
        (new > 0 && columns <= ANCHOR_REACH && rows.abs_diff(columns) <= longest_gap)
            .then(|| gain - pair.aligner.gaps.cost(rows.abs_diff(columns)))
    };
    let is_wanted = |novelty| match novelty {
        Novelty::NewInSubject | Novelty::NewInQuery => true,
        Novelty::Repeat => with_repeats,
        Novelty::Copy | Novelty::Buried => false,
    };
    let next_run = |chain: &mut &[usize], coverage: &Coverage| {
        // Most anchors are new in the query, and then need no closer look.
        let is_new = |anchor: &Anchor| coverage.is_unpaired_in_query(anchor.query);
        let is_free = |anchor: &Anchor| is_new(anchor) || !coverage.is_near(anchor.point());
        std::iter::from_fn(|| next_free(&anchors, chain, is_free)).find(|run| {
            let pairs = run.iter().map(|anchor| anchor.point().map(|at| at..at + 1));
            2 * run.iter().filter(|anchor| is_new(anchor)).count() > run.len()
                || is_wanted(coverage.novelty(&pairs.collect::<Vec<_>>()))
        })
    };
    let chains = heaviest(&anchors, ANCHOR_LOOKBACK, |anchor| anchor.score.into(), gain);
    let (mut new, mut repeats) = (Vec::new(), Vec::new());
    let mut ahead = Vec::new().into_iter();
    for (number, chain) in chains.iter().enumerate() {
        if ahead.len() == 0 && threads > 1 && chains.len() >= FIRST_WAVE {
            let wave = chains[number..].iter().take(FIRST_WAVE.max(number / 2)).collect();
            let follow = |chain: &Vec<usize>| {
                next_run(&mut &chain[..], &coverage).map(|run| Followed::new(pair, run, &coverage))
            };
            ahead = threads::map(threads, wave, follow).into_iter();
        }
        let mut guess = ahead.next().flatten();
        let mut rest = &chain[..];
        while let Some(run) = next_run(&mut rest, &coverage) {
            let followed = guess.take().filter(|guess| guess.still_holds(&run, &coverage));
            for (path, blocks) in
                followed.unwrap_or_else(|| Followed::new(pair, run, &coverage)).paths
            {
                let novelty = coverage.novelty(&blocks);
                // One that is not wanted counts too, or a simple repeat would be tried without end.
                coverage.insert(&blocks);
                if is_wanted(novelty) {
                    if novelty == Novelty::Repeat { &mut repeats } else { &mut new }.push(path);
                }
            }
        }
    }
    let new = if pair.goal == Goal::Optimum { joined(pair, new) } else { new };
    let new = new.into_iter().map(|path| Found { path, is_repeat: false });
    new.chain(repeats.into_iter().map(|path| Found { path, is_repeat: true })).collect()
}

/// Takes from `chain` its next run of anchors that lie off the paths so far.
fn next_free(
    anchors: &[Anchor],
    chain: &mut &[usize],
    is_free: impl Fn(&Anchor) -> bool,
) -> Option<Vec<Anchor>> {
    let first = chain.iter().position(|&index| is_free(&anchors[index]))?;
    let run: Vec<_> =
        chain[first..].iter().map(|&index| anchors[index]).take_while(is_free).collect();
    *chain = &chain[first + run.len()..];
    Some(run)
}

/// A chain without the anchors by which it leaves a diagonal and soon comes back. They may be on
/// the wrong copy of a tandem repeat, and the alignment between the others finds them if they are not.
fn without_detours(chain: &[Anchor]) -> Vec<Anchor> {
    let diagonal = |anchor: &Anchor| anchor.subject.wrapping_sub(anchor.query);
    let mut kept = Vec::with_capacity(chain.len());
    let mut rest = chain;
    while let [anchor, later @ ..] = rest {
        kept.push(*anchor);
        let mut near = later.iter().take_while(|other| other.query - anchor.query <= ANCHOR_REACH);
        rest = &later[near.position(|other| diagonal(other) == diagonal(anchor)).unwrap_or(0)..];
    }
    kept
}

/// The alignments along one chain.
fn along(pair: &LongPair, chain: &[Anchor], taken: &mut Taken) -> Vec<Path> {
    // An anchor at either end may be there by chance, so the ends are left to the extensions.
    let inner = if chain.len() > 2 { &chain[1..chain.len() - 1] } else { &chain[..1] };
    let is_long = inner[inner.len() - 1].query - inner[0].query > UNSURE_SPACING;
    let best = inner.iter().max_by_key(|anchor| anchor.score).expect("a chain has an anchor");
    let mut fixed = vec![if is_long { inner[0].point() } else { best.point() }];
    for (index, anchor) in inner.iter().enumerate().skip(1).filter(|_| is_long) {
        let spacing = if anchor.score == u8::MAX { SURE_SPACING } else { UNSURE_SPACING };
        if anchor.query >= fixed[fixed.len() - 1][0] + spacing || index + 1 == inner.len() {
            fixed.push(anchor.point());
        }
    }
    let mut with_squares = |side| {
        let (mut steps, start) = pair.extend(fixed[0], true, side, taken);
        steps.reverse();
        fixed.windows(2).for_each(|points| pair.fill(points[0], points[1], &mut steps));
        steps.extend(pair.extend(fixed[fixed.len() - 1], false, side, taken).0);
        pair.local_parts(start, &steps)
    };
    // Most short chains are there by chance, and a small square shows that.
    let mut parts = if is_long { Vec::new() } else { with_squares(FIRST_SQUARE) };
    let is_promising = |part: &Path| {
        part.query.len() > FIRST_SQUARE
            && part.query.len() + FIRST_SQUARE < pair.aligner.profile.len()
    };
    if is_long || parts.iter().any(is_promising) {
        parts = with_squares(pair.goal.later_square());
    }
    // What is left beside the real parts is a few pairs that happened to score.
    let least = parts.iter().map(|part| part.score).max().unwrap_or(0).min(best.score.into());
    parts.retain(|part| part.score >= least);
    parts
}

/// Joins the paths that can pay for the gaps between them.
fn joined(pair: &LongPair, mut paths: Vec<Path>) -> Vec<Path> {
    paths.sort_by_key(|path| {
        (path.subject.end, path.query.end, path.subject.start, path.query.start)
    });
    // The guess at a gap's cost is a hopeful one, since a join that loses is cut again.
    let gain = |earlier: &Path, later: &Path| {
        let rows = later.query.start as i64 - earlier.query.end as i64;
        let columns = later.subject.start as i64 - earlier.subject.end as i64;
        let overlap = (-rows.min(columns)).max(0);
        let len = |path: &Path| path.query.len().min(path.subject.len()) as i64;
        let unrelated = rows.min(columns).max(0) * i64::from(pair.aligner.highest) / 16;
        let gap = pair.aligner.gaps.cost(rows.abs_diff(columns) as usize) * 15 / 16;
        let own = i64::from(later.score) * (len(later) - overlap) / len(later).max(1);
        (overlap < len(earlier).min(len(later))).then_some(own - gap - unrelated)
    };
    let mut found = Vec::new();
    for chain in heaviest(&paths, PATH_LOOKBACK, |path| path.score.into(), gain) {
        let mut members = chain.iter().map(|&index| std::mem::take(&mut paths[index]));
        let mut whole = members.next().expect("a chain has a member");
        let least = whole.score;
        let least = members.fold(least, |least, next| {
            let least = least.min(next.score);
            append(pair, &mut whole, next);
            least
        });
        if chain.len() == 1 {
            found.push(whole);
        } else {
            let parts = pair.local_parts([whole.query.start, whole.subject.start], &whole.steps);
            found
                .extend(parts.into_iter().filter(|part| 2 * i64::from(part.score) >= least.into()));
        }
    }
    found
}

/// Leads `whole` on into `next`, which ends after it in both sequences. Its score is not kept up.
fn append(pair: &LongPair, whole: &mut Path, next: Path) {
    let moves = |step: Step| [usize::from(step != Step::Subject), usize::from(step != Step::Query)];
    let mut from = [whole.query.end, whole.subject.end];
    let mut to = [next.query.start, next.subject.start];
    let mut skipped = 0;
    let mut spare = JUNCTION;
    while spare > 0 {
        spare -= usize::from(from[0] <= to[0] && from[1] <= to[1]);
        if let Some(step) = whole.steps.pop() {
            from = [0, 1].map(|axis| from[axis] - moves(step)[axis]);
        }
        if let Some(&step) = next.steps.get(skipped) {
            to = [0, 1].map(|axis| to[axis] + moves(step)[axis]);
            skipped += 1;
        }
    }
    pair.fill(from, to, &mut whole.steps);
    whole.steps.extend(&next.steps[skipped..]);
    whole.query.end = next.query.end;
    whole.subject.end = next.subject.end;
}
