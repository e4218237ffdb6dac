//! Numbers as reports print them.

use crate::results::Alignment;
use crate::sequence::Label;

/// `value`, or `NA`.
pub(crate) fn or_na(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "NA".into(), |value| value.to_string())
}

/// Two significant digits, in C's manner: `0.0012`, `3.4`, `5.6e-07`. Whole numbers from ten up.
pub(crate) fn two_digits(value: f64) -> String {
    let scientific = format!("{value:.1e}");
    let Some((digits, Ok(exponent))) =
        scientific.split_once('e').map(|(d, e)| (d, e.parse::<i32>()))
    else {
        return scientific;
    };
    match exponent {
        _ if value == 0.0 => "0".into(),
        -3..=5 => format!("{value:.*}", (1 - exponent).max(0) as usize),
        _ => format!("{digits}e{exponent:+03}"),
    }
}

/// A number that the user gave, without a long run of zeros.
pub(crate) fn plain(value: f64) -> String {
    if (1e-4..1e9).contains(&value) { value.to_string() } else { format!("{value:e}") }
}

/// `share`, lowered if need be so that it rounds to 1 at `decimals` places only if it is 1.
///
/// Users filter on 100% to find exact matches, so one mismatch in a long alignment must show.
pub(crate) fn never_rounding_to_one(share: f64, decimals: u8) -> f64 {
    if share < 1.0 { share.min(1.0 - libm::exp10(-f64::from(decimals))) } else { share }
}

/// A share from 0 to 1 as a percentage, which is 100 only if the share is 1.
pub(crate) fn percent(share: f64, decimals: u8) -> String {
    format!("{:.*}", decimals.into(), 100.0 * never_rounding_to_one(share, decimals + 2))
}

/// A share to three decimals, which is `1.000` only if the share is 1.
pub(crate) fn fraction(share: f64) -> String {
    format!("{:.3}", never_rounding_to_one(share, 3))
}

/// fasta36's scale, on which chance scores have a mean of 50 and a deviation of 10.
pub(crate) fn z_score(alignment: &Alignment, query: &Label, subject: &Label) -> Option<f64> {
    let nats = alignment.bits()? * std::f64::consts::LN_2
        - libm::log(query.len as f64 * subject.len as f64);
    // The mean and deviation of the standard extreme-value distribution.
    Some(50.0 + 10.0 * (nats - 0.577_216) / 1.282_550)
}

pub(crate) fn evalue(alignment: &Alignment) -> String {
    or_na(alignment.evalue().map(two_digits))
}

pub(crate) fn bits(alignment: &Alignment) -> String {
    or_na(alignment.bits().map(|bits| format!("{bits:.1}")))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_whole_prints_as_100_percent() {
        let printed = [0, 1, 2].map(|decimals| super::percent(0.999_999, decimals));
        assert_eq!(printed, ["99", "99.9", "99.99"]);
        assert_eq!([1.0, 0.9876].map(|share| super::percent(share, 1)), ["100.0", "98.8"]);
        assert_eq!([1.0, 0.9999].map(super::fraction), ["1.000", "0.999"]);
    }

    #[test]
    fn evalues_keep_two_digits_at_any_size() {
        let printed = [0.0, 1.234e-104, 5.6e-7, 0.00123, 0.0996, 3.44, 9.97, 1234.5, 2e7]
            .map(super::two_digits);
        assert_eq!(
            printed,
            ["0", "1.2e-104", "5.6e-07", "0.0012", "0.10", "3.4", "10", "1234", "2.0e+07"]
        );
    }
}
