//! Imports run one way, as `docs/architecture.md` says.

use std::path::Path;

/// The text of every source file under `path`.
fn sources(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let orders =
        [("", "sequence scoring input library simd align method stats options results report")];
    for (parent, order) in orders {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(parent.trim_matches(':'));
        let modules: Vec<_> = order.split(' ').collect();
        for (place, module) in modules.iter().enumerate() {
            let text = sources(&folder.join(module));
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for line in code {
                let names = |later: &&str| line.contains(&format!("crate::{parent}{later}::"));
                assert!(!modules[place + 1..].iter().any(names), "{module}: {line}");
            }
        }
    }
}
