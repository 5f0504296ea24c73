//! The columns of `users` that are derived from a profile, for sorting, filtering and search.

use serde_json::json;
use staffroom_model::AccountDetail;
use staffroom_model::text::clipped;
use staffroom_platform::clerk::User;
use staffroom_platform::clock::LATEST_TIME;
use staffroom_platform::db::Sql;
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::address::{canonical, spellings};
use staffroom_platform::sql;

const TIE_BITS: u32 = 20;
/// PostgreSQL limits the size of an index entry.
const SORT_KEY_CHARS: usize = 320;
/// Sorts after any real name or address.
const LAST: &str = "\u{10ffff}";

pub const NAMES: &str = "(ordinal, id, banned, locked, flagged, unverified, verified_domain,
    active_at, observed_at_us, name_key, email_key, search, profile)";

/// The lowest ordinal of anyone who signed up at this time or later.
pub fn ordinal_at(created_at: i64) -> i64 {
    created_at.clamp(0, LATEST_TIME) << TIE_BITS
}

/// A user's ordinal: their sign-up time, with a hash in the low bits to break ties. If it is taken,
/// the next `attempt` gives another.
pub fn ordinal(user: &User, attempt: u32) -> i64 {
    let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = user.id.bytes().fold(0x811c_9dc5, mix);
    ordinal_at(user.created_at) + i64::from(hash.wrapping_add(attempt) % (1 << TIE_BITS))
}

/// The columns that hold folded text.
#[derive(PartialEq)]
pub struct Texts {
    pub name_key: String,
    pub email_key: String,
    pub search: String,
}

impl Texts {
    pub fn of(user: &User) -> Self {
        let sort_key = |text: Option<&str>| clipped(&fold(text.unwrap_or(LAST)), SORT_KEY_CHARS);
        Self {
            name_key: sort_key(user.name().as_deref()),
            email_key: sort_key(user.email()),
            search: search_text(user),
        }
    }
}

/// A user's row as SQL values, in the order of [`NAMES`].
pub fn values(user: &User, ordinal: i64, observed_at_us: i64) -> Sql {
    let texts = Texts::of(user);
    sql!(
        "(?,?,?,?,?,?,?,?,?,?,?,?,?)",
        ordinal,
        &user.id,
        user.banned,
        user.locked,
        user.flagged,
        user.is_unverified(),
        &user.verified_domain(),
        user.last_active_at.unwrap_or(0),
        observed_at_us,
        texts.name_key,
        texts.email_key,
        texts.search,
        json!(user).to_string(),
    )
}

pub fn search_text(user: &User) -> String {
    let identifiers = user
        .emails
        .iter()
        .chain(&user.phones)
        .map(|own| own.value.clone());
    let mut parts: Vec<String> = identifiers.collect();
    parts.extend(user.name().into_iter().chain(user.username.clone()));
    // East Asian names are written without a space, in either order.
    if let (Some(first), Some(last)) = (&user.first_name, &user.last_name)
        && last.chars().any(|character| character >= '\u{2e80}')
    {
        parts.push(format!("{last}{first}{last}"));
    }
    parts.extend(user.external_id.clone());
    parts.push(user.id.clone());
    // A provider's id is long and random, so part of one would match by chance. It has a facet.
    let accounts = user.connected_accounts.iter();
    let connected = accounts.filter(|one| one.detail() != Some(AccountDetail::Id));
    let respelled = user
        .emails
        .iter()
        .flat_map(|own| spellings(&canonical(&own.value)));
    for text in connected
        .filter_map(|one| one.account.clone())
        .chain(respelled)
    {
        if !parts.iter().any(|part| part.eq_ignore_ascii_case(&text)) {
            parts.push(text);
        }
    }
    // The spaces let a short term at the very end begin a trigram.
    fold(&parts.join(" ")) + "  "
}

/// The staff rule as a condition on `users u`, for lists and figures only.
pub fn staff_condition(staff_domains: &[String]) -> Sql {
    sql!("u.flagged = 1 AND u.banned = 0 AND u.locked = 0 AND u.verified_domain")
        .among(staff_domains)
}
