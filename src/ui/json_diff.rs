//! Compares and merges JSON objects, key by key.

use serde_json::{Map, Value};

pub type Object = Map<String, Value>;

/// A value that was added, removed or replaced. Arrays count as single values.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    pub path: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

pub fn differences(before: &Object, after: &Object) -> Vec<Difference> {
    let mut found = Vec::new();
    collect("", before, after, &mut found);
    found
}

fn collect(prefix: &str, before: &Object, after: &Object, found: &mut Vec<Difference>) {
    for key in keys_of_either(before, after) {
        let path = format!("{prefix}{key}");
        match (before.get(key), after.get(key)) {
            (old, new) if old == new => {}
            (Some(Value::Object(old)), Some(Value::Object(new))) => {
                collect(&format!("{path}."), old, new, found);
            }
            (old, new) => found.push(Difference {
                path,
                before: old.map(Value::to_string),
                after: new.map(Value::to_string),
            }),
        }
    }
}

/// Makes the edits that led from `base` to `mine` again, on `latest`.
pub fn reapply(base: &Object, mine: &Object, latest: &mut Object) {
    for key in keys_of_either(base, mine) {
        match (base.get(key), mine.get(key), latest.get_mut(key)) {
            (old, new, _) if old == new => {}
            (Some(Value::Object(old)), Some(Value::Object(new)), Some(Value::Object(theirs))) => {
                reapply(old, new, theirs);
            }
            (_, Some(new), _) => _ = latest.insert(key.clone(), new.clone()),
            (_, None, _) => _ = latest.remove(key),
        }
    }
}

fn keys_of_either<'a>(first: &'a Object, second: &'a Object) -> impl Iterator<Item = &'a String> {
    let added = second.keys().filter(|key| !first.contains_key(*key));
    first.keys().chain(added)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn object(json: &str) -> Object {
        serde_json::from_str(json).unwrap()
    }

    #[test]
    fn differences_name_nested_keys_and_tell_null_from_absent() {
        let before = object(r#"{"a": {"b": 1, "same": 0}, "gone": null}"#);
        let after = object(r#"{"a": {"b": 2, "same": 0}, "new": [1]}"#);
        let found = differences(&before, &after);
        let found: Vec<_> = found
            .iter()
            .map(|one| (&*one.path, one.before.as_deref(), one.after.as_deref()))
            .collect();
        assert_eq!(
            found,
            [
                ("a.b", Some("1"), Some("2")),
                ("gone", Some("null"), None),
                ("new", None, Some("[1]")),
            ]
        );
    }

    #[test]
    fn reapplying_keeps_what_others_changed() {
        let base = object(r#"{"limits": {"seats": 1, "disk": 1}, "old": true}"#);
        let mine = object(r#"{"limits": {"seats": 2, "disk": 1}}"#);
        let mut latest = object(r#"{"limits": {"seats": 1, "disk": 9}, "old": true, "x": 1}"#);
        reapply(&base, &mine, &mut latest);
        assert_eq!(
            latest,
            object(r#"{"limits": {"seats": 2, "disk": 9}, "x": 1}"#)
        );
    }
}
