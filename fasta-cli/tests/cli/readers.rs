//! Input files as other programs write them.

use super::Lab;

/// A lab that also has these files of `fixtures/cases`.
fn lab_with(cases: &[&str]) -> Lab {
    let lab = Lab::new();
    for name in cases {
        let path = format!("{}/../fixtures/cases/{name}", env!("CARGO_MANIFEST_DIR"));
        lab.write(name, std::fs::read(path).unwrap());
    }
    lab
}

#[test]
fn inosine_scores_as_n_in_a_query_and_in_a_subject() {
    let lab = lab_with(&["inosine-q.fa", "inosine-s.fa"]);
    lab.write("n.fa", lab.read("inosine-q.fa").replace('I', "N"));
    let best = |files: &str| {
        lab.rows(&format!("search {files} --columns qstart,qend,sstart,send,score")).remove(0)
    };
    assert_eq!(best("inosine-q.fa inosine-s.fa")[..4], ["1", "19", "101", "119"]);
    assert_eq!(best("inosine-q.fa inosine-s.fa"), best("n.fa inosine-s.fa"));
    assert_eq!(best("inosine-s.fa inosine-q.fa"), best("inosine-s.fa n.fa"));
}

#[test]
fn a_peptide_with_isoleucine_stays_a_protein() {
    let lab = lab_with(&["inosine-s.fa"]);
    for peptide in ["GAVINSTKAG", "GIGAVIKVASTGNCAIH", "GATCIN", "AIAIGIAIGIAIAIGI"] {
        lab.write("peptide.fa", format!(">p\n{peptide}\n"));
        for library in ["inosine-s.fa", "library.fa", "peptide.fa"] {
            let json = lab.run(&format!("search peptide.fa {library} -m json"));
            assert!(json.contains(r#""query_type":"protein""#), "{peptide} {library}");
        }
    }
}

#[test]
fn a_semicolon_in_a_fasta_id_does_not_make_the_record_pir() {
    let lab = lab_with(&["semicolon.fa"]);
    for id in ["R1;size=8", "P1;size=8", "F1;sample"] {
        lab.write("reads.fa", lab.read("semicolon.fa").replace("R1;size=8", id));
        let rows = lab.rows("search reads.fa reads.fa --columns qseqid,qlen,sseqid,slen");
        assert_eq!(rows[0], [id, "200", id, "200"]);
    }
}

#[test]
fn pir_titles_and_annotation_are_not_residues() {
    let lab = lab_with(&["type-xx.pir", "annotated.pir"]);
    let rows = |file: &str| lab.rows(&format!("search {file} {file} --columns qtitle,qlen"));
    assert_eq!(rows("type-xx.pir"), [["ABC1 putative kinase from mouse", "33"]]);
    assert_eq!(rows("annotated.pir"), [["CCHU cytochrome c - human", "60"]]);
}

#[test]
fn a_dot_for_a_stop_keeps_its_place_in_the_protein() {
    let lab = lab_with(&["dot-stop-q.fa", "dot-stop-s.fa"]);
    let search = "search dot-stop-q.fa dot-stop-s.fa --columns qlen,qend,send,gaps";
    assert_eq!(lab.rows(search), [["120", "120", "120", "0"]]);
    lab.says(search, 0, "dot-stop-q.fa: read '.' inside proteins as 2 stop codons");
}

#[test]
fn a_line_of_english_among_residues_is_refused_by_its_number() {
    let lab = lab_with(&["stray-line.fa"]);
    let message = "stray-line.fa, line 3, record \"a\": this line is text, not residues";
    lab.says("search stray-line.fa library.fa", 1, message);
    lab.says("search query.fa stray-line.fa", 1, message);
}

const ROWS: [(&str, &str); 4] =
    [("q", "WCH-AAMKDPN"), ("a", "WCHGEEMKD-N"), ("b", "WCH-EEMRDPN"), ("c", "FCH-EEMKDPN")];

/// The profile that a search makes of a multiple alignment.
fn profile_of(lab: &Lab, alignment: impl AsRef<[u8]>) -> String {
    lab.write("alignment", alignment);
    lab.run("search alignment query.fa --msa --save-profile saved.pssm");
    lab.read("saved.pssm")
}

fn aligned_fasta() -> String {
    ROWS.map(|(name, row)| format!(">{name}\n{row}\n")).concat()
}

fn named_rows() -> String {
    ROWS.map(|(name, row)| format!("{name}   {row}\n")).concat()
}

#[test]
fn a2m_a3m_and_pir_give_the_profile_of_the_same_alignment_in_fasta() {
    let lab = Lab::new();
    let expected = profile_of(&lab, aligned_fasta());
    let a2m = ">q\nWCH.AAMKDPN\n>a\nWCHgEEMKD-N\n>b\nWCH.EEMRDPN\n>c\nFCH.EEMKDPN\n";
    let a3m = a2m.replace('.', "");
    let with_structure = format!("#10\t1\n>ss_pred\nCCHHHHHHCC\n>ss_conf\n9988776655\n{a3m}\0");
    let pir = ROWS.map(|(name, row)| format!(">P1;{name}\na short peptide\n{row}*\n")).concat();
    for alignment in [a2m, &a3m, &with_structure, &pir] {
        assert_eq!(profile_of(&lab, alignment), expected, "{alignment}");
    }
    assert_eq!(
        profile_of(&lab, ">q\nWCHaaMKDPN\n>a\nWCHMKDggg-N\n"),
        profile_of(&lab, ">q\nWCHAAMKDPN\n>a\nWCH--MKD-N\n")
    );
}

#[test]
fn clustal_is_read_under_the_title_of_any_program() {
    let lab = Lab::new();
    let expected = profile_of(&lab, aligned_fasta());
    for title in [
        "CLUSTALW",
        "CLUSTALW (1.83) multiple sequence alignment",
        "CLUSTAL format alignment by MAFFT FFT-NS-2 (v7.505)",
        "MUSCLE (3.8) multiple sequence alignment",
        "PROBCONS version 1.12 multiple sequence alignment",
        "MSAPROBS version 0.9.7 multiple sequence alignment",
        "Kalign (2.0) alignment in ClustalW format",
    ] {
        let clustal = format!("{title}\n\n{}    :** ..*:* *\n", named_rows());
        assert_eq!(profile_of(&lab, &clustal), expected, "{title}");
        lab.write("two", clustal.repeat(2));
        lab.says("search two query.fa --msa", 1, "two, line 8: a second alignment");
    }
}

#[test]
fn a_compressed_alignment_gives_the_same_profile() {
    // A zstd frame of one uncompressed block, with the window of `zstd --long=31`.
    let text = aligned_fasta();
    let block_header = ((text.len() as u32) << 3 | 1).to_le_bytes();
    let frame = [b"\x28\xb5\x2f\xfd\x00\xa8", &block_header[..3], text.as_bytes()].concat();
    let lab = Lab::new();
    assert_eq!(profile_of(&lab, frame), profile_of(&lab, text));
}

#[test]
fn stockholm_without_its_closing_line_is_cut_short() {
    let lab = Lab::new();
    lab.write("cut.sto", format!("# STOCKHOLM 1.0\n{}", named_rows()));
    lab.says("search cut.sto query.fa --msa", 1, "cut.sto, line 5: the alignment is cut short");
}

#[test]
fn a_profile_fits_its_query_though_psiblast_wrote_x_for_o_and_kept_the_final_stop() {
    let lab = Lab::new();
    let residues = &lab.sequences("query.fa")[0];
    let with = |letter: char| {
        format!("{}*{}{letter}{}", &residues[..20], &residues[21..30], &residues[31..])
    };
    // The reader drops one of the two final stops, so the profile keeps the other.
    lab.write("as-psiblast.fa", format!(">q\n{}**\n", with('X')));
    lab.run("search as-psiblast.fa library.fa --iterations 2 --save-profile q.pssm");
    lab.write("q.fa", format!(">q\n{}*\n", with('O')));
    let best = |query: &str| {
        lab.rows(&format!("search {query} library.fa --columns sseqid,score")).remove(0)
    };
    assert_eq!(best("q.fa -P q.pssm"), best("q.pssm"));
    lab.write("other.fa", format!(">q\n{}*\n", with('W')));
    lab.says("search other.fa library.fa -P q.pssm", 1, "no profile has the residues");
}
