//! Solves monotonic functions by bisection.

/// The least positive score that `is_enough`, where all higher ones are too.
pub(crate) fn least_score(is_enough: impl Fn(i32) -> bool) -> i32 {
    let (mut low, mut high) = (0, 64);
    while !is_enough(high) && high < 1 << 29 {
        (low, high) = (high, 2 * high);
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        if is_enough(middle) { high = middle } else { low = middle }
    }
    high
}

/// The root of `f`, which rises through zero between `low` and `high`.
pub(super) fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        if f(middle) < 0.0 { low = middle } else { high = middle }
    }
    high
}
