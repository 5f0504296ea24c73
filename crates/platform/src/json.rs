//! Measures and formats JSON, which parsed can take eighty times its length as text.

use serde_json::{Map, Value};

/// The size of one node of a map, which has room for eleven fields.
const MAP_NODE_BYTES: usize = 640;
const FIELDS_PER_NODE: usize = 6;
/// How many bytes indentation may add to a value, beyond tripling its length.
const FREE_INDENT_BYTES: usize = 32 * 1024;

/// Roughly how many bytes a parsed object takes.
pub fn weight(fields: &Map<String, Value>) -> usize {
    let field = |(name, value): (&String, &Value)| name.len() + weight_of(value);
    fields.len().div_ceil(FIELDS_PER_NODE) * MAP_NODE_BYTES
        + fields.iter().map(field).sum::<usize>()
}

fn weight_of(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(weight_of).sum(),
            Value::Object(fields) => weight(fields),
            _ => 0,
        }
}

/// Pretty-prints a value, unless it is so deeply nested that the result would be mostly spaces.
pub fn indented(value: &Value) -> String {
    let compact = value.to_string();
    let indented = format!("{value:#}");
    if indented.len() > compact.len() * 3 + FREE_INDENT_BYTES {
        compact
    } else {
        indented
    }
}
