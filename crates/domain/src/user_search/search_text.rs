//! Turns parsed search text into interpretations: the ways to look for it in the mirror.

use staffroom_model::input::MAX_SEARCH_CHARS;
use staffroom_model::{AppError, AppResult};
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db};
use staffroom_platform::fold::{fold, fold_letters, terms};
use staffroom_platform::pasted::{EmailOrId, ParsedText, Words};
use staffroom_platform::sql;

use crate::mirror::holders::{self, Claim};
use crate::mirror::{is_reindexing, search_text};

/// Text with more matches than this is not listed together with an identifier's holders.
const MOST_MERGED: usize = 200;

/// One way to run a search: for users whose text has every term, limited to `ids` if that is set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interpretation {
    pub ids: Option<Vec<String>>,
    pub terms: Vec<String>,
    /// Whether it finds people whose own address is not exactly the one given.
    pub is_guess: bool,
    /// Whether `ids` was cut short, so that more users may match.
    pub is_partial: bool,
}

impl Interpretation {
    pub fn among(ids: Vec<String>) -> Self {
        Self {
            ids: Some(ids),
            ..Self::default()
        }
    }

    pub fn containing(terms: Vec<String>) -> Self {
        Self {
            terms,
            ..Self::default()
        }
    }
}

/// Parsed search text that is readable and within the limits.
pub struct SearchText(pub ParsedText);

impl SearchText {
    pub fn read(typed: &str) -> AppResult<Self> {
        // A line of addresses may have any number of words, but no search may be too long.
        if typed.chars().count() > MAX_SEARCH_CHARS {
            terms(typed)?;
        }
        match ParsedText::of(typed) {
            ParsedText::Unreadable => Err(AppError::invalid(
                "The search has nothing to look for. Clear it, or type more.",
            )),
            ParsedText::Words(words) => terms(&words.text).map(|_| Self(ParsedText::Words(words))),
            meaning => Ok(Self(meaning)),
        }
    }

    /// The interpretations to try, in order, until one finds someone. There is at least one.
    pub async fn interpretations(&self, db: &Db) -> db::Result<Vec<Interpretation>> {
        let mut interpretations = match &self.0 {
            ParsedText::Blank => vec![Interpretation::default()],
            ParsedText::Unreadable => Vec::new(),
            ParsedText::People(people) => vec![of_people(db, people).await?],
            ParsedText::Words(words) => of_words(db, words).await?,
        };
        interpretations.dedup();
        if interpretations.is_empty() {
            interpretations.push(Interpretation::among(Vec::new()));
        }
        Ok(interpretations)
    }

    /// The whole addresses in the text, even amid other words.
    pub fn addresses(&self) -> Vec<String> {
        match &self.0 {
            ParsedText::Blank | ParsedText::Unreadable => Vec::new(),
            ParsedText::People(people) => people.iter().cloned().filter_map(email).collect(),
            ParsedText::Words(words) => words.text.split_whitespace().filter_map(address).collect(),
        }
    }

    /// The terms of the loosest interpretation, in which to look for a typo.
    pub fn loosest_terms(&self) -> Vec<String> {
        let text = match &self.0 {
            ParsedText::People(people) if people.len() == 1 => {
                people.first().map(|one| one.text().to_owned())
            }
            ParsedText::Words(words) => words.readings().pop(),
            _ => None,
        };
        text.and_then(|text| terms(&text).ok()).unwrap_or_default()
    }
}

fn email(one: EmailOrId) -> Option<String> {
    match one {
        EmailOrId::Email(email) => Some(email),
        EmailOrId::Id(_) => None,
    }
}

fn address(word: &str) -> Option<String> {
    EmailOrId::read(word).and_then(email)
}

async fn of_people(db: &Db, people: &[EmailOrId]) -> db::Result<Interpretation> {
    match people {
        [EmailOrId::Email(email)] => return of_address(db, email, Vec::new()).await,
        // An id that nobody has may be half typed, or a username.
        [EmailOrId::Id(id)] => {
            let exact = db.texts(sql!("SELECT id FROM users WHERE id = ?", id));
            return Ok(match exact.await? {
                ids if ids.is_empty() => Interpretation::containing(vec![fold(id)]),
                ids => Interpretation::among(ids),
            });
        }
        _ => {}
    }
    let mut interpretation = Interpretation::default();
    let ids = interpretation.ids.insert(Vec::new());
    for one in people {
        match one {
            EmailOrId::Id(id) => ids.extend(holders::of_id(db, id).await?),
            EmailOrId::Email(email) => {
                if let Some((claim, holders)) = holders::of_address(db, email).await? {
                    interpretation.is_guess |= claim != Claim::Own;
                    ids.extend(holders);
                }
            }
        }
    }
    Ok(interpretation)
}

/// The users who have this id or address, as their own or else on a connected account.
pub async fn exact_holders(db: &Db, one: &EmailOrId) -> db::Result<Vec<String>> {
    match one {
        EmailOrId::Id(id) => holders::of_id(db, id).await,
        EmailOrId::Email(email) => {
            let holders = holders::of_address(db, email).await?;
            let exact = holders.filter(|(claim, _)| *claim <= Claim::ConnectedAccount);
            Ok(exact.map(|(_, ids)| ids).unwrap_or_default())
        }
    }
}

/// Interprets a whole address, which finds its holder or nobody. One at a domain that nobody has
/// may be half typed, so it is searched for as text.
async fn of_address(db: &Db, email: &str, mut terms: Vec<String>) -> db::Result<Interpretation> {
    let (ids, is_guess) = match holders::of_address(db, email).await? {
        Some((claim, ids)) if claim <= Claim::Alike => (Some(ids), claim != Claim::Own),
        _ if holders::knows_domain_of(db, email).await? => {
            (Some(holders::of_external_id(db, email).await?), true)
        }
        _ => {
            terms.push(fold(email));
            (None, true)
        }
    };
    Ok(Interpretation {
        ids,
        terms,
        is_guess,
        is_partial: false,
    })
}

async fn of_words(db: &Db, words: &Words) -> db::Result<Vec<Interpretation>> {
    let mut interpretations = Vec::new();
    for text in words.readings() {
        let Some(all) = terms(&text).ok().filter(|terms| !terms.is_empty()) else {
            continue;
        };
        let mut parts = text.split_whitespace();
        let whole = parts.find_map(|word| Some((word, address(word)?)));
        if let Some((word, email)) = whole.filter(|_| !words.is_widened) {
            let others = terms(&text.replacen(word, " ", 1)).unwrap_or_default();
            interpretations.push(of_address(db, &email, others).await?);
        } else {
            interpretations.push(with_identifier(db, all).await?);
        }
    }
    // Until an upgraded database is re-indexed, some of its text is folded the earlier way.
    if let Some(earlier) = earlier_terms(&words.text)
        && is_reindexing(db).await?
    {
        let current = terms(&words.text).unwrap_or_default();
        match (
            few_containing(db, &current).await?,
            few_containing(db, &earlier).await?,
        ) {
            (Some(some), Some(others)) => {
                interpretations.insert(0, Interpretation::among([some, others].concat()))
            }
            _ => interpretations.push(Interpretation::containing(earlier)),
        }
    }
    Ok(interpretations)
}

/// The terms as a database that awaits re-indexing holds them, if that differs.
pub fn earlier_terms(text: &str) -> Option<Vec<String>> {
    let earlier = fold_letters(text);
    let terms = earlier.split_whitespace().map(str::to_owned);
    (earlier != fold(text)).then(|| terms.collect())
}

/// The ids of those whose text has every term, unless they are too many to merge with others.
async fn few_containing(db: &Db, terms: &[String]) -> db::Result<Option<Vec<String>>> {
    let source = db.search(terms.to_vec()).await?.by_index();
    let select = sql!("SELECT u.id").then(source.sql);
    let limit = sql!("LIMIT ?", MOST_MERGED as i64 + 1);
    let ids = db.texts(select.then(limit)).await?;
    Ok(Some(ids).filter(|ids| ids.len() <= MOST_MERGED))
}

/// Interprets terms as text. A single term also finds whoever has it as a whole `@username` or id
/// at a provider.
async fn with_identifier(db: &Db, terms: Vec<String>) -> db::Result<Interpretation> {
    let [term] = &terms[..] else {
        return Ok(Interpretation::containing(terms));
    };
    let identifier = term.strip_prefix(['@', '#']).unwrap_or(term);
    let mut holders = holders::of_identifier(db, identifier).await?;
    holders.retain(|user: &User| !search_text(user).contains(term));
    if holders.is_empty() {
        return Ok(Interpretation::containing(terms));
    }
    // Anyone can choose the username `example.com`, and must not hide a domain's users by it.
    let Some(mut ids) = few_containing(db, &terms).await? else {
        return Ok(Interpretation::containing(terms));
    };
    ids.extend(holders.into_iter().map(|user| user.id));
    Ok(Interpretation::among(ids))
}
