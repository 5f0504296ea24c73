//! The one step through which data reaches a view. It records whom the data shows, and masks it.

use std::collections::BTreeSet;

use futures::future::BoxFuture;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use staffroom_model::text::is_user_id;
use staffroom_model::{Action, AppResult, CountedPage};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::ListRequest;
use staffroom_platform::clock::now_ms;
use staffroom_platform::sql;

use super::{ReadContext, Staff};
use crate::masking::{FREE_FORM, Mask};

impl Staff {
    /// Runs a read for a view, and returns the data once its entry is durable.
    ///
    /// The entry names each user whose id is in a field called `id` or `actor_id`, so a view that
    /// shows a user has to carry their id.
    pub async fn read<'a, T, F>(
        &'a self,
        entry: Entry,
        work: impl FnOnce(ReadContext<'a>) -> F,
    ) -> AppResult<T>
    where
        T: Serialize + DeserializeOwned,
        F: Future<Output = AppResult<T>>,
    {
        // Related accounts are other people, whom a reveal does not cover.
        let subject = entry
            .target_id
            .clone()
            .filter(|_| entry.action != Action::ListRelated);
        let show = |reading: ReadContext<'a>| async move {
            let data = work(reading.clone()).await?;
            let json = json!(data);
            match self.record_and_choose_mask(reading, subject, &json).await? {
                Some(mask) => mask.json(json),
                None => Ok(data),
            }
        };
        let result = self.context().read(entry, show).await;
        result.map_err(|error| {
            self.mask()
                .iter()
                .fold(error, |error, mask| mask.error(error))
        })
    }

    /// Boxed, so that it is compiled once for all views.
    fn record_and_choose_mask<'a>(
        &'a self,
        reading: ReadContext<'a>,
        subject: Option<String>,
        json: &'a Value,
    ) -> BoxFuture<'a, AppResult<Option<Mask>>> {
        Box::pin(async move {
            let mut ids = BTreeSet::new();
            collect_user_ids("", json, &mut ids);
            reading.record_shown(Vec::from_iter(ids)).await?;
            match subject {
                Some(id) => self.mask_for(&id).await,
                None => Ok(self.mask()),
            }
        })
    }

    /// `None` if this staff member's role sees everything.
    pub fn mask(&self) -> Option<Mask> {
        let masked_roles = &self.context().oversight().masked_roles;
        masked_roles
            .contains(&self.role())
            .then(|| Mask::new(self.config()))
    }

    /// The mask for data about one user, which is `None` too while they are revealed.
    pub async fn mask_for(&self, user_id: &str) -> AppResult<Option<Mask>> {
        let is_revealed = self.revealed_until(user_id).await?.is_some();
        Ok(self.mask().filter(|_| !is_revealed))
    }

    /// When this staff member's reveal of a user ends, if their role is masked and one is in force.
    pub(crate) async fn revealed_until(&self, user_id: &str) -> AppResult<Option<i64>> {
        if self.mask().is_none() {
            return Ok(None);
        }
        let select =
            "SELECT ends_at FROM reveals WHERE staff_id = ? AND user_id = ? AND ends_at > ?";
        let db = self.context().unaudited_db();
        let reveal = db.first(sql!(select, self.id(), user_id, now_ms())).await?;
        Ok(reveal.map(|row| row.number()).transpose()?)
    }

    /// Drops the rows that Clerk's search found only by text that is hidden from this staff member.
    /// `searched` gives the texts of a row that Clerk searches.
    pub(crate) fn visible_matches<T>(
        &self,
        request: &ListRequest,
        mut list: CountedPage<T>,
        searched: fn(&T) -> Vec<&str>,
    ) -> CountedPage<T> {
        let Some(mask) = self.mask().filter(|_| request.is_filtered_afterwards) else {
            return list;
        };
        let is_found = |own: &&str| mask.lets_find(own, &request.search);
        list.page
            .rows
            .retain(|row| searched(row).iter().any(is_found));
        // Paged only now, or a hidden match would show by the place that it takes up.
        request.page.cut(list.page.rows)
    }
}

fn collect_user_ids<'a>(name: &str, json: &'a Value, ids: &mut BTreeSet<&'a str>) {
    match json {
        Value::String(id) if matches!(name, "id" | "actor_id") && is_user_id(id) => {
            ids.insert(id);
        }
        Value::Array(items) => items
            .iter()
            .for_each(|item| collect_user_ids(name, item, ids)),
        Value::Object(fields) if !FREE_FORM.contains(&name) => {
            fields
                .iter()
                .for_each(|(name, value)| collect_user_ids(name, value, ids));
        }
        _ => {}
    }
}
