//! The source keeps its shape: imports point one way, and each layer keeps off what is not its business.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

type Name = Vec<String>;

/// Every path that a file spells out, its tests aside.
#[derive(Default)]
struct Paths(Vec<Name>);

impl Paths {
    fn add(&mut self, above: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [above, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add(&with(&path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|item| self.add(above, item)),
            UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
                self.0.push(with(ident))
            }
            UseTree::Glob(_) => self.0.push(above.into()),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.0.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        let mut inner = Self::default();
        if item.ident != "tests" {
            visit::visit_item_mod(&mut inner, item);
        }
        // Within a file, `super` is that file.
        self.0.extend(inner.0.into_iter().map(|path| path[usize::from(path[0] == "super")..].to_vec()));
    }
}

/// Each module under `path`, with the paths in its file.
fn modules(path: &Path, name: Name) -> BTreeMap<Name, Vec<Name>> {
    let mut found = BTreeMap::new();
    for path in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner = if matches!(stem, "mod" | "lib") {
            name.clone()
        } else {
            [name.clone(), vec![stem.into()]].concat()
        };
        if path.is_dir() && stem != "tests" {
            found.extend(modules(&path, inner));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let mut paths = Paths::default();
            paths.visit_file(&syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap());
            found.insert(inner, paths.0);
        }
    }
    found
}

fn modules_of(folder: &str) -> BTreeMap<Name, Vec<Name>> {
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), Vec::new())
}

/// The modules that are in a circle of imports, or lead to one. An import counts between the two files or folders
/// that lie side by side above its ends, so a circle of folders is found as well as one of files.
fn circles(modules: &BTreeMap<Name, Vec<Name>>) -> BTreeSet<String> {
    let mut imports = BTreeSet::new();
    for (from, path) in modules.iter().flat_map(|(from, paths)| paths.iter().map(move |path| (from, path))) {
        let ups = path.iter().take_while(|&word| word == "super").count();
        let mut to = if path[0] == "crate" {
            path[1..].to_vec()
        } else {
            [&from[..from.len() - ups], &path[ups..]].concat()
        };
        while !modules.contains_key(&to) {
            to.pop();
        }
        let shared = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
        // A folder's own file stands beside the files in it.
        let side = |name: &Name| {
            format!("{}/{}", name[..shared].join("/"), name.get(shared).map_or("mod", String::as_str))
        };
        imports.extend((to != *from).then(|| (side(from), side(&to))));
    }
    loop {
        let importers = BTreeSet::from_iter(imports.iter().map(|(from, _)| from.clone()));
        if imports.extract_if(.., |(_, to)| !importers.contains(to)).count() == 0 {
            return importers;
        }
    }
}

#[test]
fn imports_point_one_way() {
    for folder in ["emu/app", "emu/lab/src"] {
        assert_eq!(circles(&modules_of(folder)), BTreeSet::new(), "in {folder}");
    }
}

#[test]
fn a_circle_is_found_among_files_and_among_folders() {
    let name = |text: &str| Name::from_iter(text.split_terminator("::").map(String::from));
    let found = |last: &str| {
        let files = [("", "a::X"), ("a", "x::X"), ("a::x", "crate::b::Y"), ("a::y", "std::X"), ("b", last)];
        circles(&files.map(|(module, path)| (name(module), vec![name(path)])).into()).len()
    };
    assert_eq!([found("std::io"), found("crate::a::y::Z"), found("super::FAILED")], [0, 3, 3]);
}

/// Each module, outside those `allowed`, that spells a path with one of these words in it.
fn users_of(words: &str, folder: &str, allowed: &[&str]) -> Vec<(Name, Name)> {
    let is_allowed = |module: &Name| allowed.contains(&module.first().map_or("lib", String::as_str));
    let is_barred = |path: &Name| {
        words.split(' ').any(|word| format!("::{}::", path.join("::")).contains(&format!("::{word}::")))
    };
    let others = modules_of(folder).into_iter().filter(|(module, _)| !is_allowed(module));
    others.filter_map(|(module, paths)| Some((module, paths.into_iter().find(is_barred)?))).collect()
}

#[test]
fn only_the_top_of_the_program_knows_the_command_line() {
    assert_eq!(users_of("clap cli", "emu/app", &["lib", "cli", "help", "commands"]), []);
    assert_ne!(users_of("clap cli", "emu/app", &["lib", "cli", "help"]), []);
}

/// All of these compile for a browser, and fail only when they are called there.
#[test]
fn the_library_has_no_terminal_files_threads_or_host_clock() {
    let of_the_host =
        "std::fs std::net std::env std::process std::thread stdin stdout stderr Instant SystemTime";
    assert_eq!(users_of(of_the_host, "emu/lab/src", &[]), []);
    assert_ne!(users_of(of_the_host, "emu/app", &[]), []);
}
