//! The manual's commands run as they are printed.

use std::path::Path;
use std::process::Command;

use crate::Lab;

/// Every `sh` block of the README and the docs is run, page by page, in a folder with the fixtures.
#[cfg(unix)]
#[test]
fn every_example_in_the_manual_runs() {
    let (root, binary) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), Path::new(env!("CARGO_BIN_EXE_fasta")));
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut blocks = 0;
    for page in docs
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain([root.join("README.md")])
    {
        let (lab, text) = (Lab::new(), std::fs::read_to_string(&page).unwrap());
        std::os::unix::fs::symlink(root.join("fixtures"), lab.path().join("fixtures")).unwrap();
        let path =
            format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
        for block in text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let files_before = std::fs::read_dir(lab.path()).unwrap().count();
            let output = Command::new("bash")
                .args(["-o", "pipefail", "-ec", block])
                .env("PATH", &path)
                .current_dir(lab.path())
                .output()
                .unwrap();
            assert!(
                output.status.success(),
                "{}:\n{block}{}",
                page.display(),
                String::from_utf8_lossy(&output.stderr)
            );
            let report = String::from_utf8_lossy(&output.stdout);
            assert!(!report.contains("!! No sequences"), "it finds nothing:\n{block}");
            let files: Vec<_> =
                std::fs::read_dir(lab.path()).unwrap().map(Result::unwrap).collect();
            assert!(!report.is_empty() || files.len() > files_before, "it shows nothing:\n{block}");
            let is_empty = |file: &&std::fs::DirEntry| {
                file.metadata().unwrap().len() == 0 && file.file_name() != "none.fa"
            };
            assert_eq!(files.iter().find(is_empty).map(|file| file.path()), None, "{block}");
            blocks += 1;
        }
    }
    assert!(blocks >= 10);
}

#[test]
fn the_page_of_options_is_the_help() {
    let lab = Lab::new();
    let help = |line: &str| {
        let output = lab.command(line).env_remove("COLUMNS").output().unwrap().stdout;
        let text = String::from_utf8(output).unwrap();
        let lines: Vec<_> = text.lines().map(str::trim_end).collect();
        format!("\n```text\n{}\n```\n", lines.join("\n"))
    };
    let mut page =
        "# Options\n\nThis page is the command's own help. `just options` writes it.\n".to_owned();
    page += &help("--help");
    for command in ["search", "align", "compare", "explain", "index", "merge", "link"] {
        page += &format!("\n## fasta {command}\n{}", help(&format!("{command} --help")));
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/options.md");
    if std::env::var_os("WRITE_OPTIONS").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "run `just options`");
}
