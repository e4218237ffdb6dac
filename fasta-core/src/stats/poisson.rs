//! Converts between an expected number of chance alignments and a P-value.

/// ln P of at least one event, where `ln_expected` is ln of their expected number.
pub(crate) fn ln_p(ln_expected: f64) -> f64 {
    if ln_expected < -20.0 { ln_expected } else { libm::log(-libm::expm1(-libm::exp(ln_expected))) }
}

/// The inverse of [`ln_p`].
pub(super) fn ln_expected_of_p(ln_p: f64) -> f64 {
    if ln_p < -20.0 { ln_p } else { libm::log(-libm::log1p(-libm::exp(ln_p).min(1.0 - 1e-12))) }
}
