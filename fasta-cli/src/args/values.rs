//! Parsers of option values.

use std::ops::RangeInclusive;

use fasta_core::{FurtherAlignments, Scoring, Shard};

pub type Parsed<T> = Result<T, String>;

/// The score of a mismatch where only that of a match is given.
const USUAL_MISMATCH: i8 = -4;

/// `MATCH[/MISMATCH[/TRANSITION]]`.
pub fn identity(text: &str) -> Parsed<Scoring> {
    let score = |word: &str| word.trim().parse().ok().filter(|&score| score > i8::MIN);
    match text.split('/').map(score).collect::<Option<Vec<i8>>>().as_deref() {
        Some(&[matched]) if matched > 0 => {
            Ok(Scoring::Identity { matched, mismatched: USUAL_MISMATCH, transition: None })
        }
        Some(&[matched, mismatched]) => {
            Ok(Scoring::Identity { matched, mismatched, transition: None })
        }
        Some(&[matched, mismatched, transition]) => {
            Ok(Scoring::Identity { matched, mismatched, transition: Some(transition) })
        }
        _ => Err("expected whole numbers from -127 to 127, such as +5/-4 or +2/-2/+1".into()),
    }
}

/// `LOW-HIGH`, `LOW-`, `-HIGH` or `LOW`.
pub fn lengths(text: &str) -> Parsed<RangeInclusive<usize>> {
    let (low, high) = text.split_once('-').unwrap_or((text, ""));
    let bound =
        |word: &str, default| if word.is_empty() { Some(default) } else { word.parse().ok() };
    let range = bound(low, 0).zip(bound(high, usize::MAX)).map(|(low, high)| low..=high);
    range
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "expected a range of lengths, such as 100-300".into())
}

pub fn positive(text: &str) -> Parsed<f64> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "expected a number above zero".into())
}

/// A whole number above zero, which may be written as `1e6`.
pub fn count(text: &str) -> Parsed<u64> {
    let number = positive(text).ok().filter(|number| number.fract() == 0.0 && *number < 1e19);
    number.map(|number| number as u64).ok_or_else(|| "expected a whole number above zero".into())
}

/// A whole number of either sign, which may be written as `-10.0`.
pub fn whole(text: &str) -> Parsed<i32> {
    let digits = match text.split_once('.') {
        Some((digits, decimals)) if decimals.bytes().all(|digit| digit == b'0') => digits,
        _ => text,
    };
    digits.parse().map_err(|_| "expected a whole number".into())
}

/// One word or two, parted by a comma or blanks.
fn one_or_two(text: &str) -> (&str, Option<&str>) {
    text.trim()
        .split_once([',', ' '])
        .map_or((text.trim(), None), |(first, second)| (first, Some(second.trim())))
}

/// `E` or `E,REPEATS`.
pub fn evalues(text: &str) -> Parsed<(f64, Option<FurtherAlignments>)> {
    let (evalue, repeats) = one_or_two(text);
    let repeats = repeats.map(|word| match word.parse::<f64>() {
        Ok(by) if by > 1.0 => Ok(FurtherAlignments::Divided(by)),
        Ok(evalue) if evalue <= 1.0 => Ok(FurtherAlignments::UpTo(evalue.max(0.0))),
        _ => Err(format!("\"{word}\" is not a number")),
    });
    Ok((positive(evalue)?, repeats.transpose()?))
}

pub fn one_or_two_numbers(text: &str) -> Parsed<(i32, Option<i32>)> {
    let (first, second) = one_or_two(text);
    let both = first.parse().ok().zip(second.map(str::parse).transpose().ok());
    both.ok_or_else(|| "expected a whole number, or two with a comma between them".into())
}

/// `N`, `=N`, `>N`, or `$` for all, as the least and the most.
pub fn hits(text: &str) -> Parsed<(usize, Option<usize>)> {
    if text == "$" {
        return Ok((usize::MAX, None));
    }
    let count = text
        .strip_prefix(['=', '>'])
        .unwrap_or(text)
        .parse()
        .map_err(|_| "expected N, =N or >N")?;
    Ok(match text.as_bytes()[0] {
        b'=' => (count, Some(count)),
        b'>' => (count, None),
        _ => (0, Some(count)),
    })
}

/// `I/N`.
pub fn shard(text: &str) -> Parsed<Shard> {
    let shard = text.split_once('/').and_then(|(number, of)| {
        Some(Shard { number: number.parse().ok()?, of: of.parse().ok()? })
    });
    shard
        .filter(|shard| (1..=shard.of).contains(&shard.number))
        .ok_or_else(|| "expected I/N with I from 1 to N, such as 3/16".into())
}

/// Gives an enum of the library a twin that clap can parse and describe.
macro_rules! choices {
    ($name:ident { $($(#[$help:meta])* $choice:ident),* }) => {
        #[derive(Clone, Copy, clap::ValueEnum)]
        enum $name { $($(#[$help])* $choice),* }

        impl From<$name> for fasta_core::$name {
            fn from(choice: $name) -> Self {
                match choice { $($name::$choice => Self::$choice),* }
            }
        }
    };
}

pub(crate) use choices;
