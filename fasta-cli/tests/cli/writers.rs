//! What the reports print for awkward names and numbers, and how output files are written.

use crate::Lab;

/// A folder with the case of many kinds of id, as `q.fa` and `s.fa`.
fn with_ids() -> Lab {
    let lab = Lab::new();
    lab.write("q.fa", include_str!("../../../fixtures/cases/ids-q.fa"));
    lab.write("s.fa", include_str!("../../../fixtures/cases/ids-s.fa"));
    lab
}

/// Random bases, the same on every run.
fn bases(len: usize) -> String {
    let mut state = 1_u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        char::from(b"ACGT"[(state >> 62) as usize])
    };
    (0..len).map(|_| next()).collect()
}

#[test]
fn only_a_real_accession_loses_its_version() {
    // As BLAST+ prints them after `makeblastdb -parse_seqids`.
    let expected = "\
g2497.t1\tg2497.t1
g2497.t2\tg2497.t2
NODE_1_length_500_cov_3.25\tNODE_1_length_500_cov_3.25
evm.model.ctg1.17\tevm.model.ctg1.17
1ABC_A\t1ABC_A
spaced\tspaced
Q1\tQ1
WP_000001\tWP_000001.1
1ABC_B\t1ABC_B
db:abc.2\tdb:abc.2
NC_000913.3_prot_NP_414542.1_1\tNC_000913.3_prot_NP_414542.1_1
NC_000913.3_prot_NP_414543.1_2\tNC_000913.3_prot_NP_414543.1_2
";
    let lab = with_ids();
    assert_eq!(lab.run("search q.fa s.fa -E 1e-9 --columns sacc,saccver"), expected);
    assert_eq!(lab.run("search s.fa q.fa -E 1e-9 --columns qacc,qaccver"), expected);
}

#[test]
fn salltitles_joins_the_titles_of_a_header_also_after_packing_and_merging() {
    let lab = with_ids();
    lab.run("index s.fa -o packed");
    lab.run("search q.fa packed --shard 1/1 -O part");
    for command in ["search q.fa s.fa", "search q.fa packed", "merge part"] {
        let rows = lab.rows(&format!("{command} --columns salltitles,stitle"));
        assert_eq!(rows[6], ["tr|Q1|X_Y d", "tr|Q1|X_Y d"]);
        assert_eq!(
            rows[7],
            ["WP_000001.1 first title<>WP_000002.1 second title", "WP_000001.1 first title"]
        );
    }
}

#[test]
fn sam_keeps_legal_names_and_replaces_only_barred_characters() {
    let lab = Lab::new();
    // An id, and what the SAM specification allows of it as a read's name and as a reference's.
    for (id, read, reference) in [
        ("HLA-A*01:01", "HLA-A*01:01", "HLA-A*01:01"),
        ("otu1;size=8", "otu1;size=8", "otu1;size=8"),
        ("*a=b", "*a=b", "_a=b"),
        ("=a*b", "=a*b", "_a*b"),
        ("a@b(c),é", "a_b(c),_", "a@b_c___"),
    ] {
        lab.write("s.fa", format!(">{id}\n{}\n", bases(80)));
        let rows = lab.rows("search s.fa s.fa -E 1e-9 -m sam");
        assert_eq!(rows[1], ["@SQ", &format!("SN:{reference}"), "LN:80"]);
        assert_eq!(rows.last().unwrap()[..3], [read, "0", reference]);
    }
}

#[test]
fn identity_is_not_rounded_up_to_100_in_any_format() {
    let lab = Lab::new();
    // With one mismatch in 21,000 bases, identity is 99.995%.
    let sequence = bases(20_999);
    let (start, end) = sequence.split_at(10_000);
    lab.write("q.fa", format!(">q\n{start}A{end}\n"));
    lab.write("s.fa", format!(">s\n{start}C{end}\n"));
    let expected = [
        ("0", "99.9% identity (99.9% similar)"),
        ("8", "q\ts\t99.99\t21000\t1\t"),
        ("8XBs", "q\ts\t99.99\t99.99\t21000\t1\t"),
        ("9", "\t0.999 0.999 "),
        ("9i", " 0.999 0.999 21000"),
        ("10", "_ident: 0.999\n; bs_sim: 0.999\n"),
        ("B", "Identities = 20999/21000 (99%)"),
        ("BB", "Identities = 20999/21000 (99%)"),
        ("json", "\"pident\":99.995,"),
    ];
    let outputs = expected.map(|(code, _)| format!("-m F{code}\u{a0}{code}.out")).join(" ");
    lab.run(&format!("search q.fa s.fa -E 1e-50 {outputs}"));
    for (code, text) in expected {
        assert!(lab.read(&format!("{code}.out")).contains(text), "-m {code} lacks {text}");
    }
    assert!(lab.run("align q.fa:9001-12000 s.fa:9001-12000").contains("\n99.9% identity (99.9%"));
}

#[test]
fn coverage_is_100_only_if_the_whole_sequence_is_aligned() {
    let lab = Lab::new();
    lab.write("long.fa", format!(">long\n{}\n", bases(1000)));
    lab.write("short.fa", format!(">short\n{}\n", bases(999)));
    let columns = "-E 1e-50 --columns qcovs,qcovhsp,scovhsp,pident";
    assert_eq!(lab.run(&format!("search long.fa short.fa {columns}")), "99\t99\t100\t100.00\n");
    assert_eq!(lab.run(&format!("search short.fa long.fa {columns}")), "100\t100\t99\t100.00\n");
}

#[test]
fn a_title_or_an_id_of_70_000_bytes_is_printed_in_every_format_and_width() {
    let lab = Lab::new();
    let word = "x".repeat(70_000);
    for title in [format!("s {word}"), word] {
        lab.write("s.fa", format!(">{title}\n{}\n", bases(80)));
        assert!(lab.run("search s.fa s.fa -L").contains(&format!("\n>>{title} (80 nt)\n")));
        let codes = ["1", "2", "3", "8C", "9c", "9i", "10", "B", "BB", "json", "sam", "html"];
        let outputs = codes.map(|code| format!("-m F{code}\u{a0}{code}.out")).join(" ");
        for layout in ["", "-L", "-w 60000 -C 255", "-w 1 -C 0"] {
            lab.run(&format!("search s.fa s.fa -a -R scores {outputs} {layout}"));
            lab.run(&format!("align s.fa s.fa {outputs} {layout}"));
        }
        lab.run("explain s.fa s.fa --svg pair.svg");
        lab.run("compare s.fa s.fa");
    }
}

#[cfg(unix)]
mod files {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};
    use std::time::{Duration, Instant};

    use crate::Lab;

    /// Every way to name an output file, with the file `out`.
    const WRITERS: [&str; 10] = [
        "search query.fa query.fa -O out",
        "search query.fa query.fa -m F8\u{a0}out",
        "search query.fa query.fa -R out",
        "search query.fa query.fa --iterations 2 --save-profile out",
        "search query.fa query.fa --shard 1/1 -O out",
        "align query.fa query.fa -O out",
        "compare query.fa query.fa -O out",
        "explain query.fa query.fa -O out",
        "explain query.fa query.fa --svg out",
        "index query.fa -o out",
    ];

    fn hidden_files(lab: &Lab) -> usize {
        let names = fs::read_dir(lab.path()).unwrap().map(|entry| entry.unwrap().file_name());
        names.filter(|name| name.to_string_lossy().starts_with('.')).count()
    }

    /// A shell that runs `script`, in which `$0` is the program.
    fn shell(lab: &Lab, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_fasta")]).current_dir(lab.path());
        command.stdin(Stdio::piped());
        command
    }

    /// Starts `command`, and signals it once it has begun its output and waits for input.
    fn interrupted(lab: &Lab, mut command: Command, signal: i32) -> Child {
        let child = command.spawn().unwrap();
        let start = Instant::now();
        while hidden_files(lab) == 0 {
            assert!(start.elapsed() < Duration::from_secs(60), "{command:?} began no file");
            std::thread::sleep(Duration::from_millis(2));
        }
        assert!(shell(lab, &format!("kill -{signal} {}", child.id())).status().unwrap().success());
        child
    }

    /// Whether the programs that the tests start ignore `signal`, as they do under `nohup`.
    fn is_ignored(lab: &Lab, signal: i32) -> bool {
        shell(lab, &format!("kill -{signal} $$")).status().unwrap().success()
    }

    #[test]
    fn a_signal_kills_the_run_and_leaves_only_the_older_file() {
        let lab = Lab::new();
        lab.write("out", "older");
        let signals = [libc::SIGHUP, libc::SIGINT, libc::SIGTERM];
        for signal in signals.into_iter().filter(|&signal| !is_ignored(&lab, signal)) {
            for line in WRITERS {
                let line = line.replacen("query.fa", "-", 1);
                let mut child = interrupted(&lab, lab.command(&line), signal);
                // The input stays open, so only the signal can end the run.
                let _input = child.stdin.take();
                assert_eq!(child.wait().unwrap().signal(), Some(signal), "{line}");
                assert_eq!((hidden_files(&lab), &*lab.read("out")), (0, "older"), "{line}");
            }
        }
    }

    #[test]
    fn a_signal_that_is_ignored_as_under_nohup_does_not_end_the_run() {
        let lab = Lab::new();
        let command = shell(&lab, "trap '' HUP; exec \"$0\" search - query.fa -m 8 -O out");
        let mut child = interrupted(&lab, command, libc::SIGHUP);
        child.stdin.take().unwrap().write_all(lab.read("query.fa").as_bytes()).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(lab.read("out"), lab.run("search query.fa query.fa -m 8"));
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let lab = Lab::new();
        lab.write("out", "older");
        fs::set_permissions(lab.path().join("out"), Permissions::from_mode(0o444)).unwrap();
        for line in WRITERS {
            lab.says(line, 1, "out: cannot write: the file is read-only");
            assert_eq!((hidden_files(&lab), &*lab.read("out")), (0, "older"), "{line}");
        }
    }

    #[test]
    fn a_dangling_link_stays_and_its_target_is_written() {
        let lab = Lab::new();
        fs::create_dir(lab.path().join("results")).unwrap();
        symlink("results/latest", lab.path().join("out")).unwrap();
        symlink("hits", lab.path().join("results/latest")).unwrap();
        for line in WRITERS {
            lab.run(line);
            assert!(lab.path().join("out").is_symlink(), "{line}");
            fs::remove_file(lab.path().join("results/hits")).expect(line);
        }
        lab.says("search query.fa query.fa -O out -R results/hits", 2, "two outputs");
    }

    #[test]
    fn a_name_that_leads_to_no_file_is_an_error() {
        let lab = Lab::new();
        symlink("loop", lab.path().join("loop")).unwrap();
        symlink("missing/hits", lab.path().join("astray")).unwrap();
        for name in ["loop", "astray", "missing/", ".", "/dev/fd/987", "/dev/stdin"] {
            let line = format!("search query.fa query.fa -O {name}");
            lab.says(&line, 1, &format!("{name}: cannot write"));
        }
    }

    #[test]
    fn a_redirected_descriptor_keeps_the_lines_before_and_after() {
        let lab = Lab::new();
        symlink("/dev/stderr", lab.path().join("link")).unwrap();
        let rows = lab.run("search query.fa query.fa -m 8");
        for (name, number) in
            [("/dev/stdout", 1), ("/dev/stderr", 2), ("link", 2), ("/dev/fd/5", 5)]
        {
            for (redirection, older) in [(">", ""), (">>", "older\n")] {
                lab.write("log", "older\n");
                let script = format!(
                    "exec {number}{redirection}log; echo before >&{number}; \
                     \"$0\" search query.fa query.fa -m 8 -O {name}; echo after >&{number}"
                );
                assert!(shell(&lab, &script).status().unwrap().success());
                assert_eq!(lab.read("log"), format!("{older}before\n{rows}after\n"), "{script}");
            }
        }
    }

    #[test]
    fn a_descriptor_that_the_program_opened_itself_is_not_an_output() {
        let lab = Lab::new();
        for number in 3..=6 {
            let script = format!("\"$0\" search query.fa query.fa -O out -R /dev/fd/{number}");
            let output = shell(&lab, &format!("{script} {number}>&-")).output().unwrap();
            assert_eq!(output.status.code(), Some(1), "{script}");
        }
    }
}
