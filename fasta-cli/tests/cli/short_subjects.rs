//! Libraries of peptides, primers and spacers give what the swapped search gives.

use crate::Lab;
use crate::dna::{other_strand, random_bases};
use crate::matches::cases;

#[test]
fn every_exact_peptide_of_a_library_is_found_in_its_protein() {
    for options in ["", "--fast"] {
        let line = format!("search peptides-q.fa peptides-s.fa {options} --columns nident,slen");
        assert_eq!(
            cases().rows(&line).iter().filter(|row| row[0] == row[1]).count(),
            40,
            "{options}"
        );
    }
}

#[test]
fn a_long_query_finds_every_site_of_short_subjects_as_the_swapped_search_does() {
    let (lab, mut genome, mut probes) = (Lab::new(), random_bases(1, 2_100_000), String::new());
    for (number, len) in [18, 24, 33, 41, 48, 60, 99, 150].into_iter().enumerate() {
        let probe = random_bases(10 + number as u64, len);
        // Each copy but the first has a change in every twelfth base, from another start.
        for copy in 0..4 {
            let is_changed = |at: usize| copy > 0 && len > 20 && at % 12 == 3 + copy;
            let change = |(at, base): (usize, char)| {
                if is_changed(at) { other_strand(&base.to_string()) } else { base.into() }
            };
            let site: String = probe.char_indices().map(change).collect();
            let start = 1000 + 60_013 * (4 * number + copy);
            genome.replace_range(
                start..start + len,
                &if copy % 2 == 0 { site } else { other_strand(&site) },
            );
        }
        probes += &format!(">p{number}\n{probe}\n");
    }
    lab.write("probes.fa", probes);
    lab.write("genome.fa", format!(">genome\n{genome}\n"));
    for options in ["", "--fast"] {
        let sites = |line: &str| {
            let rows = lab.rows(&format!("search {line} -E 1 {options}"));
            let site =
                |row: &Vec<String>| (row[0].clone(), row[1].parse::<usize>().unwrap() / 60_013);
            let planted = rows
                .iter()
                .filter(|row| (990..1200).contains(&(row[1].parse::<usize>().unwrap() % 60_013)));
            planted.map(site).collect::<std::collections::BTreeSet<_>>()
        };
        let found = sites("genome.fa probes.fa --columns sseqid,qstart");
        assert_eq!(found, sites("probes.fa genome.fa --columns qseqid,sstart"), "{options}");
        assert!(found.len() >= 30, "{options}: {found:?}");
    }
}

#[test]
fn lalign_aligns_a_pair_that_is_too_large_for_a_whole_table() {
    let (lab, unit) = (Lab::new(), random_bases(1, 300));
    lab.write(
        "a.fa",
        format!(">a\n{}{unit}{}{unit}\n", random_bases(2, 3000), random_bases(3, 3000)),
    );
    lab.write("b.fa", format!(">b\n{}{unit}\n", random_bases(4, 6000)));
    lab.run("link .");
    let rows = lab.rows("./lalign36 -3 -E 1e-20 --columns qend,send a.fa b.fa");
    assert!(rows.len() == 2 && rows.contains(&vec!["3300".into(), "6300".into()]), "{rows:?}");
}

#[test]
fn a_protein_has_the_same_peptides_alone_and_in_a_batch_that_takes_the_lanes() {
    let lab = cases();
    lab.write("twice.fa", lab.read("peptides-q.fa").repeat(2));
    let search =
        |queries: &str| lab.run(&format!("search {queries} peptides-s.fa --fast -E 40 -m 8"));
    assert_eq!(search("twice.fa"), search("peptides-q.fa").repeat(2));
}
