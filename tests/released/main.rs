//! The Rust interface of release c9892df, written as a program that uses all of it.
//!
//! The compiler is the test: a path, signature, field or trait that changes or goes, or a new field
//! or variant that breaks a literal or a match, stops this from building. Mend the product, not this.
#![allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]

#[rustfmt::skip]
mod access;
#[rustfmt::skip]
mod audit;
#[rustfmt::skip]
mod model;
#[rustfmt::skip]
mod paths;
#[rustfmt::skip]
mod platform;
#[rustfmt::skip]
mod users;
#[rustfmt::skip]
mod web;

/// The names that are stored or sent, which the compiler cannot check.
#[test]
fn stored_and_sent_names_are_unchanged() {
    use staffroom::model::*;

    let released: Vec<&str> = include_str!("names.txt").lines().collect();
    let mut present = Vec::new();
    macro_rules! names_of {
        ($($set:ty),+) => {$(
            present.extend(<$set>::ALL.iter().map(|one| format!("{} {one:?} {}", stringify!($set), one.name())));
        )+};
    }
    use staffroom::jobs::Kind;
    names_of!(
        Action,
        ActiveWithin,
        BulkAction,
        ErrorCode,
        Exportable,
        Guarded,
        ItemState
    );
    names_of!(
        JoinedWithin,
        Kind,
        MetadataField,
        Outcome,
        RequestState,
        Role,
        RunState
    );
    names_of!(ServedView, Sort, Status, Theme, TimelineKind, Topic);
    let functions = leptos::server_fn::axum::server_fn_paths();
    present.extend(functions.map(|(path, method)| format!("{method} {path}")));
    assert!(released.len() > 180);
    for name in released {
        assert!(present.iter().any(|one| one == name), "{name} is gone");
    }
}
