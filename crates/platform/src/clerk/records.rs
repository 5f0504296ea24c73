//! A page of Clerk's users that is still text, so that it can be parsed one user at a time.

use serde::Deserialize;
use serde_json::value::RawValue;
use staffroom_model::text::is_user_id;

use super::{CallPriority, Client, Result, User, field, wire};

pub struct UserRecords(Vec<Box<RawValue>>);

/// A list response wrapped in `data`. Clerk also sends lists bare.
#[derive(Deserialize)]
struct Wrapped {
    data: Vec<Box<RawValue>>,
}

impl UserRecords {
    fn split(body: &[u8]) -> Option<Self> {
        let split = |text: &str| {
            serde_json::from_str(text)
                .or_else(|_| serde_json::from_str(text).map(|list: Wrapped| list.data))
                .ok()
        };
        split(&String::from_utf8_lossy(body))
            .or_else(|| split(&wire::without_parsers_own_key(body)))
            .map(Self)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|record| record.get().len()).sum()
    }

    /// Yields each user, or the id of an unreadable record (empty if the id is unreadable too).
    pub fn parse(self) -> impl Iterator<Item = std::result::Result<User, String>> {
        self.0.into_iter().map(|record| parse(&record))
    }
}

fn parse(record: &RawValue) -> std::result::Result<User, String> {
    let record = wire::parse(record.get().as_bytes()).unwrap_or_default();
    wire::user(&record).ok_or_else(|| {
        let id = field::text(&record["id"]).filter(|id| is_user_id(id));
        id.unwrap_or_default()
    })
}

impl Client {
    /// Fetches a page of users unparsed. Returns `None` when it is longer than `max_bytes`.
    pub async fn user_records(
        &self,
        priority: CallPriority,
        query: &[(&str, String)],
        max_bytes: usize,
    ) -> Result<Option<UserRecords>> {
        self.get_within(priority, "/users", query, max_bytes, UserRecords::split)
            .await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use staffroom_model::input::PARSERS_OWN_KEY;

    #[test]
    fn a_record_reads_alike_in_a_page_and_alone() {
        let deep = format!("{}1{}", "[".repeat(500), "]".repeat(500));
        let own_key = format!(r#"{{"{PARSERS_OWN_KEY}":"bad"}}"#);
        for hostile in [&deep, r#""\ud800""#, "1e999", &own_key] {
            let alone = format!(
                r#"{{"id":"user_a","created_at":1,"unsafe_metadata":{{"x":{hostile},"y":2}}}}"#
            );
            let user = wire::user(&wire::parse(alone.as_bytes()).unwrap()).unwrap();
            let list = format!(r#"[{alone}, {{"id":"user_b"}}, 7]"#);
            for page in [format!(r#"{{"data":{list}}}"#), list] {
                let parsed: Vec<_> = UserRecords::split(page.as_bytes())
                    .unwrap()
                    .parse()
                    .collect();
                assert_eq!(
                    parsed,
                    [
                        Ok(user.clone()),
                        Err("user_b".to_owned()),
                        Err(String::new())
                    ]
                );
            }
        }
        assert!(UserRecords::split(b"<!doctype html>").is_none());
    }
}
