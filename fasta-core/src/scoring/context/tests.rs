use std::fmt::Write;
use std::path::Path;

use proptest::collection::vec;

use super::hhsuite::parse;
use super::predictor::Predictor;
use crate::sequence::{Alphabet, letter};
use crate::testing::{any_protein, check};

/// A state's bias, its weights by position, and its logarithms of shares, all in thousandths.
type State = (i32, Vec<Vec<i32>>, Vec<i32>);

fn file_of(states: &[State]) -> String {
    let line =
        |numbers: &[i32]| numbers.iter().map(|number| format!("\t{number}")).collect::<String>();
    let width = states[0].1.len();
    let mut text = format!("CRF\nSIZE\t{}\nLENG\t{width}\n", states.len());
    for (bias, weights, shares) in states {
        writeln!(text, "CrfState\nBIAS\t{}\nLENG\t{width}\nALPH\t20", f64::from(*bias) / 1000.0)
            .unwrap();
        text += "WEIGHTS\tA\tR\tN\tD\tC\tQ\tE\tG\tH\tI\tL\tK\tM\tF\tP\tS\tT\tW\tY\tV\n";
        (1..).zip(weights).for_each(|(place, row)| writeln!(text, "{place}{}", line(row)).unwrap());
        writeln!(text, "PC{}\n//", line(shares)).unwrap();
    }
    text
}

/// The published formula, in full precision and with every state.
fn reference(states: &[State], text: &[u8], position: usize) -> Vec<f64> {
    let rank =
        |at: usize| Alphabet::Protein.standard().iter().position(|x| Some(x) == text.get(at));
    let normalised = |numbers: Vec<f64>| {
        numbers.iter().map(|x| x / numbers.iter().sum::<f64>()).collect::<Vec<_>>()
    };
    let exp = |thousandths: i32| (f64::from(thousandths) / 1000.0).exp();
    let mut sums = vec![0.0; 20];
    for (bias, weights, shares) in states {
        let first = position.wrapping_sub(weights.len() / 2);
        let seen = weights
            .iter()
            .enumerate()
            .filter_map(|(place, row)| Some(row[rank(first.wrapping_add(place))?]));
        let weight = exp(bias + seen.sum::<i32>());
        let shares = normalised(shares.iter().copied().map(exp).collect());
        sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += weight * share);
    }
    normalised(sums)
}

#[test]
fn a_file_of_hhsuite_predicts_what_the_published_formula_does() {
    let state = (-9000..3000, vec(vec(-6000..1000, 20), 5), vec(-4000..0, 20));
    check(40, (vec(state, 1..30), any_protein(1..=20)), |(states, codes)| {
        let text: Vec<_> = codes.into_iter().map(letter).collect();
        let predictor = parse(Path::new("m.crf"), &file_of(&states)).unwrap();
        for (position, shares) in predictor.predict(&text).into_iter().enumerate() {
            assert_eq!(shares.is_some(), Alphabet::Protein.standard().contains(&text[position]));
            for (share, expected) in
                shares.into_iter().flatten().zip(reference(&states, &text, position))
            {
                assert!((f64::from(share) / expected - 1.0).abs() < 0.04, "{share} {expected}");
            }
        }
    });
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    let good = file_of(&[(1500, vec![vec![-7; 20]; 3], vec![-9; 20])]);
    let cases = [
        ("CRF\n", "ContextLibrary\n", 1, "starts with \"CRF\""),
        ("SIZE\t1", "SIZE\t0", 2, "at least one state"),
        ("SIZE\t1", "SIZE\t4000000000", 13, "ends where \"CrfState\""),
        ("LENG\t3", "LENG\t4", 3, "must be odd"),
        ("1.5", "NaN", 5, "finite"),
        ("ALPH\t20", "ALPH\t4", 7, "\"ALPH 20\""),
        ("\tA\tR", "\tR\tA", 8, "in the order"),
        ("2\t-7", "2", 10, "twenty whole numbers"),
        ("PC\t-9", "PC\t-9\t-9", 12, "twenty whole numbers"),
        ("//\n", "", 12, "ends where \"//\""),
        ("//\n", "//\nCrfState\n", 14, "goes on after"),
    ];
    assert!(parse(Path::new("m.crf"), &good).is_ok());
    for (from, to, line, cause) in cases {
        let error =
            parse(Path::new("m.crf"), &good.replacen(from, to, 1)).err().expect(to).to_string();
        assert!(
            error.contains(&format!("m.crf, line {line}:")) && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn the_built_in_model_expects_a_residue_to_stay_where_its_neighbours_make_a_motif() {
    let share_kept = |text: &[u8], position: usize| {
        let rank = Alphabet::Protein.standard().iter().position(|&x| x == text[position]).unwrap();
        Predictor::built_in().predict(text)[position].unwrap()[rank]
    };
    // The lysine of a P-loop binds a phosphate, and one on the outside of a helix binds nothing.
    assert!(share_kept(b"VIVLVGPSGSGKSTLLRLLAG", 11) > 0.5);
    assert!(share_kept(b"DEEELEELAELKEEALEALRE", 11) < 0.3);
}

/// The checksum was taken on x86-64, and changes with the model.
#[test]
fn the_built_in_prediction_has_the_same_bits_on_every_cpu() {
    let text = b"MKVLAAGIVGLLLAQWHPEMCYDDXRTNFSKKEGPCAHCGKTFIRQ";
    let shares = Predictor::built_in().predict(text).into_iter().flatten().flatten();
    let bytes: Vec<_> = shares.flat_map(f32::to_le_bytes).collect();
    assert_eq!(crc32fast::hash(&bytes), 4_179_788_889);
}
