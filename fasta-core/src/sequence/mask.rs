//! Low-complexity masking, in the manner of SEG (Wootton and Federhen 1993).
//!
//! A mask is lower case in the text. Masked residues are encoded as the unknown residue.

use super::{Alphabet, Code, code, encode};

/// The codes of `text`, with the unknown residue for each lower-case letter.
pub(crate) fn encode_masked(text: &[u8], alphabet: Alphabet) -> Vec<Code> {
    text.iter().map(|&letter| code(hidden(letter, alphabet))).collect()
}

/// A letter, or the unknown residue if it is masked, which is in lower case.
#[inline(always)]
pub(crate) fn hidden(letter: u8, alphabet: Alphabet) -> u8 {
    if letter.is_ascii_lowercase() { alphabet.unknown() } else { letter }
}

/// Puts the low-complexity stretches of `text` in lower case.
///
/// A window whose words have little entropy starts a stretch, which grows over the windows beside
/// it while they stay under a looser bound. Its ends are trimmed to words that it repeats.
pub(crate) fn mask_low_complexity(text: &mut [u8], alphabet: Alphabet) {
    // Letters in a word, words in a window, and the two bounds in bits.
    let (word_len, window, trigger, extension) = match alphabet {
        Alphabet::Protein => (1, 12, 2.2, 2.5),
        Alphabet::Dna => (3, 30, 3.0, 3.4),
    };
    let codes = encode(text);
    let words: Vec<&[Code]> = codes.windows(word_len).collect();
    let entropies: Vec<_> = words.windows(window).map(entropy).enumerate().collect();
    for run in entropies.chunk_by(|a, b| a.1 <= extension && b.1 <= extension) {
        if run.iter().any(|&(_, bits)| bits <= trigger) {
            let start = run[0].0;
            let stretch = &words[start..start + run.len() + window - 1];
            let is_repeated =
                |word| stretch.iter().filter(|&other| other == word).nth(word_len).is_some();
            if let Some((first, last)) =
                stretch.iter().position(is_repeated).zip(stretch.iter().rposition(is_repeated))
            {
                text[start + first..start + last + word_len].make_ascii_lowercase();
            }
        }
    }
}

/// Shannon's entropy, in bits.
fn entropy(words: &[&[Code]]) -> f64 {
    let mut sorted = words.to_vec();
    sorted.sort_unstable();
    let shares = sorted.chunk_by(|a, b| a == b).map(|same| same.len() as f64 / words.len() as f64);
    shares.map(|share| -share * libm::log2(share)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_masked_and_their_flanks_are_not() {
        for (alphabet, expected) in [
            (Alphabet::Protein, "MKVLHWDEYTRCFNqqqqqpqqqpqqqqIGSAMKVLHWDEYT"),
            (Alphabet::Protein, "MKV"),
            (
                Alphabet::Dna,
                "GATTCCGTAGGCTAAGTCGGcacacacacacacacacacacacacacacaTTGCTCTGGGACGAATAGCC",
            ),
        ] {
            let mut text = expected.to_uppercase().into_bytes();
            mask_low_complexity(&mut text, alphabet);
            assert_eq!(String::from_utf8(text).unwrap(), expected);
        }
    }
}
