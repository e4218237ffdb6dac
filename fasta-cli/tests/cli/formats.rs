//! Output formats, and fasta36's command line.

use crate::Lab;

const DOMAIN: &str = "MADQLTEEQIAEFKEAFSLFDKDGDGTITTKELGTVMRSLGQNP";

/// A subject with the query twice: whole at 6, and from 62 without its residues 21 to 23.
fn repeats() -> Lab {
    let lab = Lab::new();
    lab.write("q.fa", format!(">q one\n{DOMAIN}\n"));
    lab.write(
        "s.fa",
        format!(">s two\nWWWWW{DOMAIN}CCCCCCCCCCCC{}{}\n", &DOMAIN[..20], &DOMAIN[23..]),
    );
    lab
}

#[test]
fn a_repeated_domain_has_its_own_row_and_obeys_the_cut_off() {
    let lab = repeats();
    let rows = |options: &str| {
        lab.rows(&format!(
            "search q.fa s.fa {options} --columns sstart,send,cigar,length,gapopen,log10evalue"
        ))
    };
    let both = rows("");
    assert_eq!(
        [&both[0][..5], &both[1][..5]],
        [["6", "49", "44M", "44", "0"], ["62", "102", "20M3I21M", "44", "1"]]
    );
    let between = 10f64.powf(both[1][5].parse::<f64>().unwrap() - 0.5);
    assert_eq!(
        [both.len(), rows(&format!("-E {between:e}")).len(), rows("-E 10,0").len()],
        [2, 1, 1]
    );
}

#[test]
fn each_format_shows_the_second_alignment_in_its_own_convention() {
    let lab = repeats();
    for (code, expected) in [
        ("0", "(1-44:62-102)"),
        ("1", ">--"),
        ("2", "s      ....................---....."),
        ("3", ">s ..\nMADQLTEEQIAEFKEAFSLF---GDG"),
        ("8CC", "\t20M3D21M\n"),
        ("8CBl", "q\t44\ts\t102\t93.18\t44\t0\t1\t1\t44\t62\t102\t"),
        ("8CB", "\t20D-K-D-21\n"),
        ("9", "   44    1   44    1   44   62  102    1  102   0   3   0\n"),
        ("9c", "\t=20-3=21\n"),
        ("9C", "\t20M3D21M\n"),
        ("9i", " 0.932 0.932   44\n"),
        ("10", "; al_start: 62\n; al_stop: 102\n"),
        ("B", "Sbjct  62   MADQLTEEQIAEFKEAFSLF---GDGTITTKELGTVMRSLGQNP  102\n"),
        ("BB", "Identities = 41/44 (93%)"),
        ("json", "\"sstart\":62,\"send\":102"),
    ] {
        let report = lab.run(&format!("search q.fa s.fa -m {code}"));
        assert!(report.contains(expected), "-m {code}:\n{report}");
    }
}

#[test]
fn several_formats_go_to_their_own_files() {
    let lab = repeats();
    let table = lab.run("search q.fa s.fa -m 8 -m F8\u{a0}a.tsv -m Fjson\u{a0}b.json -R c.txt");
    assert_eq!(lab.read("a.tsv"), table);
    assert_eq!(lab.read("b.json"), lab.run("search q.fa s.fa -m json -R c.txt"));
    assert!(lab.read("c.txt").contains("\ns  "));
    lab.says("search q.fa s.fa -m F8\u{a0}s.fa", 2, "s.fa is an input");
    lab.says("search q.fa s.fa -O x -m F8\u{a0}x", 2, "two outputs");
    std::fs::create_dir(lab.path().join("below")).unwrap();
    lab.says("search q.fa s.fa -O x -m F8\u{a0}below/../x", 2, "two outputs");
    lab.says("explain q.fa s.fa -O x --svg below/../x", 2, "two outputs");
}

#[test]
fn no_header_breaks_a_table_a_json_line_or_the_terminal() {
    let lab = repeats();
    lab.write(
        "s.fa",
        format!(">s\u{1}a\tb \u{1b}[31m \"q\" >>> \\\n{DOMAIN}\n>s again\n{DOMAIN}\n"),
    );
    assert_eq!(
        lab.rows("search q.fa s.fa --columns sseqid,salltitles"),
        [["s", "s<>a b  [31m \"q\" >>> \\"], ["s", "s again"]]
    );
    let json: serde_json::Value =
        serde_json::from_str(&lab.run("search q.fa s.fa -m json")).unwrap();
    assert_eq!(json["hits"][1]["subject"]["index"], 1);
    assert_eq!(lab.run("search q.fa s.fa").matches(">>>").count(), 1);
}

#[test]
fn hit_counts_can_be_forced_and_close_relatives_left_out() {
    let lab = Lab::new();
    let ids =
        |options: &str| lab.rows(&format!("search query.fa library.fa --columns sseqid {options}"));
    let all = ids("-E 1000,0 --no-gate");
    assert_eq!(
        [ids("-E 1e-250 -b =70"), ids("-E 1e-250 -b=70"), ids("-E 1e-250 -b >70")],
        [&all[..70]; 3]
    );
    assert_eq!(ids("-E 1000,0 -b >2"), all);
    assert_eq!(ids("-E 1e-250 -b $").len(), 300);
    let close = ids("-E 1e-20,0").len();
    assert_eq!(ids("-E 1000,0 -F 1e-20 -b 3"), all[close..close + 3]);
}

#[test]
fn ranges_offsets_lists_and_abbreviations_name_sequences() {
    let lab = repeats();
    lab.write("list", "; both\ns.fa 0\n@inner\n");
    lab.write("inner", "q.fa\n");
    lab.write("menu", "Repeats$0Rs.fa\nAll$0+all+@list\n");
    let rows = |line: &str| {
        lab.rows(&format!("search {line} -E 1e-5,0 --columns sseqid,qstart,sstart")).concat()
    };
    assert_eq!(rows("q.fa:11-40 s.fa"), ["s", "11", "16"]);
    assert_eq!(rows("q.fa s.fa\u{a0}0 -o 101,-20"), ["s", "101", "-15"]);
    assert_eq!(rows("q.fa @list"), ["q", "1", "1", "s", "1", "6"]);
    assert_eq!(
        [rows("q.fa +all+ -l menu"), rows("q.fa R -l menu")],
        [rows("q.fa @list"), rows("q.fa s.fa")]
    );
    lab.write("inner", "@list\n");
    lab.says("search q.fa @list", 1, "names itself");
    lab.says("search q.fa:0-5 s.fa", 2, "positions count from 1");
    lab.says("search q.fa nr\u{a0}16", 2, "library format 16 is not supported");
}

#[test]
fn linked_names_have_their_program_s_habits() {
    let lab = repeats();
    lab.run("link .");
    assert_eq!(
        lab.run("./ssearch36 -q --columns std -O copy q.fa s.fa"),
        lab.run("search q.fa s.fa --method sw --columns std")
    );
    assert_eq!(lab.read("copy").lines().count(), 2);
    assert_eq!(
        [
            lab.rows("./ggsearch36 -m 8 q.fa s.fa").len(),
            lab.rows("./ggsearch36 -m 8 -M 1-999 q.fa s.fa").len()
        ],
        [0, 1]
    );
    assert_eq!(lab.rows("./lalign36 -E 1e-5 --columns qstart,sstart s.fa s.fa"), [["6", "62"]]);
    lab.says("./fasta36 -k 100 q.fa s.fa", 0, "-k changes nothing");
    for flag in ["-e", "-c", "-X"] {
        lab.says(&format!("./fasta36 {flag} x q.fa s.fa"), 2, &format!("fasta36's {flag}"));
    }
    std::fs::remove_file(lab.path().join("fasta36")).unwrap();
    lab.write("fasta36", "the original");
    lab.says("link .", 1, "already a file");
}

#[test]
fn the_manual_and_completions_know_the_options() {
    let lab = Lab::new();
    assert!(
        lab.run("man").contains("sensitive") && lab.run("completions bash").contains("--sensitive")
    );
}

#[test]
fn a_search_without_gaps_prints_no_cost_for_them() {
    let lab = Lab::new();
    let formats = ["0", "10", "BB", "json", "html"].map(|code| format!("search -b 1 -m {code}"));
    let others = ["compare", "compare -m html", "explain", "explain -m json"].map(String::from);
    for command in formats.into_iter().chain(others) {
        let report = lab.run(&format!("{command} query.fa library.fa --ungapped"));
        assert!(!report.contains("134217728"), "{command}");
    }
    assert!(
        lab.run("search query.fa library.fa --ungapped -m json").contains(r#""gap_open":null"#)
    );
}

#[test]
fn keyed_alignments_have_the_prefixes_of_fasta36s_programs() {
    let lab = Lab::new();
    lab.write("dna.fa", ">d\nATCGGTCGTTCTAACGTTGGTAAATCTACCCTGATCAACGCTCTGGCTAACAAAAAAATC\n");
    for (files, keys) in [
        ("query.fa query.fa", ["fa_opt", "sw_ident"]),
        ("query.fa query.fa --method global", ["gnw_n-w opt", "gnw_ident"]),
        ("dna.fa dna.fa", ["fa_opt", "bs_ident"]),
        ("dna.fa query.fa --within-codons", ["fy_opt", "sw_ident"]),
        ("query.fa dna.fa --within-codons", ["tfy_opt", "sw_ident"]),
    ] {
        let report = lab.run(&format!("search {files} -m 10"));
        assert!(keys.iter().all(|key| report.contains(&format!("\n; {key}: "))), "{report}");
    }
}

#[test]
fn sam_never_has_a_position_below_one() {
    let lab = Lab::new();
    let sam = lab.run("align --text AAAAAAAAAAAA CCCCCCCCCCCC -n -m sam");
    assert!(sam.ends_with("A\t4\t*\t0\t0\t*\t*\t0\t0\tAAAAAAAAAAAA\t*\n"), "{sam}");
    lab.write("dna.fa", ">d\nATCGGTCGTTCTAACGTTGGTAAATCTACCCTGATCAACGC\n");
    lab.says("search dna.fa dna.fa -o 1,-100 -m sam", 1, "below 1");
}

#[test]
fn the_json_of_align_has_all_that_shaped_it() {
    let lab = Lab::new();
    let json =
        |options: &str| lab.run(&format!("align --text HEAGAWGHEE PAWHEAE -m json {options}"));
    let textbook = json("--mode global -f 0 -g 8 --optima 1");
    for field in [r#""optima":"3""#, r#""mode":"global""#, r#""max_evalue":null"#] {
        assert!(textbook.contains(field), "{textbook}");
    }
    assert!(json("--gap-log").contains(r#""gap_open":null"#));
}

#[test]
fn an_option_that_has_no_effect_gets_a_note() {
    let lab = Lab::new();
    for option in ["-3", "-t 4", "-j 5", "--within-codons", "--inclusion 0.1"] {
        lab.says(&format!("search query.fa query.fa {option}"), 0, "has no effect");
    }
    lab.says("search query.fa library.fa --shard 1/2 -O 1.part -d 1", 0, "to fasta merge");
    lab.write("lower.fa", lab.read("library.fa").to_lowercase());
    lab.says("search query.fa lower.fa -S", 0, "lower.fa starts all in lower case");
    lab.says("align --text AB AC --edit-distance --mode local", 2, "not local");
    lab.says("explain query.fa library.fa --id Q98QI1 -M 10-20", 1, "a length that -M allows");
}
