//! `-m summary`.

use crate::Lab;

fn summary(lab: &Lab, arguments: &str, columns: usize) -> String {
    let mut command = lab.command(&format!("search {arguments} -m summary"));
    String::from_utf8(command.env("COLUMNS", columns.to_string()).output().unwrap().stdout).unwrap()
}

#[test]
fn a_hit_has_one_line_that_fits_and_agrees_with_the_table() {
    let lab = Lab::new();
    let table =
        lab.rows("search query.fa library.fa -E 1e-5 --max-hsps 1 --columns saccver,qcovs,evalue");
    for columns in [60, 80, 160] {
        let text = summary(&lab, "query.fa library.fa -E 1e-5 --max-hsps 1", columns);
        assert!(text.lines().all(|line| line.chars().count() <= columns), "{text}");
        let list: Vec<_> = text.split("\n\n").nth(1).unwrap().lines().skip(1).collect();
        assert_eq!(list.len(), table.len());
        for (line, row) in list.iter().zip(&table) {
            let words: Vec<_> = line.split_whitespace().rev().collect();
            assert_eq!([words[2], words[1]], [format!("{}%", row[1]), row[2].clone()]);
            assert!(columns < 80 || line.starts_with(&format!("{} ", row[0])));
        }
    }
    let text = summary(&lab, "query.fa library.fa -b 1", 160);
    assert!(
        text.contains("\nA5IMB8 Probable GTP-binding protein EngB Thermotoga petrophila"),
        "{text}"
    );
    assert!(text.contains(" ....##############..\n") && text.contains("\nA5IMB8   25 EVAFVG"));
    assert!(lab.run("search query.fa library.fa").contains("The best scores are:"));
}

#[test]
fn each_site_in_dna_has_a_line_and_hostile_titles_stay_text() {
    let lab = Lab::new();
    let contig = include_str!("../../../fixtures/contig.fa").split_once('\n').unwrap().1;
    lab.write(
        "dna.fa",
        format!(">c\u{1b}[31m1 \u{1b}]0;x\u{7} \u{202e}蛋白质 {}\n{contig}", "质".repeat(90)),
    );
    let text = summary(&lab, "query.fa dna.fa -E 1e-10", 80);
    assert!(text.contains(" 701-1294 + ") && text.contains(" 2795-3388 - "), "{text}");
    assert!(
        text.contains("\n2 sites with an E-value of 1e-10 or less\nIn 1 subject, covering 100% ")
    );
    assert!(!text.contains(['\u{1b}', '\u{7}', '\u{202e}']));
    let cells = |line: &str| line.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum::<usize>();
    assert!(text.lines().all(|line| cells(line) <= 80), "{text}");
}
