//! Matrix files in NCBI's layout: `#` comments, a line of letters, then a row for each letter.

use super::Matrix;
use crate::error::{Error, Result};
use crate::sequence::{Alphabet, CODES, Code, code, letter};

pub(super) fn parse(file: &str, text: &str) -> Result<Matrix> {
    let fail = |line, cause: String| Error::input(file, cause).at_line(line);
    let mut lines = crate::text::data_lines(text);
    let Some((first, heading)) = lines.next() else {
        return Err(Error::input(file, "the matrix file is empty"));
    };
    let columns: Vec<Code> = heading.iter().map(|word| residue(word)).collect::<Option<_>>().ok_or_else(|| {
        fail(first, "expected a line of residue letters".into())
            .help("a matrix file has NCBI's layout: a line of letters, then one row of scores for each")
    })?;
    if let Some(twice) = (1..columns.len()).find(|&c| columns[..c].contains(&columns[c])) {
        return Err(fail(first, format!("there are two columns for {}", heading[twice])));
    }

    let mut rows: [Option<Vec<i8>>; CODES] = Default::default();
    let mut last = first;
    for (line, words) in lines {
        let Some(row) = residue(words[0]).filter(|row| columns.contains(row)) else {
            return Err(fail(line, format!("\"{}\" is not one of the column letters", words[0])));
        };
        if words.len() - 1 != columns.len() {
            let found = words.len() - 1;
            let wanted = columns.len();
            return Err(fail(line, format!("row {} has {found} scores, not {wanted}", words[0])));
        }
        let score = |word: &&str| {
            let score = word.parse().ok().filter(|&score| score > i8::MIN);
            score.ok_or_else(|| {
                fail(line, format!("\"{word}\" is not a whole number from -127 to 127"))
            })
        };
        let scores = words[1..].iter().map(score).collect::<Result<_>>()?;
        if rows[usize::from(row)].replace(scores).is_some() {
            return Err(fail(line, format!("there are two rows for {}", words[0])));
        }
        last = line;
    }
    if let Some(&missing) = columns.iter().find(|&&column| rows[usize::from(column)].is_none()) {
        return Err(fail(
            last,
            format!("the file ends without a row for {}", letter(missing) as char),
        ));
    }

    let is_dna = columns.iter().all(|&c| Alphabet::is_nucleotide(letter(c)) || letter(c) == b'*');
    let alphabet = if is_dna { Alphabet::Dna } else { Alphabet::Protein };
    // A letter that the file lacks is scored as its twin (U for T), or else as the unknown residue.
    let column_of = |wanted: Code| {
        let exact = columns.iter().position(|&c| c == wanted);
        exact.or_else(|| columns.iter().position(|&c| alphabet.canonical(c) == wanted))
    };
    if let Some(&missing) = alphabet.standard().iter().find(|&&l| column_of(code(l)).is_none()) {
        return Err(fail(first, format!("there is no column for {}", missing as char)));
    }
    let unknown = column_of(code(alphabet.unknown()));
    Ok(Matrix::from_fn(file, alphabet, |a, b| {
        match (column_of(a).or(unknown), column_of(b).or(unknown)) {
            (Some(a), Some(b)) => rows[usize::from(columns[a])].as_ref().map_or(-1, |row| row[b]),
            _ => -1,
        }
    }))
}

fn residue(word: &str) -> Option<Code> {
    match *word.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() || letter == b'*' => Some(code(letter)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DNA: &str =
        "# a comment\n  A C G T\nA 1 -2 -3 -4\nC -5 1 -2 -2\nG -2 -2 1 -2\nT -2 -2 -2 9\n";

    #[test]
    fn rows_are_the_query_and_missing_letters_score_minus_one() {
        let matrix = parse("m", DNA).unwrap();
        let score = |a, b| matrix.score(code(a), code(b));
        assert_eq!(matrix.alphabet, Alphabet::Dna);
        assert_eq!(
            [score(b'A', b'C'), score(b'C', b'A'), score(b'U', b'T'), score(b'N', b'A')],
            [-2, -5, 9, -1]
        );
    }

    #[test]
    fn faults_are_named_with_their_line() {
        for (from, to, message) in [
            ("C -5 1 -2 -2", "C -5 1 -2", "m, line 4: row C has 3 scores, not 4"),
            ("9", "900", "m, line 6: \"900\" is not a whole number from -127 to 127"),
            ("T -2 -2 -2 9\n", "", "m, line 5: the file ends without a row for T"),
            ("G -2", "C -2", "m, line 5: there are two rows for C"),
        ] {
            assert_eq!(parse("m", &DNA.replace(from, to)).unwrap_err().to_string(), message);
        }
    }
}
