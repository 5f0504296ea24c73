//! Reads single records and lists from Clerk, which pages by offset.

use std::collections::HashSet;

use serde_json::Value;
use staffroom_model::input::MAX_SEARCH_CHARS;
use staffroom_model::text::is_plain_id;
use staffroom_model::{AppResult, CountedPage, ErrorCode, ListQuery, Page, refuse_if};

use super::field::text;
use super::{CallPriority, Client, Error, Result};
use crate::clock::Zone;
use crate::paging::bad_cursor;
use crate::pasted::EmailOrId;

/// The most that Clerk lists in one call.
pub(super) const PAGE: usize = 500;

/// Which page of a list is wanted. Either cursor is the offset at which its page starts.
#[derive(Clone, Copy)]
pub struct OffsetPage {
    offset: usize,
    size: usize,
}

impl OffsetPage {
    pub fn of(query: &ListQuery, size: u32) -> AppResult<Self> {
        let offset: u32 = match [&query.after, &query.before]
            .into_iter()
            .find(|one| !one.is_empty())
        {
            Some(cursor) => cursor.parse().map_err(|_| bad_cursor())?,
            None => 0,
        };
        Ok(Self {
            offset: offset as usize,
            size: size as usize,
        })
    }

    /// Cuts the page out of a whole list.
    pub fn cut<T>(self, all: Vec<T>) -> CountedPage<T> {
        let total = all.len() as u64;
        self.counted(all.into_iter().skip(self.offset).collect(), Some(total))
    }

    /// Makes the page from the rows at its offset. A row beyond its size shows that more follow.
    fn counted<T>(self, mut rows: Vec<T>, total: Option<u64>) -> CountedPage<T> {
        let end = self.offset + self.size;
        let has_more = rows.len() > self.size || total.is_some_and(|total| total > end as u64);
        rows.truncate(self.size);
        let previous = (self.offset > 0).then(|| self.offset.saturating_sub(self.size).to_string());
        CountedPage {
            page: Page {
                rows,
                next: has_more.then(|| end.to_string()),
                previous,
            },
            total,
        }
    }
}

/// A checked request for one page of a live list.
pub struct ListRequest<'a> {
    /// The search text: a pasted address without its wrapping, or else what was typed.
    pub search: String,
    pub status: Option<&'static str>,
    pub page: OffsetPage,
    /// Fetches as many matches as one call gives, for a caller that drops some and then cuts `page`.
    pub is_filtered_afterwards: bool,
    pub zone: &'a Zone,
}

impl<'a> ListRequest<'a> {
    pub fn new(query: &ListQuery, page_size: u32, zone: &'a Zone) -> AppResult<Self> {
        let too_long = format!("A search can have at most {MAX_SEARCH_CHARS} characters.");
        refuse_if(
            query.q.chars().count() > MAX_SEARCH_CHARS,
            ErrorCode::Invalid,
            &too_long,
        )?;
        let search = match EmailOrId::read(&query.q) {
            Some(one) => one.text().to_owned(),
            None => query.q.trim().to_owned(),
        };
        Ok(Self {
            search,
            status: None,
            is_filtered_afterwards: false,
            page: OffsetPage::of(query, page_size)?,
            zone,
        })
    }

    pub fn with_status(self, status: Option<&'static str>) -> Self {
        Self { status, ..self }
    }

    /// Its filters as Clerk's parameters. `search` is the name of the one for the search text.
    pub(super) fn filters(&self, search: &'static str) -> Vec<(&'static str, String)> {
        let mut query = vec![
            (search, self.search.clone()),
            ("status", self.status.unwrap_or_default().to_owned()),
        ];
        query.retain(|(_, value)| !value.is_empty());
        query
    }
}

/// The items of a list response, which Clerk sends bare or wrapped in `data`.
pub(super) fn items(body: &Value) -> Result<&Vec<Value>> {
    body.as_array()
        .or(body["data"].as_array())
        .ok_or_else(Error::unreadable)
}

/// An id as part of a path. Nothing at Clerk has an id that would not be safe there.
pub(super) fn segment(id: &str) -> Result<&str> {
    is_plain_id(id).then_some(id).ok_or(Error::NotFound)
}

impl Client {
    /// Fetches one record. Returns `None` only when there is no such record.
    pub(super) async fn find(
        &self,
        priority: CallPriority,
        path: Result<String>,
        query: &[(&str, String)],
    ) -> Result<Option<Value>> {
        match async { self.get(priority, &path?, query).await }.await {
            Ok(body) => Ok(Some(body)),
            Err(Error::NotFound) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Fetches one page of a list.
    pub(super) async fn page<T>(
        &self,
        path: &str,
        mut query: Vec<(&str, String)>,
        request: &ListRequest<'_>,
        read: fn(&Value, &Zone) -> Option<T>,
    ) -> Result<CountedPage<T>> {
        let most = OffsetPage {
            offset: 0,
            size: PAGE - 1,
        };
        let page = if request.is_filtered_afterwards {
            most
        } else {
            request.page
        };
        let OffsetPage { offset, size } = page;
        query.extend([
            ("limit", (size + 1).to_string()),
            ("offset", offset.to_string()),
        ]);
        let body = self.get(CallPriority::Staff, path, &query).await?;
        let rows = items(&body)?
            .iter()
            .filter_map(|item| read(item, request.zone));
        Ok(page.counted(rows.collect(), body["total_count"].as_u64()))
    }

    /// Reads a list page by page, dropping the repeats that occur when the list grows meanwhile.
    pub(super) async fn items_up_to(
        &self,
        priority: CallPriority,
        path: &str,
        query: &[(&str, String)],
        most: usize,
    ) -> Result<Vec<Value>> {
        let mut all = Vec::new();
        let mut ids = HashSet::new();
        let mut offset = 0;
        while offset < most {
            let limit = PAGE.min(most - offset);
            let mut query = query.to_vec();
            query.push(("limit", limit.to_string()));
            query.extend((offset > 0).then(|| ("offset", offset.to_string())));
            let body = self.get(priority, path, &query).await?;
            let page = items(&body)?;
            let known = ids.len();
            for item in page {
                if text(&item["id"]).is_none_or(|id| ids.insert(id)) {
                    all.push(item.clone());
                }
            }
            if page.len() < limit || ids.len() == known {
                break;
            }
            offset += page.len();
        }
        Ok(all)
    }
}
