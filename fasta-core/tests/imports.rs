//! Imports run one way, as `docs/architecture.md` says.
//!
//! A file imports from another if it names one of that file's items, in a `use` or in any other
//! path. Re-exports are followed to the file that defines the item. Test code does not count, and
//! method calls are not seen.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// The folders of the core. Each may import only from those before it.
const FOLDER_ORDER: &str = "sequence scoring input library simd align method stats peptides options results \
                            plan query chunk prefilter search diagnose pairwise shard annotations report";

/// A path such as `super::band::WIDTH`, by its segments.
type Names = Vec<String>;

/// For each file, the other files that it imports from. All are relative to `src`.
type Graph = BTreeMap<PathBuf, BTreeSet<PathBuf>>;

/// What one module declares and names.
#[derive(Default)]
struct Module {
    file: PathBuf,
    /// The path behind each name that a `use` brings in.
    uses: BTreeMap<String, Names>,
    /// The modules of each `use path::*`.
    globs: Vec<Names>,
    /// The names of its own items.
    items: BTreeSet<String>,
    /// Every path that it names, except in re-exports.
    paths: Vec<Names>,
    children: Vec<syn::ItemMod>,
}

fn is_test_code(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok()).any(|list| {
        let condition = list.tokens.to_string();
        list.path.is_ident("cfg") && (condition == "test" || condition.starts_with("all (test"))
    })
}

impl Module {
    fn add_use(&mut self, mut path: Names, tree: &syn::UseTree, is_reexport: bool) {
        let (ident, alias) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(path, &step.tree, is_reexport);
            }
            syn::UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.add_use(path.clone(), tree, is_reexport));
            }
            syn::UseTree::Glob(_) => return self.globs.push(path),
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(name) => (&name.ident, Some(name.rename.to_string())),
        };
        if ident != "self" {
            path.push(ident.to_string());
        }
        self.paths.extend((!is_reexport).then(|| path.clone()));
        self.uses.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }

    /// Adds the paths in a macro's arguments, which `syn` leaves unparsed.
    fn add_paths_in(&mut self, tokens: TokenStream) {
        let mut colons = 0;
        for token in tokens {
            match &token {
                TokenTree::Ident(ident) => match self.paths.last_mut() {
                    Some(path) if colons == 2 => path.push(ident.to_string()),
                    _ => self.paths.push(vec![ident.to_string()]),
                },
                TokenTree::Group(group) => self.add_paths_in(group.stream()),
                _ => {}
            }
            let is_colon = matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
            colons = if is_colon { colons + 1 } else { 0 };
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &syn::Item) {
        let (attributes, name) = match item {
            syn::Item::Const(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Enum(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
            syn::Item::Static(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Struct(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Trait(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Type(item) => (&item.attrs, Some(&item.ident)),
            syn::Item::Impl(item) => (&item.attrs, None),
            syn::Item::Mod(item) => (&item.attrs, None),
            syn::Item::Use(item) => (&item.attrs, None),
            _ => return visit::visit_item(self, item),
        };
        if !is_test_code(attributes) {
            self.items.extend(name.map(ToString::to_string));
            visit::visit_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.children.push(item.clone());
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(Vec::new(), &item.tree, !matches!(item.vis, syn::Visibility::Inherited));
    }

    /// The `crate` or `super` of `pub(crate)` and `pub(super)` is no import.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_paths_in(call.tokens.clone());
    }
}

/// The modules of a crate, by their paths from its root.
#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn add_file(&mut self, src: &Path, name: Names, file: PathBuf) {
        let text = std::fs::read_to_string(src.join(&file)).unwrap();
        self.add_module(src, name, file, &syn::parse_file(&text).unwrap().items);
    }

    fn add_module(&mut self, src: &Path, name: Names, file: PathBuf, items: &[syn::Item]) {
        let mut module = Module { file, ..Module::default() };
        items.iter().for_each(|item| module.visit_item(item));
        for child in &module.children {
            let name = [&name[..], &[child.ident.to_string()]].concat();
            let stem: PathBuf = name.iter().collect();
            match &child.content {
                Some((_, items)) => self.add_module(src, name, module.file.clone(), items),
                None if src.join(&stem).join("mod.rs").exists() => {
                    self.add_file(src, name, stem.join("mod.rs"))
                }
                None => self.add_file(src, name, stem.with_extension("rs")),
            }
        }
        self.0.insert(name, module);
    }

    /// The file that defines the item which `path` names in the module `from`. None for a module,
    /// a local variable or another crate's item.
    fn resolve(&self, from: &[String], path: &[String], depth: usize) -> Option<&PathBuf> {
        let (first, rest) = path.split_first()?;
        // Globs can lead back to each other, and `use name;` leads to itself.
        let depth = depth.checked_sub(1)?;
        let module = &self.0[from];
        let child = [from, &path[..1]].concat();
        match first.as_str() {
            "crate" => self.resolve(&[], rest, depth),
            "self" => self.resolve(from, rest, depth),
            "super" => self.resolve(from.split_last()?.1, rest, depth),
            // A function may have its module's name, as in `pub use explain::explain`.
            _ if self.0.contains_key(&child)
                && (!rest.is_empty() || !module.uses.contains_key(first)) =>
            {
                self.resolve(&child, rest, depth)
            }
            _ if module.items.contains(first) => Some(&module.file),
            _ => match module.uses.get(first) {
                Some(used) => self.resolve(from, &[used, rest].concat(), depth),
                None => module
                    .globs
                    .iter()
                    .filter(|glob| glob[0] != *first)
                    .find_map(|glob| self.resolve(from, &[glob, path].concat(), depth)),
            },
        }
    }
}

/// The imports among the files of the crate whose root is `src/root`.
fn imports(src: &Path, root: &str) -> Graph {
    let mut modules = Crate::default();
    modules.add_file(src, Vec::new(), root.into());
    let mut graph = Graph::new();
    for (name, module) in &modules.0 {
        let files = module.paths.iter().filter_map(|path| modules.resolve(name, path, 16).cloned());
        graph
            .entry(module.file.clone())
            .or_default()
            .extend(files.filter(|file| *file != module.file));
    }
    graph
}

/// The shortest circle through each file that is on one, written as `a.rs -> b.rs -> a.rs`.
fn circles(graph: &Graph) -> BTreeSet<String> {
    let circle_through = |start: &PathBuf| {
        let mut seen = BTreeSet::new();
        let mut trails = std::collections::VecDeque::from([vec![start]]);
        while let Some(mut trail) = trails.pop_front() {
            let imported = &graph[trail[trail.len() - 1]];
            if imported.contains(start) {
                let first = (0..trail.len()).min_by_key(|&place| trail[place])?;
                trail.rotate_left(first);
                trail.push(trail[0]);
                let files: Vec<_> =
                    trail.iter().map(|file| file.to_string_lossy().replace('\\', "/")).collect();
                return Some(files.join(" -> "));
            }
            let unseen = imported.iter().filter(|&file| seen.insert(file));
            trails.extend(unseen.map(|file| [&trail[..], &[file]].concat()));
        }
        None
    };
    graph.keys().filter_map(circle_through).collect()
}

/// The imports from a folder that comes later in `order` than the importer's.
fn imports_against(order: &str, graph: &Graph) -> BTreeSet<String> {
    let rank = |file: &Path| order.split_whitespace().position(|folder| file.starts_with(folder));
    let pairs =
        graph.iter().flat_map(|(file, others)| others.iter().map(move |other| (file, other)));
    pairs
        .filter(|(file, other)| rank(file).is_some() && rank(file) < rank(other))
        .map(|(file, other)| {
            format!("{} -> {}", file.display(), other.display()).replace('\\', "/")
        })
        .collect()
}

fn workspace_imports(package: &str, root: &str) -> Graph {
    imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src"), root)
}

#[track_caller]
fn assert_none(faults: BTreeSet<String>) {
    assert!(faults.is_empty(), "\n{}", Vec::from_iter(faults).join("\n"));
}

#[test]
fn no_files_of_the_core_import_in_a_circle() {
    assert_none(circles(&workspace_imports("fasta-core", "lib.rs")));
}

#[test]
fn no_files_of_the_command_import_in_a_circle() {
    assert_none(circles(&workspace_imports("fasta-cli", "lib.rs")));
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    assert_none(imports_against(FOLDER_ORDER, &workspace_imports("fasta-core", "lib.rs")));
}

/// The imports of a small crate in which `low/a.rs` has this text.
fn made_up_imports(text_of_a: &str) -> Graph {
    let src = tempfile::tempdir().unwrap();
    for (file, text) in [
        ("lib.rs", "mod high; mod low; pub use high::B as Renamed;"),
        ("low/mod.rs", "mod a; pub use a::A;"),
        ("low/a.rs", text_of_a),
        ("high/mod.rs", "pub mod b; pub use b::B;"),
        ("high/b.rs", "use crate::low::A; pub struct B(A);"),
    ] {
        let path = src.path().join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    imports(src.path(), "lib.rs")
}

#[test]
fn a_circle_is_found_however_the_import_is_written() {
    for import in [
        "use crate::high::b::B;",
        "use crate::{Renamed as Again};",
        "use super::super::high::{self}; fn f(_: high::B) {}",
        "use crate::high::*; fn f(_: B) {}",
        "fn f() { assert!(crate::Renamed::is_fine()); }",
    ] {
        let graph = made_up_imports(&format!("pub struct A; {import}"));
        assert_eq!(
            Vec::from_iter(circles(&graph)),
            ["high/b.rs -> low/a.rs -> high/b.rs"],
            "{import}"
        );
        assert_eq!(Vec::from_iter(imports_against("low high", &graph)), ["low/a.rs -> high/b.rs"]);
    }
}

#[test]
fn facades_and_test_code_make_no_circle() {
    let graph = made_up_imports("pub struct A; #[cfg(test)] mod tests { use crate::high::B; }");
    assert_none(circles(&graph));
    assert_none(imports_against("low high", &graph));
}
