//! What the lists that are read live from Clerk have in common.

use serde::{Deserialize, Serialize};

use super::Page;

/// Something that the Clerk instance, or its plan, may lack.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Availability<T> {
    Available(T),
    /// Says what is missing, and how to get it.
    Unavailable(String),
}

impl<T> Availability<T> {
    pub fn available(&self) -> Option<&T> {
        match self {
            Self::Available(value) => Some(value),
            Self::Unavailable(_) => None,
        }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Availability<U> {
        match self {
            Self::Available(value) => Availability::Available(change(value)),
            Self::Unavailable(why) => Availability::Unavailable(why),
        }
    }
}

impl<T: Default> Default for Availability<T> {
    fn default() -> Self {
        Self::Available(T::default())
    }
}

super::query! {
    /// A live list's search and filter. Its cursors are offsets, as Clerk offers nothing else.
    ListQuery {
        q,
        /// Only some lists have one.
        status,
    }
}

/// One page of a live list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CountedPage<T> {
    pub page: Page<T>,
    /// The length of the whole list, if Clerk gave it.
    pub total: Option<u64>,
}

impl<T> CountedPage<T> {
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> CountedPage<U> {
        let Page {
            rows,
            next,
            previous,
        } = self.page;
        let rows = rows.into_iter().map(change).collect();
        CountedPage {
            page: Page {
                rows,
                next,
                previous,
            },
            total: self.total,
        }
    }
}
