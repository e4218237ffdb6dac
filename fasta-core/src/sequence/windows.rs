//! Cuts a long sequence into overlapping ranges of one size.

/// Ranges of `step + overlap` that start every `step` and together cover `0..len`.
pub(crate) fn windows(
    len: usize,
    step: usize,
    overlap: usize,
) -> impl Iterator<Item = std::ops::Range<usize>> {
    let starts = (0..len.saturating_sub(overlap).max(1)).step_by(step);
    starts.map(move |start| start..len.min(start + step + overlap))
}
