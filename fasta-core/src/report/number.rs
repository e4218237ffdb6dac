//! Numbers as reports print them.

use crate::search::Alignment;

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

pub(crate) fn evalue(alignment: &Alignment) -> String {
    or_na(alignment.evalue().map(two_digits))
}

pub(crate) fn bits(alignment: &Alignment) -> String {
    or_na(alignment.bits().map(|bits| format!("{bits:.1}")))
}

#[cfg(test)]
mod tests {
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
