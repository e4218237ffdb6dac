//! The heaviest chains of things that lie in a table, by dynamic programming.

use std::cmp::Reverse;

/// Parts `items` into chains, heaviest first, each in the order of the items.
///
/// An item that starts a chain adds its `weight`. One that follows another adds their `gain`, or
/// cannot follow it if that is None. No gain is above the later item's weight. Only the
/// `lookback` items before each are tried.
pub(super) fn heaviest<T>(
    items: &[T],
    lookback: usize,
    weight: impl Fn(&T) -> i64,
    gain: impl Fn(&T, &T) -> Option<i64>,
) -> Vec<Vec<usize>> {
    // The weight of the heaviest chain that ends at each item, and the item before in it.
    let mut best: Vec<(i64, Option<usize>)> = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        let most = weight(item);
        let mut own = (most, None);
        for earlier in (index.saturating_sub(lookback)..index).rev() {
            let before = best[earlier].0;
            if before + most > own.0
                && let Some(gain) = gain(&items[earlier], item)
                && before + gain > own.0
            {
                own = (before + gain, Some(earlier));
            }
        }
        best.push(own);
    }
    let mut ends: Vec<_> = (0..items.len()).collect();
    ends.sort_by_cached_key(|&end| Reverse(best[end].0));
    let mut is_taken = vec![false; items.len()];
    let mut chains = Vec::new();
    for end in ends {
        let mut chain = Vec::new();
        let mut next = Some(end);
        while let Some(index) = next.filter(|&index| !is_taken[index]) {
            is_taken[index] = true;
            chain.push(index);
            next = best[index].1;
        }
        if let Some(&first) = chain.last() {
            chain.reverse();
            chains.push((best[end].0 - best[first].0 + weight(&items[first]), chain));
        }
    }
    chains.sort_by_key(|(weight, _)| Reverse(*weight));
    chains.into_iter().map(|(_, chain)| chain).collect()
}
