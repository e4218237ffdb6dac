//! From NCBI's codes for residues to letters.

/// The letter of each code for an amino acid (NCBIstdaa). Code 0 is a gap.
const AMINO_ACIDS: &[u8; 28] = b"-ABCDEFGHIKLMNPQRSTVWXYZU*OJ";

/// Codes from 1 to this one are the alphabet in its order, without J, O and U.
const LAST_IN_ORDER: u8 = 23;

/// The letter of each set of bases (NCBI4na). The empty set is a gap, which is read as N.
const AMBIGUOUS_BASES: &[u8; 16] = b"NACMGRSVTWYHKDBN";

/// The four bases that each byte packs (NCBI2na), from its highest bits.
const PACKED_BASES: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut place = 0;
    while place < 4 * 256 {
        let (byte, base) = (place / 4, place % 4);
        table[byte][base] = b"ACGT"[byte >> (6 - 2 * base) & 3];
        place += 1;
    }
    table
};

/// Appends the letters of a protein to `text`, without its gaps. None if a code is unknown.
#[inline]
pub(super) fn decode_protein(codes: &[u8], text: &mut Vec<u8>) -> Option<()> {
    let start = text.len();
    text.resize(start + codes.len(), 0);
    if decode_in_order(codes, &mut text[start..]) {
        return Some(());
    }
    text.truncate(start);
    for &code in codes.iter().filter(|&&code| code != 0) {
        text.push(*AMINO_ACIDS.get(usize::from(code))?);
    }
    Some(())
}

/// Fills `letters` by arithmetic, which unlike a look-up is vectorised. False if that was wrong,
/// since a code is not among those in order, or if there are fewer than 16 codes.
#[inline(never)]
fn decode_in_order(codes: &[u8], letters: &mut [u8]) -> bool {
    let mut highest = [0; 16];
    let mut decode = |codes: &[u8; 16], letters: &mut [u8; 16]| {
        for lane in 0..16 {
            let code = codes[lane];
            let is_after = |last: i8| u8::from(code as i8 > last);
            letters[lane] = code.wrapping_add(b'A' - 1 + is_after(9) + is_after(13) + is_after(18));
            highest[lane] = code.wrapping_sub(1).max(highest[lane]);
        }
    };
    // A last chunk that overlaps the others saves a loop over single bytes.
    let Some((last_codes, last_letters)) = codes.last_chunk().zip(letters.last_chunk_mut()) else {
        return false;
    };
    decode(last_codes, last_letters);
    for (codes, letters) in codes.as_chunks().0.iter().zip(letters.as_chunks_mut().0) {
        decode(codes, letters);
    }
    highest.into_iter().fold(0, u8::max) < LAST_IN_ORDER
}

/// The number of bases in `packed`. The lowest two bits of its last byte count those in that byte.
pub(super) fn count_bases(packed: &[u8]) -> Option<usize> {
    let (last, whole) = packed.split_last()?;
    Some(4 * whole.len() + usize::from(last & 3))
}

/// Appends the letters of a DNA sequence to `text`. None if `ambiguities` do not fit it.
pub(super) fn decode_dna(packed: &[u8], ambiguities: &[u8], text: &mut Vec<u8>) -> Option<()> {
    let start = text.len();
    text.resize(start + 4 * packed.len(), 0);
    for (letters, &byte) in text[start..].as_chunks_mut().0.iter_mut().zip(packed) {
        *letters = PACKED_BASES[usize::from(byte)];
    }
    text.truncate(start + count_bases(packed)?);
    if ambiguities.is_empty() {
        Some(())
    } else {
        restore_ambiguous(ambiguities, &mut text[start..])
    }
}

/// Writes the runs of ambiguous bases over the plain ones that stand in for them.
///
/// The list starts with its number of 32-bit words, whose highest bit tells the size of a run:
///
/// | size | code | length - 1 | unused | position |
/// | --- | --- | --- | --- | --- |
/// | one word | 4 bits | 4 | | 24 |
/// | two words | 4 bits | 12 | 16 | 32 |
fn restore_ambiguous(list: &[u8], bases: &mut [u8]) -> Option<()> {
    let ([count, words @ ..], []) = list.as_chunks::<4>() else { return None };
    let count = u32::from_be_bytes(*count) as usize;
    let words_per_run = 1 + (count >> 31);
    if count & 0x7fff_ffff != words.len() || words.len() % words_per_run != 0 {
        return None;
    }
    for run in words.chunks(words_per_run) {
        let first = u32::from_be_bytes(run[0]) as usize;
        let (position, further) = match run.get(1) {
            Some(&second) => (u32::from_be_bytes(second) as usize, first >> 16 & 0xfff),
            None => (first & 0xff_ffff, first >> 24 & 0xf),
        };
        bases.get_mut(position..)?.get_mut(..=further)?.fill(AMBIGUOUS_BASES[first >> 28]);
    }
    Some(())
}
