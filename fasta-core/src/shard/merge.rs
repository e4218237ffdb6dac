//! Joins the parts of one search.

use std::path::Path;

use super::reader::Part;
use crate::error::{Error, Result};
use crate::results::{DiscountNote, QueryResult};

/// Joins the part files of all shards of a search, in any order, and hands `on_result` what the
/// whole search would have given. Parts that are missing, repeated, damaged or from another search
/// are refused before the first result.
pub fn merge(
    paths: &[impl AsRef<Path>],
    on_note: impl Fn(&str),
    mut on_result: impl FnMut(QueryResult) -> Result<()>,
) -> Result<()> {
    let mut parts =
        paths.iter().map(|path| Part::open(path.as_ref())).collect::<Result<Vec<_>>>()?;
    check_same_search(&parts)?;
    parts.sort_by_key(|part| part.header.shard.number);
    check_each_shard_once(&parts)?;
    let (first, others) = parts.split_first_mut().expect("an empty list was refused");
    let mut discounts = DiscountNote::default();
    for _ in 0..first.queries {
        let mut result = first.next_result()?;
        result.hits.extend(result.runner_up.take());
        for part in &mut *others {
            let more = part.next_result()?;
            result.counts.add(more.counts);
            result.hits.extend(more.hits.into_iter().chain(more.runner_up));
            result.discounted.extend(more.discounted);
        }
        result.apply_cutoffs(false);
        discounts.add(&result);
        on_result(result)?;
    }
    discounts.text().iter().for_each(|note| on_note(note));
    Ok(())
}

fn check_same_search(parts: &[Part]) -> Result<()> {
    let first = parts.first().ok_or_else(|| Error::usage("there are no parts to merge"))?;
    for part in &parts[1..] {
        let difference = if part.header.shard.of != first.header.shard.of {
            "a different number of shards"
        } else if part.header.options != first.header.options {
            // This comes before the other checksums, which another version may work out otherwise.
            "different options, or another version of fasta,"
        } else if part.trailer.queries != first.trailer.queries {
            "different queries"
        } else if part.trailer.library != first.trailer.library {
            "a different library"
        } else {
            continue;
        };
        let cause = format!("the part was made with {difference} than {}", first.path.display());
        return Err(Error::input(part.path.display(), cause));
    }
    Ok(())
}

/// `parts` are in the order of their shards.
fn check_each_shard_once(parts: &[Part]) -> Result<()> {
    let shards = parts[0].header.shard.of;
    let repeated = parts.windows(2).find(|pair| pair[0].header.shard == pair[1].header.shard);
    if let Some([earlier, later]) = repeated {
        let number = later.header.shard.number;
        let cause =
            format!("shard {number}/{shards} is repeated: {} has it too", earlier.path.display());
        return Err(Error::input(later.path.display(), cause));
    }
    let is_missing = |&number: &u64| {
        parts.get(number as usize - 1).is_none_or(|part| part.header.shard.number != number)
    };
    if let Some(number) = (1..=shards).find(is_missing) {
        let cause = format!(
            "its search has {shards} shards, and the part of shard {number}/{shards} is missing"
        );
        return Err(Error::input(parts[0].path.display(), cause));
    }
    Ok(())
}
