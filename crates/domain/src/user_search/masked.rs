//! The search of a masked role. It finds a user by what that role can see of them, or by a whole
//! address or number, so its result says nothing about a part of what is hidden.

use staffroom_model::{AppResult, Sort};
use staffroom_platform::clerk::User;
use staffroom_platform::db::Db;
use staffroom_platform::fold::{fold, terms};
use staffroom_platform::paging::Paging;
use staffroom_platform::pasted::{ParsedText, PhoneNumber};

use super::search::UserSearch;
use super::search_text::{Interpretation, exact_holders};
use crate::masking::Mask;
use crate::mirror::{holders, search_text};

/// The index also matches hidden text, so its newest matches are checked one by one, up to this many.
const MOST_CHECKED: u32 = 1_000;

pub(super) async fn interpretation(
    db: &Db,
    search: &UserSearch,
    mask: &Mask,
) -> AppResult<Interpretation> {
    let mut ids = Vec::new();
    match &search.search_text.0 {
        ParsedText::Blank => return Ok(Interpretation::default()),
        ParsedText::Unreadable => {}
        ParsedText::People(people) => {
            for one in people {
                ids.extend(exact_holders(db, one).await?);
            }
        }
        ParsedText::Words(words) => {
            for reading in words.readings() {
                let found = visible_matches(db, search, mask, &reading).await?;
                if found.ids.as_ref().is_some_and(|ids| !ids.is_empty()) {
                    return Ok(found);
                }
            }
            let identifier = words.text.trim_start_matches(['@', '#']);
            let holders = holders::of_identifier(db, identifier).await?;
            ids.extend(holders.into_iter().map(|user| user.id));
        }
    }
    Ok(Interpretation::among(ids))
}

async fn visible_matches(
    db: &Db,
    search: &UserSearch,
    mask: &Mask,
    text: &str,
) -> AppResult<Interpretation> {
    let terms = terms(text).unwrap_or_default();
    if terms.is_empty() {
        return Ok(Interpretation::among(Vec::new()));
    }
    let candidates = Interpretation::containing(terms.clone());
    let paging = Paging::new("", "", MOST_CHECKED)?;
    let page = search
        .query(db, &candidates, Sort::Newest, paging)
        .await?
        .summaries_only()
        .await?;
    let is_match = |user: &User| {
        let visible = mask.text(&search_text(user));
        terms
            .iter()
            .all(|term| visible.contains(term) || is_whole_identifier(user, term))
    };
    let ids = page.rows.into_iter().filter(is_match).map(|user| user.id);
    Ok(Interpretation {
        is_partial: page.next.is_some(),
        ..Interpretation::among(ids.collect())
    })
}

/// A number counts as whole without its country code too.
fn is_whole_identifier(user: &User, term: &str) -> bool {
    let mut phones = user
        .phones
        .iter()
        .filter_map(|own| PhoneNumber::read(&own.value));
    let mut others = user
        .emails
        .iter()
        .map(|own| &own.value)
        .chain(&user.external_id);
    phones.any(|own| own.is_in(term)) || others.any(|own| fold(own) == term)
}
