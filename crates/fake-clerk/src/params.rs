//! Query and form parameters, where a key may repeat.

use std::convert::Infallible;
use std::str::FromStr;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;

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
