//! The rules of `docs/architecture.md` that the compiler cannot check, read from the source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use staffroom_model::Action;

const SOURCES: [&str; 5] = [
    "src",
    "crates/domain/src",
    "crates/fake-clerk/src",
    "crates/model/src",
    "crates/platform/src",
];
/// The modules of the domain that are not features.
const SHARED: [&str; 16] = [
    "access",
    "app",
    "approvals",
    "audit_search",
    "auth",
    "bulk_runs",
    "compat",
    "lib",
    "masking",
    "mirror",
    "people_list",
    "policy",
    "rows",
    "startup",
    "user_search",
    "worker",
];

/// The files under a folder, by their path from the repository's root, without comments or tests.
fn files(folder: &str) -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut found = BTreeMap::new();
    for entry in std::fs::read_dir(root.join(folder)).unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
        if root.join(&path).is_dir() {
            found.extend(files(&path));
        } else if path.ends_with(".rs") && !path.ends_with("/tests.rs") {
            let text = std::fs::read_to_string(root.join(&path)).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code.lines().filter(|line| !line.trim().starts_with("//"));
            found.insert(path, lines.collect::<Vec<_>>().join("\n"));
        }
    }
    found
}

fn first_word(text: &str) -> &str {
    let mut words = text
        .trim()
        .split(|c: char| !c.is_alphanumeric() && c != '_');
    words.next().unwrap()
}

/// The top-level modules that each top-level module of a crate names.
fn imports(source: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut graph: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (path, code) in files(source) {
        let module = first_word(&path[source.len() + 1..]).to_owned();
        let mut used = BTreeSet::new();
        for rest in code.split("crate::").skip(1) {
            match rest.strip_prefix('{') {
                Some(list) => {
                    used.extend(list.split(';').next().unwrap().split(',').map(first_word))
                }
                None => drop(used.insert(first_word(rest))),
            }
        }
        used.remove(module.as_str());
        graph
            .entry(module)
            .or_default()
            .extend(used.into_iter().map(str::to_owned));
    }
    graph
}

#[test]
fn no_module_depends_on_itself_through_others() {
    for source in SOURCES {
        let mut graph = imports(source);
        assert!(graph.len() > 4, "{source}");
        loop {
            let left: BTreeSet<String> = graph.keys().cloned().collect();
            graph.retain(|_, used| !used.is_disjoint(&left));
            if graph.len() == left.len() {
                break;
            }
        }
        assert!(graph.is_empty(), "a circle in {source}: {graph:#?}");
    }
}

#[test]
fn only_the_worker_uses_a_feature() {
    let graph = imports("crates/domain/src");
    let features = graph
        .keys()
        .filter(|module| !SHARED.contains(&module.as_str()));
    assert!(features.clone().count() >= 6);
    for feature in features {
        for (module, used) in &graph {
            let may_use = ["worker", "compat"].contains(&module.as_str());
            assert!(
                may_use || !used.contains(feature),
                "{module} uses {feature}"
            );
        }
    }
}

/// Asserts that some file holds one of these texts, and that only the owners do.
fn assert_only_in(texts: &[String], owners: &[&str]) {
    let holders: Vec<String> = SOURCES
        .into_iter()
        .flat_map(files)
        .filter(|(_, code)| {
            let code = code
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .replace(" .", ".");
            texts.iter().any(|text| code.contains(text))
        })
        .map(|(path, _)| path)
        .collect();
    assert!(!holders.is_empty(), "{texts:?}");
    for path in holders {
        assert!(
            owners.iter().any(|owner| path.contains(owner)),
            "{path} has {texts:?}"
        );
    }
}

#[test]
fn a_shared_table_is_queried_only_by_its_owner() {
    let owners: [(&str, &[&str]); 4] = [
        ("open_intents", &["platform/src/audit/open_intents.rs"]),
        ("jobs", &["platform/src/jobs/"]),
        ("sponsors", &["platform/src/jobs/"]),
        // The chain, the SQL dialects, the log's search and erasure.
        (
            "audit_log",
            &[
                "platform/src/audit/",
                "platform/src/db/",
                "domain/src/audit_search/",
                "domain/src/audit_log/erase.rs",
            ],
        ),
    ];
    for (table, owners) in owners {
        let uses = ["FROM", "INTO", "JOIN", "UPDATE"].map(|word| format!("{word} {table}"));
        assert_only_in(&uses, owners);
    }
}

#[test]
fn data_reaches_a_view_only_through_the_staff_read() {
    let direct_reads = ["context.read(", "context().read("].map(str::to_owned);
    // A grant looks a user up by address, and shows nothing of what it finds.
    assert_only_in(&direct_reads, &["access/showing.rs", "team/grants.rs"]);
}

#[test]
fn every_write_is_called_by_a_page() {
    let pages: String = files("src/ui").into_values().collect();
    let writes: Vec<&str> = leptos::server_fn::axum::server_fn_paths()
        .map(|(path, _)| path.trim_start_matches("/staff/api/"))
        .filter(|name| Action::from_name(name).is_some_and(Action::is_write_limited))
        .collect();
    assert!(writes.len() > 20, "{writes:?}");
    for name in writes {
        assert!(pages.contains(&format!("api::{name}(")), "{name}");
    }
}
