//! Inputs that are easily misread, and answers that other programs depend on.

use crate::Lab;
use crate::dna::{other_strand, random_bases};
use crate::matches::cases;

#[test]
fn an_exact_glocal_match_beats_a_worse_one_in_a_subject_of_any_length() {
    let lab = cases();
    lab.run("link .");
    for command in ["search --method glocal", "./glsearch36"] {
        assert_eq!(
            lab.rows(&format!("{command} glocal-q.fa glocal-s.fa -b 1 --columns sseqid"))[0],
            ["exact"]
        );
    }
    let query = &lab.sequences("query.fa")[0];
    let subject = |flank: usize| format!(">{flank}\n{}{query}\n", "GS".repeat(flank / 2));
    lab.write("l.fa", (0..1500).step_by(50).map(subject).collect::<String>());
    let rows = lab.rows("search query.fa l.fa --method glocal --columns slen,log10evalue");
    let for_one_residue =
        |row: &Vec<String>| row[1].parse::<f64>().unwrap() - row[0].parse::<f64>().unwrap().log10();
    assert_eq!(rows.len(), 30);
    assert!(
        rows.iter().all(|row| (for_one_residue(row) - for_one_residue(&rows[0])).abs() < 0.01),
        "{rows:?}"
    );
}

#[test]
fn every_site_of_a_degenerate_primer_is_reported_whatever_its_evalue() {
    let (lab, mut genome) = (Lab::new(), random_bases(1, 300_000));
    // The start of each site, its bases, and its differences. The second spans two windows.
    let sites = [
        (1000, "GTGCCAGCAGCCGCGGTAA", 0),
        (4025, "GTGTCAGCCGCCGCGGTAA", 0),
        (9000, "GTGACAGCCGCCGCGGTAA", 1),
        (20_000, "GTGCCAGCAGCTCGCGGTAA", 1),
        (30_000, "GTGCCTGCAGCCGCGCTAA", 2),
        (40_000, "GTGCCTGCAGACGCGCTAA", 3),
        (50_000, "NNNNNNNNNNNNNNNNNNNNNNNNNNNN", 19),
    ];
    for (number, (start, site, _)) in sites.into_iter().enumerate() {
        genome.replace_range(
            start..start + site.len(),
            &if number == 2 { other_strand(site) } else { site.into() },
        );
    }
    lab.write("genome.fa", format!(">g\n{genome}\n"));
    lab.write("primer.fa", ">515F\nGTGYCAGCMGCCGCGGTAA\n");
    for most in 0..=2 {
        let line =
            format!("search primer.fa genome.fa --method glocal --max-differences {most} -Z 1e12");
        let place = |row: Vec<String>| {
            let [start, end, edits] = [0, 1, 2].map(|column| row[column].parse::<usize>().unwrap());
            (start.min(end) - 1, edits)
        };
        let mut found: Vec<_> = lab
            .rows(&format!("{line} --columns sstart,send,edits"))
            .into_iter()
            .map(place)
            .collect();
        found.sort_unstable();
        let wanted = sites.iter().filter(|site| site.2 <= most).map(|site| (site.0, site.2));
        assert_eq!(found, wanted.collect::<Vec<_>>());
    }
    lab.says("search primer.fa genome.fa --max-differences 1", 2, "needs --method glocal");
}

#[test]
fn older_names_run_as_their_program_and_unknown_ones_are_refused() {
    let lab = cases();
    lab.run("link --all .");
    let rows = |name: &str| lab.rows(&format!("./{name} -n -U -i -m 8 mirna-q.fa mirna-s.fa"));
    assert!(!rows("ssearch36").is_empty());
    assert!(
        ["ssearch", "ssearch35_t", "ssearch36_t"]
            .iter()
            .all(|name| rows(name) == rows("ssearch36"))
    );
    for name in ["ssearch37", "fasta20", "tfasta34", "prss3"] {
        std::fs::rename(lab.path().join("lalign"), lab.path().join(name)).unwrap();
        lab.says(&format!("./{name} query.fa library.fa"), 2, "cannot stand in");
        std::fs::rename(lab.path().join(name), lab.path().join("lalign")).unwrap();
    }
}

#[test]
fn a_linked_name_takes_the_originals_spellings_gaps_and_final_stop() {
    let lab = cases();
    lab.run("link .");
    let table = |options: &str| lab.run(&format!("./ssearch36 {options} query.fa library.fa"));
    assert_eq!(table("-m 8B -f -10.7 -g1.5"), table("-m 8 -f -10 -g 1"));
    assert_eq!(lab.rows("./fasta36 -p --columns length final-stop.fa final-stop.fa"), [["81"]]);
    assert_eq!(lab.rows("search -p --columns length final-stop.fa final-stop.fa"), [["80"]]);
    let report =
        lab.run("./glsearch36 -r +5/-3 -f -17 -g -4 -m 9C -z -1 -n -3 -d 1 gap-q.fa gap-s.fa");
    assert!(["\t625M3D", "\t577M2D", "\t863M2D"].iter().all(|cigar| report.contains(cigar)));
}

#[test]
fn every_built_in_matrix_has_evalues_in_a_translated_search() {
    let lab = cases();
    for matrix in
        ["MD10", "MD20", "MD40", "VT10", "OPT5", "PAM250", "identity", "genetic-code", "class"]
    {
        let rows =
            lab.rows(&format!("search frameshift.fa protein.fa -s {matrix} --columns evalue"));
        assert!(rows[0][0].parse::<f64>().unwrap() < 1e-6, "{matrix}");
    }
    assert_eq!(lab.run("search md10-q.fa md10-s.fa -s MD10 -E 1e-6 -m 8"), "");
}

#[test]
fn sam_has_qualities_supplementary_parts_and_mapping_qualities_also_from_shards() {
    let (lab, parts) = (Lab::new(), [1, 2, 3].map(|seed| random_bases(seed, 200)));
    let spacer = |seed| random_bases(seed, 70_000);
    let references = [[&parts[0], &parts[2]], [&parts[1], &spacer(9)], [&parts[2], &spacer(10)]];
    let reference = |(number, [a, b]): (u64, [&String; 2])| {
        format!(">r{number}\n{a}{}{b}\n", spacer(20 + number))
    };
    lab.write("refs.fa", (0..).zip(references).map(reference).collect::<String>());
    let qualities = "5".repeat(200) + &"I".repeat(199) + "#";
    let (split, twice) = (parts[0].clone() + &other_strand(&parts[1]), &parts[2]);
    lab.write(
        "reads.fq",
        format!("@split\n{split}\n+\n{qualities}\n@twice\n{twice}\n+\n{}\n", &qualities[..200]),
    );
    let records = |line: &str| {
        let rows = lab.rows(&format!("{line} -m sam")).into_iter();
        rows.filter(|row| !row[0].starts_with('@')).collect::<Vec<_>>()
    };
    let search = "search reads.fq refs.fa -E 1e-10";
    let all = records(search);
    let roles: Vec<_> =
        all.iter().map(|row| (row[1].parse::<u16>().unwrap() & !16, &*row[4])).collect();
    assert_eq!(roles, [(0, "60"), (2048, "60"), (0, "0"), (256, "0")]);
    assert!(
        all[..2].iter().all(|row| row[9].len() == row[10].len() && row[16].starts_with("SA:Z:r"))
    );
    assert!(all[..2].iter().any(|row| row[10].starts_with("#III")));
    assert_eq!(records(&format!("{search} -b 1"))[1][4], "0");
    for options in ["", "-b 1"] {
        (1..=2).for_each(|part| {
            _ = lab.run(&format!("{search} {options} --shard {part}/2 -O {part}.part"))
        });
        assert_eq!(records("merge 1.part 2.part"), records(&format!("{search} {options}")));
    }
}

#[test]
fn titles_and_ids_are_as_blast_has_them() {
    let lab = cases();
    assert!(lab.run("search bare-id-q.fa bare-id-s.fa -m xml").contains("<Hit_def>blaX_1<"));
    assert!(lab.run("search same-id-q.fa same-id-s.fa -m xml").contains("<Hit_id>dup_2<"));
    assert!(
        lab.run("search protein.fa nr.fa -m xml")
            .contains("[Homo sapiens] &gt;ref|XP_000002.1| second")
    );
    let row = &lab.rows("search protein.fa nr.fa --columns stitle,sallseqid,staxid")[0];
    assert_eq!(
        row,
        &[
            "ref|NP_000001.1| first title [Homo sapiens]",
            "ref|NP_000001.1|;ref|XP_000002.1|",
            "N/A"
        ]
    );
    assert_eq!(lab.rows("search dna.fa gnl.fa --columns saccver")[0], ["NC_000001.11"]);
}

#[test]
fn a_database_is_found_by_blastdb_and_its_alias_may_have_any_key_that_selects_nothing() {
    let (lab, folder) = (Lab::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/blast"));
    let search = lab
        .command("search query.fa proteins -E 100 -m 8")
        .env("BLASTDB", folder)
        .output()
        .unwrap();
    assert!(search.status.success() && !search.stdout.is_empty());
    lab.write("alias.pal", format!("DBLIST \"{folder}/proteins\"\nDESCRIPTION anything\n"));
    assert_eq!(lab.run("search query.fa alias -E 100 -m 8").as_bytes(), search.stdout);
}

#[test]
fn annotations_are_those_of_their_own_record_strand_and_name() {
    let lab = cases();
    let report = |query: &str, library: &str, file: &str| {
        lab.run(&format!("search {query} {library} -E 1e-9 -V {file}"))
    };
    let plasmids = report("dna.fa", "two-plasmids.gb", "two-plasmids.gb");
    let first = plasmids.split("\n>>").nth(1).unwrap();
    assert!(first.contains("bla") && !first.contains("kanR"), "{plasmids}");
    assert!(report("dna.fa", "ena.fa", "ena.gff3").contains("geneA"));
    assert!(report("variant-q.fa", "variant.gb", "variant.gb").contains("C150A"));
    assert_eq!(report("dna.fa", "origin.gb", "origin.gb").matches("SP6 promoter").count(), 2);
    assert!(report("dna.fa", "label.gb", "label.gb").contains("CMV promoter"));
    let digest = "0123456789abcdef".repeat(2);
    lab.write(
        "i.tsv",
        format!("prot1\t{digest}\t120\tPfam\tPF00069\tKinase domain\t5\t90\t1e-9\tT\t01-01-2026\n"),
    );
    lab.write("i.gff3", "##gff-version 3\nprot1\tPfam\tprotein_match\t5\t90\t.\t+\t.\tName=PF00069;signature_desc=Kinase domain\n");
    assert!(
        ["i.tsv", "i.gff3"]
            .iter()
            .all(|file| report("protein.fa", "protein.fa", file).contains("Kinase domain"))
    );
    lab.says("search protein.fa protein.fa -V ena.gff3", 0, "none of its ids");
}

#[test]
fn a_modification_is_no_residue_and_diamonds_threads_are_no_silent_ktup() {
    let lab = cases();
    let line = "search modified.fa kinase.fa --method fasts -m json";
    lab.says(line, 0, "left out 1 modification");
    assert!(lab.run(line).contains("\"length\":18"));
    lab.says("search query.fa library.fa -p 3", 0, "use -T 3");
}

#[test]
fn a_saved_predicted_profile_finds_what_the_prediction_found() {
    let lab = Lab::new();
    lab.write("contig.fa", include_str!("../../../fixtures/contig.fa"));
    for library in ["library.fa", "contig.fa"] {
        let predicted =
            lab.run(&format!("search query.fa {library} --predict --save-profile p.pssm -m 8"));
        assert_eq!(lab.run(&format!("search query.fa {library} -P p.pssm -m 8")), predicted);
    }
}
