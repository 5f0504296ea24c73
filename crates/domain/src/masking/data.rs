//! Masks every text in a view, by way of its JSON.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use staffroom_model::text::{MASK, is_user_id};
use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::json;
use staffroom_platform::pasted::address;

use super::Mask;

/// The fields whose JSON is the customer's own, so that its names mean nothing here.
pub(crate) const FREE_FORM: [&str; 3] = ["public_metadata", "unsafe_metadata", "custom_data"];

/// The fields that hold only what Staffroom or Clerk made up. A saved view's `query` is the
/// viewer's own or has been checked.
const GENERATED: [&str; 11] = [
    "id",
    "hash",
    "request_id",
    "next",
    "previous",
    "exact",
    "image_url",
    "query",
    "download",
    "link",
    "ticket_url",
];

/// The audit details that hold what someone typed to find a person. That may be any part of an
/// address, which has no shape to go by.
const SEARCH_TERMS: [&str; 9] = [
    "q",
    "actor",
    "target",
    "seen",
    "domain",
    "meta_value",
    "asked_for",
    "after_cursor",
    "before_cursor",
];

impl Mask {
    pub fn data<T: Serialize + DeserializeOwned>(&self, data: &T) -> AppResult<T> {
        self.json(json!(data))
    }

    /// [`Self::data`] for a view that is JSON already.
    pub(crate) fn json<T: DeserializeOwned>(&self, mut json: Value) -> AppResult<T> {
        self.field("", &mut json);
        serde_json::from_value(json)
            .map_err(|_| AppError::new(ErrorCode::Forbidden, "This cannot be shown to your role."))
    }

    fn field(&self, name: &str, value: &mut Value) {
        match value {
            Value::Object(_) if FREE_FORM.contains(&name) => self.free_form(value),
            Value::Object(fields) => fields
                .iter_mut()
                .for_each(|(name, value)| self.field(name, value)),
            Value::Array(items) if name == "details" => {
                items.iter_mut().for_each(|pair| self.detail(pair))
            }
            Value::Array(items) => items.iter_mut().for_each(|item| self.field(name, item)),
            Value::String(text) if !GENERATED.contains(&name) => {
                *text = self.named_text(name, text)
            }
            _ => {}
        }
    }

    fn named_text(&self, name: &str, text: &str) -> String {
        match name {
            // A browser's version looks like an IP address.
            "user_agent" | "device" => self.emails(text),
            "given" => self.search_term(text),
            "effect" => self.text(&without_quotations(text)),
            "before" | "after" => self.json_text(text),
            _ if FREE_FORM.contains(&name) => self.json_text(text),
            _ => self.text(text),
        }
    }

    /// One of an audit entry's details: its name and its value.
    fn detail(&self, pair: &mut Value) {
        match pair.as_array_mut().map(Vec::as_mut_slice) {
            Some([Value::String(name), Value::String(text)])
                if SEARCH_TERMS.contains(&name.as_str()) =>
            {
                *text = self.search_term(text);
            }
            Some([_, Value::String(text)]) => *text = self.json_text(&without_quotations(text)),
            _ => self.free_form(pair),
        }
    }

    fn search_term(&self, text: &str) -> String {
        if is_user_id(text) || address::read(text).is_some() {
            self.text(text)
        } else {
            MASK.to_owned()
        }
    }

    /// Text that may be JSON, and then has to stay valid.
    fn json_text(&self, text: &str) -> String {
        let Ok(original @ (Value::Object(_) | Value::Array(_))) = serde_json::from_str(text) else {
            return self.text(text);
        };
        let mut masked = original.clone();
        self.free_form(&mut masked);
        if masked == original {
            text.to_owned()
        } else {
            json::indented(&masked)
        }
    }

    /// Any JSON. Its keys and numbers can be addresses and phone numbers too.
    fn free_form(&self, value: &mut Value) {
        match value {
            Value::String(text) => *text = self.text(text),
            Value::Number(number) => {
                let masked = self.text(&number.to_string());
                if masked.contains(MASK) {
                    *value = masked.into();
                }
            }
            Value::Array(items) => items.iter_mut().for_each(|item| self.free_form(item)),
            Value::Object(fields) => {
                for (name, mut value) in std::mem::take(fields) {
                    self.free_form(&mut value);
                    fields.insert(self.text(&name), value);
                }
            }
            Value::Null | Value::Bool(_) => {}
        }
    }
}

/// Hides everything from the first opening quote to the last closing one. That is how a described
/// export gives its filters, which may themselves hold quotes.
fn without_quotations(text: &str) -> String {
    let Some((before, quoted)) = text.split_once('“') else {
        return text.to_owned();
    };
    let after = quoted.rsplit_once('”').map_or("", |(_, after)| after);
    format!("{before}“{MASK}”{after}")
}
