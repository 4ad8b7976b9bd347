//! The crate's shape, checked from the paths that its sources name.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The top modules. Each may import only those on the lines above its own.
const LAYERS: [&[&str]; 6] = [
    &["error", "phrase"],
    &["device", "memory", "quantity"],
    &["packets", "series"],
    &["shaper", "trace"],
    &["slotted", "timed"],
    &["compat"],
];

type Module = Vec<String>;

/// The code of each module, without its comments and its unit tests.
fn sources() -> BTreeMap<Module, String> {
    let mut sources = BTreeMap::new();
    let mut folders = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Module::new())];
    while let Some((folder, parent)) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let own = (!matches!(name, "lib" | "mod")).then(|| name.to_owned());
            let module = parent.iter().cloned().chain(own).collect();
            if path.is_dir() {
                folders.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(path).unwrap();
                let lines = text.lines().take_while(|&line| line != "#[cfg(test)]");
                let code = lines.filter(|line| !line.trim_start().starts_with("//"));
                sources.insert(module, code.collect::<Vec<_>>().join(" "));
            }
        }
    }
    sources
}

/// Adds every path in the tree that `rest` starts with, as in `super::{a::B, c}`.
fn read_tree(rest: &mut &str, mut path: Module, found: &mut Vec<Module>) {
    *rest = rest.trim_start();
    if rest.starts_with('{') {
        while let Some(branch) = rest.strip_prefix(['{', ',']) {
            *rest = branch;
            read_tree(rest, path.clone(), found);
            *rest = rest.trim_start_matches(|letter| !matches!(letter, ',' | '}'));
        }
        *rest = &rest[1..];
        return;
    }
    let after = rest.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    match &rest[..rest.len() - after.len()] {
        "" if after.starts_with('}') => return,
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.into()),
    }
    *rest = after.trim_start_matches("::");
    if after.starts_with("::") { read_tree(rest, path, found) } else { found.push(path) }
}

/// Each module, with a module that it imports.
fn imports() -> BTreeSet<(Module, Module)> {
    let (sources, mut imports) = (sources(), BTreeSet::new());
    for (module, code) in &sources {
        let children = sources.keys().filter_map(|other| other.split_last());
        let children = children.filter(|(_, parent)| parent == module).map(|(name, _)| &**name);
        let mut paths = Vec::new();
        for root in ["crate", "super", "self"].into_iter().chain(children) {
            for (at, _) in code.match_indices(&format!("{root}::")) {
                let before = &code[..at];
                let is_inside = |last: char| last.is_alphanumeric() || "_:".contains(last);
                if !before.ends_with(is_inside) && !before.ends_with("pub(in ") {
                    read_tree(&mut &code[at..], module.clone(), &mut paths);
                }
            }
        }
        for mut path in paths {
            while !sources.contains_key(&path) {
                path.pop();
            }
            imports.extend((path != *module).then(|| (module.clone(), path)));
        }
    }
    imports
}

/// The imports that lie on a circle. A folder counts as one module to those beside it.
fn circles(imports: BTreeSet<(Module, Module)>) -> BTreeSet<[String; 2]> {
    let between_neighbours = |(from, to): (Module, Module)| {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        [from, to].map(|path| path[..path.len().min(shared + 1)].join("::"))
    };
    let mut edges: BTreeSet<_> = imports.into_iter().map(between_neighbours).collect();
    loop {
        let before = edges.clone();
        edges.retain(|[from, to]| {
            before.iter().any(|[next, _]| next == to) && before.iter().any(|[_, last]| last == from)
        });
        if edges == before {
            return edges;
        }
    }
}

fn import(from: &str, to: &str) -> (Module, Module) {
    [from, to].map(|path| path.split("::").map(String::from).collect()).into()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    assert_eq!(circles(imports()), BTreeSet::new());
}

#[test]
fn a_circle_would_be_found() {
    let mut imports = imports();
    assert!(imports.contains(&import("shaper::sheet", "shaper::notation")));
    imports.insert(import("shaper::notation", "shaper::dialects::cisco"));
    assert!(circles(imports).contains(&["shaper::dialects", "shaper::notation"].map(String::from)));
}

#[test]
fn a_layer_imports_only_those_above_it() {
    let depth = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name)).expect(name);
    for (from, to) in imports() {
        if let (Some(importer), Some(imported)) = (from.first(), to.first()) {
            let is_allowed = importer == imported || depth(imported) < depth(importer);
            assert!(is_allowed, "{from:?} imports {to:?}");
        }
    }
}

#[test]
fn only_the_compatibility_layer_names_choices() {
    let naming = sources().into_iter().filter(|(_, code)| code.contains("Choices"));
    assert_eq!(naming.map(|(module, _)| module.concat()).collect::<Vec<_>>(), ["", "compat"]);
}
