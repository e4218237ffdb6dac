//! `--method fasts`, `fastm` and `fastf`.

use crate::{Lab, back_ends};

const SUBJECT: &str = ">s\nGGSGGWCHYFMGGSGGSKDPNWEGGSMYHRTCGG\n";

fn placed(set: &str, method: &str) -> Vec<String> {
    let lab = Lab::new();
    lab.write("set.fa", format!(">set\n{set}\n"));
    lab.write("s.fa", SUBJECT);
    lab.rows(&format!(
        "search set.fa s.fa --method {method} --columns qseq,sstart,send,length,pident,cigar"
    ))
    .remove(0)
}

#[test]
fn peptides_in_any_order_are_all_placed_and_the_stretches_between_are_no_columns() {
    let expected = ["WCHYFM------KDPNWE---MYHRTC", "6", "32", "18", "100.00", "6M6N6M3N6M"];
    assert_eq!(placed("MYHRTC,\nWCHY*FM,\nKDP?NWE", "fasts"), expected);
}

#[test]
fn peptides_in_a_given_order_keep_it() {
    assert_eq!(placed("MYHRTC,WCHYFM,KDPNWE", "fastm")[0], "WCHYFM------KDPNWE");
}

#[test]
fn a_mixture_is_sorted_into_its_peptides() {
    assert_eq!(placed("MCPYTE,KYHNFC,WDHRWM", "fastf")[0], "WCHYFM------KDPNWE---MYHRTC");
}

#[test]
fn a_set_is_found_in_both_copies_of_a_gene_and_a_primer_pair_on_both_strands() {
    let lab = Lab::new();
    lab.write("contig.fa", include_str!("../../../fixtures/contig.fa"));
    let (protein, contig) = (&lab.sequences("query.fa")[0], &lab.sequences("contig.fa")[0]);
    lab.write("set.fa", format!(">set\n{},{}\n", &protein[100..112], &protein[10..22]));
    lab.write("pair.fa", format!(">pair\n{},{}\n", &contig[730..755], &contig[1011..1036]));
    for search in ["set.fa --method fasts", "pair.fa --method fastm"] {
        let rows = lab.rows(&format!("search {search} contig.fa -E 1e-4 --columns sstart,send"));
        assert_eq!(rows, [["731", "1036"], ["3358", "3053"]], "{search}");
    }
}

#[test]
fn results_are_the_same_on_every_back_end_and_in_shards() {
    let lab = Lab::new();
    let protein = &lab.sequences("query.fa")[0];
    lab.write(
        "set.fa",
        format!(">set\n{},{},{}\n", &protein[28..36], &protein[70..78], &protein[140..148]),
    );
    lab.write("large.fa", lab.read("library.fa").repeat(3));
    for method in ["fasts", "fastm", "fastf"] {
        let search = format!("search set.fa large.fa --method {method} -b 10");
        lab.run(&format!("{search} --shard 1/2 -O 1.part"));
        lab.run(&format!("{search} --shard 2/2 -O 2.part"));
        let merged = lab.run("merge 1.part 2.part -m json");
        assert!(merged.contains("cigar"));
        for simd in back_ends(&lab) {
            assert_eq!(lab.run(&format!("{search} -m json --simd {simd}")), merged);
        }
    }
}

#[test]
fn any_other_method_says_which_to_use() {
    let lab = Lab::new();
    lab.write("set.fa", ">set\nMYHRTC,\nWCHYFM\n");
    lab.says("search set.fa library.fa", 2, "--method fasts");
    lab.write("one.fa", ">one\nMYHRTCWCHYFM,\n");
    lab.says("search one.fa library.fa", 0, "punctuation");
    lab.write("many.fa", format!(">many\n{}\n", "MYHRTC,".repeat(9)));
    lab.says("search many.fa library.fa --method fastf", 2, "a mixture may have 8");
}
