//! The source imports in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::ROOT;

type Module = Vec<String>;

/// Each module's text, tests aside.
fn read_modules(folder: &Path, module: &Module, modules: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [&module[..], &[name.into()]].concat();
        match name {
            "tests" | "testing" | "lib" | "main" => {}
            _ if path.is_dir() => read_modules(&path, &child, modules),
            _ => drop(modules.insert(
                if name == "mod" { module.clone() } else { child },
                std::fs::read_to_string(&path).unwrap(),
            )),
        }
    }
}

/// The paths in the `use` lines of `module`, from the crate's root.
fn imports(module: &Module, text: &str) -> Vec<Module> {
    let statements = text.split("\nuse ").skip(1).chain(text.split("\npub use ").skip(1));
    let paths = statements.flat_map(|rest| {
        let statement = rest.split_once(';').unwrap().0;
        let (stem, leaves) = statement.split_once("::{").unwrap_or((statement, ""));
        leaves.split([',', '}']).map(move |leaf| format!("{stem}::{}", leaf.trim()))
    });
    let resolve = |path: String| {
        path.split("::").fold(module.clone(), |known, step| match step {
            "crate" => Vec::new(),
            "super" => known[..known.len() - 1].to_vec(),
            _ => [known, vec![step.into()]].concat(),
        })
    };
    paths.filter(|path| !path.ends_with("::") || !text.contains(&format!("{path}{{"))).map(resolve).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(ROOT).join("src"), &Vec::new(), &mut modules);
    let home = |path: Module| {
        (1..=path.len())
            .rev()
            .map(|length| path[..length].to_vec())
            .find(|prefix| modules.contains_key(prefix))
    };
    let needs = |(module, text): (&Module, &String)| {
        (
            module.clone(),
            imports(module, text).into_iter().filter_map(home).filter(|other| other != module).collect(),
        )
    };
    let mut left: BTreeMap<Module, BTreeSet<Module>> = modules.iter().map(needs).collect();
    assert!(left[&vec!["cli".to_owned(), "search".to_owned()]].contains(&vec!["api".to_owned()]));

    let page = std::fs::read_to_string(format!("{ROOT}/docs/internals/development.md")).unwrap();
    let rank = |module: &Module| page.find(&format!("\n| `{}/` |", module[0])).unwrap();
    for (module, needs) in &left {
        assert!(
            needs.iter().all(|other| rank(other) <= rank(module)),
            "{module:?} imports from a folder below it"
        );
    }
    while let Some(leaf) =
        left.keys().find(|&module| left[module].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&leaf.clone());
    }
    assert!(left.is_empty(), "a circle lies among {:?}", left.keys());
}
