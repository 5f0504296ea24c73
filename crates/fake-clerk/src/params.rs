//! Query and form parameters, where a key may repeat, and the lists that they filter and page.

use std::convert::Infallible;
use std::str::FromStr;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use serde_json::{Value, json};

use crate::error::ApiError;

pub struct Params(Vec<(String, String)>);

pub struct Page {
    pub limit: usize,
    pub offset: usize,
}

impl Params {
    pub fn parse(encoded: &str) -> Self {
        Self(
            form_urlencoded::parse(encoded.as_bytes())
                .into_owned()
                .collect(),
        )
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(key, value)| (key.as_str(), value.as_str()))
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs()
            .find(|(key, _)| *key == name)
            .map(|(_, value)| value)
    }

    pub fn all(&self, name: &str) -> Vec<&str> {
        self.pairs()
            .filter(|(key, _)| *key == name)
            .map(|(_, value)| value)
            .collect()
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>, ApiError> {
        let parse = |value: &str| value.parse().map_err(|_| ApiError::invalid(name));
        self.get(name).map(parse).transpose()
    }

    /// One page of `items`, as `{data, total_count}`.
    pub fn listing(&self, items: Vec<Value>) -> Result<Value, ApiError> {
        Ok(json!({"total_count": items.len(), "data": self.page()?.of(items)}))
    }

    /// The same, if `paginated=true` asks for it and `may_wrap`. Otherwise the bare page.
    pub fn listing_if_asked(&self, items: Vec<Value>, may_wrap: bool) -> Result<Value, ApiError> {
        let mut listing = self.listing(items)?;
        let is_wrapped = may_wrap && self.get("paginated") == Some("true");
        Ok(if is_wrapped {
            listing
        } else {
            listing["data"].take()
        })
    }

    /// Whether `query` is absent, is the item's id, or is part of one of these fields.
    pub fn query_finds(&self, item: &Value, fields: &[&str]) -> bool {
        self.get("query").is_none_or(|query| {
            let mut texts = fields.iter().filter_map(|field| item[field].as_str());
            item["id"] == query
                || texts.any(|text| text.to_lowercase().contains(&query.to_lowercase()))
        })
    }

    /// Whether the parameter is absent, or one of its values is `value`.
    pub fn allows(&self, name: &str, value: &str) -> bool {
        let wanted = self.all(name);
        wanted.is_empty() || wanted.contains(&value)
    }

    /// The `status` parameter, which must be one of `known`.
    pub fn status(&self, known: &[&str]) -> Result<Option<&str>, ApiError> {
        match self.get("status") {
            Some(status) if !known.contains(&status) => Err(ApiError::invalid("status")),
            status => Ok(status),
        }
    }

    pub fn page(&self) -> Result<Page, ApiError> {
        let limit = self.parsed("limit")?.unwrap_or(10);
        if !(1..=500).contains(&limit) {
            return Err(ApiError::invalid("limit"));
        }
        Ok(Page {
            limit,
            offset: self.parsed("offset")?.unwrap_or(0),
        })
    }
}

impl Page {
    pub fn of<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        items
            .into_iter()
            .skip(self.offset)
            .take(self.limit)
            .collect()
    }
}

impl<S: Sync> FromRequestParts<S> for Params {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::parse(parts.uri.query().unwrap_or_default()))
    }
}
