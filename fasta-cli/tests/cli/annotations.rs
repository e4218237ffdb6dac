//! `-V`: domains, sites and variants on alignments.

use serde_json::Value;

use crate::Lab;

/// The subject has two residues before the match, W for Y, I for V, and lacks the query's GGG.
fn planted() -> Lab {
    let lab = Lab::new();
    lab.write("q.fa", ">q\nWCHMFYKVWCGGGHWCMFWPC\n");
    lab.write("s.fa", ">s\nDDWCHMFWKIWCHWCMFWPC\n");
    lab.write(
        "s.txt",
        ">s\n1\t-\t7\tFirst one\n8\tV\tY\tallele\n10\t#\t-\tbinds\n11\t-\t20\tSecond\n",
    );
    lab.write("q.txt", ">q\n2\t*\n12\t@\n");
    lab
}

fn alignments(lab: &Lab, line: &str) -> Vec<Value> {
    let result: Value = serde_json::from_str(&lab.run(&format!("{line} -m json"))).unwrap();
    let hits = result["hits"].as_array().unwrap().iter();
    hits.flat_map(|hit| hit["alignments"].as_array().unwrap().clone()).collect()
}

#[test]
fn a_planted_pair_has_the_scores_worked_out_by_hand() {
    let lab = planted();
    lab.run("link .");
    // In BLOSUM50, WCHMF scores 15 + 13 + 10 + 7 + 8 = 53. WC and HWCMFWPC score 28 + 91, less 16
    // for the gap.
    for program in ["search", "./ssearch36"] {
        let search = format!("{program} q.fa s.fa -V <s.txt -V q<q.txt -z -1");
        let report = lab.run(&search);
        let lines = " qSite:* : 2C=4C
 Region: 1-5:3-7 : score=53; bits=NA; Id=1.000; Q=NA :  First one
 Variant: 6Y=8Y : W8Y : allele
 Site:# : 8V>10I : binds
 qSite:@ : 12G-13-
 Region: 9-21:11-20 : score=103; bits=NA; Id=1.000; Q=NA :  Second\n";
        assert!(report.contains(lines), "{report}");
        assert!(report.contains("[   ]V #["), "{report}");
        let code = "\t|*X:2C=4C|XR:1-5:3-7:s=53;b=NA;I=1.000;Q=NA;C=First_one|XV:6Y=8Y|X#:8V>10I\
                    |@X:12G-13-|XR:9-21:11-20:s=103;b=NA;I=1.000;Q=NA;C=Second\n";
        for format in ["8CC", "8XB", "9c", "9C"] {
            assert!(lab.run(&format!("{search} -m {format}")).contains(code), "{format}");
        }
        assert!(lab.run(&format!("{search} -m 9I")).contains(" First_one;W8Y;Second;\n"));
    }
    let features = &alignments(&lab, "search q.fa s.fa -V s.txt")[0]["annotations"];
    // Y with Y scores 8, and Y with W scores 2.
    assert_eq!(features[1]["score_change"], 6);
    assert_eq!(features[2]["conserved"], false);
    let bits = features[3]["bitscore"].as_f64().unwrap();
    let q_value = -10.0 * (1.0 - (-21.0 * 20.0 * (-bits).exp2()).exp()).log10();
    assert!((features[3]["qvalue"].as_f64().unwrap() - q_value).abs() < 0.01);
}

/// Checks that domains which tile one side of the first alignments have all its score.
/// They are cut inside runs of pairs, since a gap between two domains is in neither.
fn assert_tiles_add_up(lab: &Lab, search: &str, id: &str, side: &str) {
    let [start, end] = ["start", "end"].map(|key| format!("{side}{key}"));
    let plain = alignments(lab, search);
    assert!(!plain.is_empty(), "{search}");
    for (number, alignment) in plain.iter().enumerate().take(2) {
        let [from, to] = [&start, &end].map(|key| alignment[key].as_i64().unwrap());
        let cut = from.min(to) + 3;
        lab.write("tiles.txt", format!(">{id}\n1\t-\t{}\tA\n{cut}\t-\t99999\tB\n", cut - 1));
        let flag = if side == "q" { "q<tiles.txt" } else { "tiles.txt" };
        let annotated = &alignments(lab, &format!("{search} -V {flag}"))[number];
        let regions = annotated["annotations"].as_array().unwrap();
        let sum: i64 = regions.iter().map(|region| region["score"].as_i64().unwrap()).sum();
        assert_eq!((regions.len(), sum), (2, alignment["score"].as_i64().unwrap()), "{search}");
        let named = |name: &str| regions.iter().find(|region| region["name"] == name).unwrap();
        let (first, last) = if from < to { ("A", "B") } else { ("B", "A") };
        assert_eq!([&named(first)[&start], &named(last)[&end]], [from, to], "{search}");
        let [inner_end, inner_start] = if from < to { [cut - 1, cut] } else { [cut, cut - 1] };
        assert_eq!([&named(first)[&end], &named(last)[&start]], [inner_end, inner_start]);
    }
}

#[test]
fn domains_that_tile_an_alignment_add_up_on_any_strand_and_with_any_scores() {
    let lab = Lab::new();
    let contig = include_str!("../../../fixtures/contig.fa");
    lab.write("contig.fa", contig);
    let contig_id = contig[1..].split_whitespace().next().unwrap();
    let bases = &lab.sequences("contig.fa")[0];
    lab.write("gene.fa", format!(">gene\n{}{}\n", &bases[700..900], &bases[904..1200]));
    lab.write("shifted.fa", format!(">shifted\n{}{}\n", &bases[700..900], &bases[901..1200]));
    let query = "sp|Q600K7|ENGB_MYCH2";
    for (search, id, side) in [
        ("query.fa library.fa -b 2", query, "q"),
        ("query.fa library.fa -b 2 --iterations 2", query, "q"),
        ("query.fa library.fa -b 2 -s BP62 --method sw", query, "q"),
        ("query.fa contig.fa -E 1e-9", contig_id, "s"),
        ("query.fa shifted.fa -E 1e-9 -j 17", "shifted", "s"),
        ("contig.fa query.fa -E 1e-9", contig_id, "q"),
        ("gene.fa contig.fa -E 1e-9", contig_id, "s"),
        ("gene.fa contig.fa -E 1e-9 -U", "gene", "q"),
        ("gene.fa contig.fa -E 1e-30 --translate", contig_id, "s"),
    ] {
        assert_tiles_add_up(&lab, &format!("search {search}"), id, side);
    }
}

#[test]
fn a_variant_on_the_reverse_strand_is_complemented() {
    let lab = Lab::new();
    lab.write("q.fa", ">q\nACGGTCATTGCAAGCTTAGGCATCCGATAG\n");
    // The reverse complement, with A at 11 where C would match the query's G at 20.
    lab.write("s.fa", ">s\nCTATCGGATGACTAAGCTTGCAATGACCGT\n");
    lab.write("s.txt", ">s\n11\tV\tC\n");
    // The readable report turns the query, and JSON the subject.
    assert!(lab.run("search q.fa s.fa -V s.txt").contains(" Variant: 20C=11C : A11C\n"));
    let variant = &alignments(&lab, "search q.fa s.fa -V s.txt")[0]["annotations"][0];
    assert_eq!([&variant["sresidue"], &variant["substitution"]], ["G", "A11C"]);
    assert_eq!(variant["score_change"], 5 + 4);
}

#[test]
fn merged_parts_are_annotated_as_the_whole_search_is() {
    let lab = Lab::new();
    lab.write("q.txt", ">Q600K7\n20\t-\t90\tG\n");
    lab.run("search query.fa library.fa --shard 1/1 -O 1.part");
    let whole = lab.run("search query.fa library.fa -m 8XC -V q<q.txt");
    assert!(whole.contains("|RX:20-90:"));
    assert_eq!(lab.run("merge 1.part -m 8XC -V q<q.txt"), whole);
    lab.run("search query.fa library.fa --iterations 2 --save-profile p.pssm");
    lab.run("search query.fa library.fa -P p.pssm --shard 1/1 -O 2.part");
    lab.says("merge 2.part -V q<q.txt", 2, "do not keep a profile");
}

#[test]
fn a_flat_file_annotates_itself() {
    let lab = planted();
    let record = "ID   S_TEST  Reviewed;  20 AA.\nAC   P12345;\nFT   DOMAIN          3..7\n\
                  FT                   /note=\"Own\"\nSQ   SEQUENCE\n     DDWCHMFWKI WCHWCMFWPC\n//\n";
    lab.write("s.dat", record);
    assert!(lab.run("search q.fa s.dat -V s.dat").contains("Region: 1-5:3-7 : score=53;"));
}

#[test]
#[cfg(unix)]
fn a_script_gets_ids_in_a_file_and_its_failure_is_an_error() {
    let lab = planted();
    let id = "$(touch${IFS}run);`touch${IFS}run`'\"";
    lab.write("s.fa", format!(">{id}\nDDWCHMFWKIWCHWCMFWPC\n"));
    lab.write("a.sh", "cat \"$1\" >> ids; cut -f1 \"$1\" | sed 's/^/>/'; echo '3 - 7 a|b;<i>\tc'");
    let rows = lab.rows("search q.fa s.fa -m 8XC -V !sh+a.sh -V q!sh\u{a0}a.sh");
    assert_eq!(lab.read("ids"), format!("q\t21\n{id}\t20\n"));
    assert!(!lab.path().join("run").exists());
    assert_eq!((rows[0].len(), rows[0][13].matches(";C=a_b_<i>_c").count()), (14, 2));
    lab.write("b.sh", "echo no database >&2; exit 3");
    lab.says(
        "search q.fa s.fa -V !sh+b.sh",
        1,
        "no database\nerror: sh b.sh: the annotation script failed",
    );
    lab.says("search q.fa s.fa -V !./missing", 1, "was not found");
    lab.says("search q.fa s.fa -V !echo", 1, "the output of echo, line 1");
}

#[test]
fn what_cannot_be_done_is_said() {
    let lab = planted();
    lab.write("bad.txt", ">s\n1\t-\tten\n");
    lab.says("search q.fa s.fa -V bad.txt", 1, "bad.txt, line 2, record \"s\": \"ten\" is not");
    lab.write("empty.txt", "");
    lab.says("search q.fa s.fa -V empty.txt", 1, "empty.txt: the annotation file is empty");
    lab.run("search q.fa s.fa -V !true");
    lab.says("search q.fa s.fa -V none.txt", 1, "none.txt: cannot read");
    lab.says("search q.fa s.fa -V *#@", 2, "marks inside the query");
    lab.says("search q.fa s.fa -V s.txt -O s.txt", 2, "would be overwritten");
    lab.says("search q.fa s.fa -V s.txt -m 8", 0, "no place for annotations");
}
