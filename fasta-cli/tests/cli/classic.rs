//! `--method classic`.

use crate::{Lab, back_ends};

/// WCHYF scores 54 and MKDPN 38. A gap of three costs 16, and a join 14.
fn two_runs() -> Lab {
    let lab = Lab::new();
    lab.write("a.fa", ">a\nWCHYFMKDPN\n");
    lab.write("b.fa", ">b\nWCHYFGGGMKDPN\n");
    lab
}

#[test]
fn a_pair_is_found_only_because_two_runs_are_joined() {
    let lab = two_runs();
    let search = "search a.fa b.fa 2 --method classic --columns init1,initn,opt,score";
    assert_eq!(lab.rows(&format!("{search} --min-initn 78")), [["54", "78", "76", "76"]]);
    // A join that costs all that the second run adds leaves `initn` at `init1`.
    assert_eq!(lab.run(&format!("{search} --min-initn 78 --join-penalty 38")), "");
    assert_eq!(lab.run(&format!("{search} --min-initn 79")), "");
}

#[test]
fn the_band_has_to_be_wide_enough_for_the_gap() {
    let lab = two_runs();
    let search = "search a.fa b.fa 2 --method classic --columns opt --band-width";
    assert_eq!(lab.rows(&format!("{search} 7")), [["76"]]);
    assert_eq!(lab.rows(&format!("{search} 1")), [["54"]]);
}

#[test]
fn strong_hits_are_those_of_smith_waterman_on_every_back_end() {
    let lab = Lab::new();
    let search = "search query.fa library.fa -m 8 -E 1e-10 --method";
    let exact = lab.run(&format!("{search} sw"));
    assert!(!exact.is_empty());
    for simd in back_ends(&lab) {
        assert_eq!(lab.run(&format!("{search} classic --simd {simd}")), exact);
    }
}

#[test]
fn dna_is_searched_and_translations_are_refused() {
    let lab = Lab::new();
    lab.write("gene.fa", ">gene\nACGTTGCATGCCGATAGCTAGGCTTACGGGATCCTCTGAGTCAC\n");
    let rows = lab.rows("search gene.fa gene.fa --method classic --columns init1,score");
    assert_eq!(rows[0], ["220", "220"]);
    lab.says("search gene.fa library.fa --method classic", 2, "does not translate");
    lab.says("search query.fa library.fa --band-width 8", 2, "need the classic method");
}
