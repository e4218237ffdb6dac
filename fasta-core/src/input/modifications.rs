//! Modifications that are written into a peptide, as in `S(ph)`, `M[+16]` or `C[UNIMOD:4]`.

/// `line` without its modifications, and their number. None if it has none.
pub(super) fn without_modifications(line: &str) -> Option<(String, u64)> {
    let (mut plain, mut count, mut rest) = (String::new(), 0, line);
    while let Some(start) = rest.find(['(', '[', '{']) {
        let mut depth = 0;
        let len = rest[start..].find(|character| {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            depth == 0
        })?;
        let (before, after) = (&rest[..start], &rest[start + len + 1..]);
        let is_letter = |character: char| character.is_ascii_alphabetic();
        let is_attached =
            before.ends_with(is_letter) || after.trim_start_matches('-').starts_with(is_letter);
        let is_left_out = is_attached && is_modification(&rest[start + 1..start + len], line);
        plain += &rest[..if is_left_out { start } else { start + len + 1 }];
        count += u64::from(is_left_out);
        rest = after;
    }
    (count > 0).then(|| (plain + rest, count))
}

/// Brackets also hold alternatives, as in `[A/G]` and `[ST]`, and uncertain residues, as in `(K,R)`.
fn is_modification(text: &str, line: &str) -> bool {
    let is_residues = |is_in_case: fn(&u8) -> bool| {
        text.bytes().all(|byte| is_in_case(&byte) || b"/,.= ".contains(&byte))
    };
    let is_lower_case = !line.bytes().any(|byte| byte.is_ascii_uppercase());
    let is_known =
        ["O", "OX", "P", "PH", "CAM", "AC"].contains(&text) && line.contains(&format!("({text})"));
    is_known
        || !(is_residues(u8::is_ascii_uppercase)
            || (is_lower_case && is_residues(u8::is_ascii_lowercase)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modifications_are_left_out_and_residues_in_brackets_are_not() {
        for line in
            ["AS(ph)K", "AS[+79.97]K", "AS[UNIMOD:21]K", "AS(Phospho (STY))K", "(ac)ASK", "AS(P)K"]
        {
            assert_eq!(without_modifications(line), Some(("ASK".into(), 1)), "{line}");
        }
        for line in ["AC[A/G]T", "N[ST]K", "AS(K,R)W", "as(kr)w", "a note (see below)", "AS(ph"] {
            assert_eq!(without_modifications(line), None, "{line}");
        }
    }
}
