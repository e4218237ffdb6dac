//! Databases that makeblastdb wrote, as libraries.

use std::path::Path;

use crate::Lab;

/// A folder with the databases `proteins` and `genes`, their FASTA files and their queries.
fn lab() -> Lab {
    let lab = Lab::new();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures");
    let databases = fixtures.join("blast").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let texts = ["protein.fa", "proteins.fa", "gene.fa", "genes.fa"];
    for path in databases.chain(texts.map(|name| fixtures.join("released").join(name))) {
        std::fs::copy(&path, lab.path().join(path.file_name().unwrap())).unwrap();
    }
    lab
}

#[test]
fn a_database_gives_the_rows_of_its_fasta_however_it_is_named() {
    let lab = lab();
    for (query, base) in [("protein", "proteins"), ("gene", "genes"), ("protein", "genes")] {
        let rows = |library: &str| {
            lab.rows(&format!("search {query}.fa {library} --columns std,stitle,slen,sseq"))
        };
        let expected = rows(&format!("{base}.fa"));
        assert!(expected.len() >= 2);
        lab.write("list", base);
        lab.run(&format!("index {base} -o packed.fpk"));
        for library in [base, "@list", "packed.fpk", &format!("{base}\u{a0}12")] {
            assert_eq!(rows(library), expected, "{library}");
        }
    }
    assert!(lab.run("explain protein.fa proteins --id far").contains("far"));
    lab.run("compare protein.fa proteins");
}

#[test]
fn taxids_survive_shards_and_packing_says_that_it_drops_them() {
    let lab = lab();
    let columns = "--columns sacc,staxids";
    let expected = lab.rows(&format!("search protein.fa proteins {columns}"));
    assert_eq!(expected[..2], [["P00001", "9606"], ["far", "562"]]);
    lab.run("search protein.fa proteins --shard 1/2 -O 1.part");
    lab.run("search protein.fa proteins --shard 2/2 -O 2.part");
    assert_eq!(lab.rows(&format!("merge 1.part 2.part {columns}")), expected);
    assert_eq!(lab.rows(&format!("search protein.fa proteins.fa {columns}"))[0][1], "N/A");
    lab.says("index proteins -o p.fpk", 0, "p.fpk does not keep the taxonomy ids of proteins");
}

#[test]
fn no_output_replaces_a_file_of_a_database() {
    let lab = lab();
    lab.write("all.pal", "DBLIST proteins\n");
    lab.write("proteins.pdb", "");
    for file in ["all.pal", "proteins.pin", "proteins.phr", "proteins.psq", "proteins.pdb"] {
        lab.says(&format!("search protein.fa all -O {file}"), 2, "is an input");
        lab.says(&format!("index all -o {file}"), 2, "is an input");
    }
}
