//! One list's entries, and a preview of whom a new one would cover.

use staffroom_model::{
    Action, AppResult, Availability, ListQuery, Restriction, RestrictionList, RestrictionPreview,
    Restrictions, UserQuery,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{CallPriority, if_enabled};
use staffroom_platform::db::{self, Db};
use staffroom_platform::pasted::Pattern;
use staffroom_platform::sql;

use super::changes::may_add;
use crate::access::Staff;
use crate::mirror::holders;
use crate::mirror::{self, Facet};
use crate::policy::StaffAddresses;

/// How many users are looked at for a pattern that has no index of its own.
const MOST_CANDIDATES: i64 = 5_000;
/// The most ids that fit in a search of the user list.
const MOST_LINKED: usize = 8;

pub async fn list(
    staff: &Staff,
    list: RestrictionList,
    query: &ListQuery,
) -> AppResult<Availability<Restrictions>> {
    let entry = Entry::new(Action::ListRestrictions)
        .detail("list", list.name())
        .listing(query);
    staff
        .read(entry, |reading| async move {
            let request = staff.list_request(query)?;
            let found = reading
                .clerk()
                .await?
                .restrictions(CallPriority::Staff, list, request.zone)
                .await;
            let mut entries = match if_enabled(found)? {
                Availability::Available(entries) => entries,
                Availability::Unavailable(why) => return Ok(Availability::Unavailable(why)),
            };
            let typed = query.q.trim();
            let pattern = Pattern::read(typed);
            let preview = match &pattern {
                Ok(pattern) => Some(preview(staff, reading.db(), list, pattern, &entries).await?),
                Err(_) => None,
            };
            let sought = pattern
                .as_ref()
                .map_or(typed.to_lowercase(), Pattern::to_string);
            let mask = staff.mask();
            entries.retain(|entry| {
                let own = entry.identifier.to_lowercase();
                let visible = mask.as_ref().map_or(own.clone(), |mask| mask.text(&own));
                visible.contains(&typed.to_lowercase())
                    || own == sought
                    || Pattern::read(&own).is_ok_and(|own| own.covers(&sought))
            });
            Ok(Availability::Available(Restrictions {
                entries: request.page.cut(entries),
                preview,
                not_a_pattern: pattern
                    .err()
                    .filter(|_| !typed.is_empty())
                    .map(|error| error.message),
            }))
        })
        .await
}

async fn preview(
    staff: &Staff,
    db: &Db,
    list: RestrictionList,
    pattern: &Pattern,
    entries: &[Restriction],
) -> AppResult<RestrictionPreview> {
    let addresses = StaffAddresses::new(staff.config(), &mirror::flag_holders(db).await?);
    let (users, users_is_capped, query) = covered_users(db, pattern).await?;
    Ok(RestrictionPreview {
        identifier: pattern.to_string(),
        users,
        users_is_capped,
        users_query: query
            .filter(|_| users > 0)
            .map(|query| query.query_string()),
        blocked: may_add(staff.context(), list, pattern, entries, &addresses)
            .err()
            .map(|error| error.message),
    })
}

/// How many users a pattern covers, whether there may be more, and a query for exactly them.
async fn covered_users(db: &Db, pattern: &Pattern) -> db::Result<(u64, bool, Option<UserQuery>)> {
    let text = match pattern {
        Pattern::Domain(domain) => {
            let count = sql!(
                "SELECT COUNT(*) FROM user_facets WHERE facet = ?",
                Facet::Domain(domain).id()
            );
            let query = UserQuery {
                domain: domain.clone(),
                ..UserQuery::default()
            };
            return Ok((db.count(count).await?, false, Some(query)));
        }
        Pattern::Subdomains(parent) => vec![format!(".{parent}")],
        // A tag can stand between the two halves.
        Pattern::Address(address) => match address.rsplit_once('@') {
            Some((name, _)) => vec![address.clone(), format!("{name}+")],
            None => Vec::new(),
        },
        Pattern::Phone(text) | Pattern::Wallet(text) => vec![text.clone()],
    };
    let mut ids = Vec::new();
    let mut is_capped = false;
    for text in text {
        let mut users = holders::containing(db, &text, MOST_CANDIDATES).await?;
        is_capped |= users.len() as i64 == MOST_CANDIDATES;
        users.retain(|user| user.sign_up_identifiers().any(|own| pattern.covers(own)));
        ids.extend(users.into_iter().map(|user| user.id));
    }
    ids.sort();
    ids.dedup();
    let query = (ids.len() <= MOST_LINKED).then(|| UserQuery {
        q: ids.join(" "),
        ..UserQuery::default()
    });
    Ok((ids.len() as u64, is_capped, query))
}
