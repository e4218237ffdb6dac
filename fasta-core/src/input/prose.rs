//! Tells a line of words, such as a program's error message, from a line of residues.
//!
//! Every letter is the code of some amino acid, so only spacing, case and spelling can tell.

use crate::sequence::Alphabet;

/// Common words with the letter O, which hardly any protein has.
const COMMON_WORDS: [&str; 10] =
    ["of", "to", "no", "not", "for", "from", "or", "on", "out", "error"];

/// What shells and programs print as a line of one word.
const ONE_WORD_MESSAGES: [&str; 7] =
    ["Killed", "Terminated", "Aborted", "Hangup", "Done", "Error", "Finished"];

/// A longer run of letters is not taken for a word.
const MAX_WORD: usize = 16;

/// Whether `line` is text, and not more of the sequence that starts with `residues`.
pub(super) fn is_prose(line: &str, residues: &[u8]) -> bool {
    if has_usual_layout(line.as_bytes()) {
        return false;
    }
    let letters = || line.bytes().filter(u8::is_ascii_alphabetic);
    let is_letter_o = |letter: &u8| letter.eq_ignore_ascii_case(&b'O');
    if letters().all(Alphabet::is_nucleotide)
        || letters().all(|letter| letter.is_ascii_uppercase() && letter != b'O')
    {
        return false;
    }
    let words = words(line);
    if let [word] = words[..] {
        return ONE_WORD_MESSAGES.contains(&word);
    }
    // A title in capitalised words, or three-letter codes such as "Met Lys Val".
    if words.iter().all(|word| is_capitalised(word)) {
        return true;
    }
    let count_of_o = letters().filter(is_letter_o).count();
    // "Permission denied" is spaced like the last line of a sequence in groups of ten.
    let is_short_message = words.len() == 2 && is_capitalised(words[0]) && count_of_o > 0;
    if are_blocks(&words) && !is_short_message {
        return false;
    }
    let is_common = |word: &&str| COMMON_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
    if words.iter().any(is_common) {
        return true;
    }
    let before = &residues[residues.len().saturating_sub(60)..];
    let differs_from_sequence = !before.is_empty()
        && (!before.iter().any(u8::is_ascii_lowercase) || Alphabet::guess(before) == Alphabet::Dna);
    let plain_words = words.iter().filter(|word| is_lower_case(word) || is_capitalised(word));
    match plain_words.count() {
        0 => count_of_o >= 3 && words.iter().all(|word| word.len() <= MAX_WORD),
        1 => count_of_o > 0,
        _ => count_of_o > 0 || differs_from_sequence || is_capitalised(words[0]),
    }
}

/// A quick test for the two layouts that nearly all residues have: one long run, or groups of ten.
fn has_usual_layout(line: &[u8]) -> bool {
    let start = line.iter().position(u8::is_ascii_alphabetic).unwrap_or(line.len());
    let line = &line[start..];
    let is_group = |group: &[u8]| group[10] == b' ' && !group[..10].contains(&b' ');
    match memchr::memchr2(b' ', b'\t', line) {
        None => line.len() > MAX_WORD && line.is_ascii(),
        Some(_) => line.len() >= 33 && line[..33].chunks(11).all(is_group),
    }
}

/// The words of `line` between blanks, without numbers and the punctuation of a sentence.
fn words(line: &str) -> Vec<&str> {
    let is_trimmed = |c: char| c.is_ascii_digit() || "().,:;!?'\"".contains(c);
    let words = line.split_whitespace().map(|word| word.trim_matches(is_trimmed));
    words.filter(|word| !word.is_empty()).collect()
}

/// Whether `words` are spaced as groups of residues are: equally long, but for a shorter last one.
pub(super) fn are_blocks(words: &[&str]) -> bool {
    match words {
        [] | [_] => true,
        [first, last] => first.len() % 5 == 0 && last.len() <= first.len(),
        [first, middle @ .., last] => {
            middle.iter().all(|word| word.len() == first.len()) && last.len() <= first.len()
        }
    }
}

fn is_lower_case(word: &str) -> bool {
    (2..=MAX_WORD).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_lowercase())
}

fn is_capitalised(word: &str) -> bool {
    word.strip_prefix(|c: char| c.is_ascii_uppercase()).is_some_and(is_lower_case)
}
