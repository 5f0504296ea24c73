//! The columns of `users` that are derived from a profile, for sorting, filtering and search.

use staffroom_model::AccountDetail;
use staffroom_model::text::clipped;
use staffroom_platform::clerk::User;
use staffroom_platform::clock::LATEST_TIME;
use staffroom_platform::db::{Sql, Value};
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::address::{canonical, spellings};
use staffroom_platform::sql;

const TIE_BITS: u32 = 20;
/// PostgreSQL limits the size of an index entry.
const SORT_KEY_CHARS: usize = 320;
/// Sorts after any real name or address.
const LAST: &str = "\u{10ffff}";

/// The columns that [`values`] fills, as a literal.
macro_rules! names {
    () => {
        "(ordinal, id, banned, locked, flagged, unverified, verified_domain,
          active_at, observed_at_us, name_key, email_key, search, profile)"
    };
}

pub const INSERT: &str = concat!("INSERT INTO users ", names!());
pub const UPDATE: &str = concat!(
    "UPDATE users SET ",
    names!(),
    " = (?,?,?,?,?,?,?,?,?,?,?,?,?)"
);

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

/// A user's row, for [`INSERT`] and [`UPDATE`].
pub fn values(user: &User, ordinal: i64, observed_at_us: i64) -> [Value; 13] {
    let texts = Texts::of(user);
    [
        ordinal.into(),
        (&user.id).into(),
        user.banned.into(),
        user.locked.into(),
        user.flagged.into(),
        user.is_unverified().into(),
        (&user.verified_domain()).into(),
        user.last_active_at.unwrap_or(0).into(),
        observed_at_us.into(),
        texts.name_key.into(),
        texts.email_key.into(),
        texts.search.into(),
        // Cannot fail, as every key is a string.
        serde_json::to_string(user).unwrap_or_default().into(),
    ]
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
