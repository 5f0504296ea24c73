//! Suggestions for a search that found nobody: users who have the address under another spelling or
//! had it in the past, and users one typo away.
//!
//! Every text one typo away is looked up exactly, so the cost does not grow with the users.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use staffroom_model::{AppResult, Person, Sort};
use staffroom_platform::db::Db;
use staffroom_platform::fold::fold;
use staffroom_platform::paging::Paging;
use staffroom_platform::pasted::EmailOrId;
use staffroom_platform::sql;

use super::search::UserSearch;
use super::search_text::{Interpretation, exact_holders};
use crate::mirror::{Facet, holders};

const SHOWN: usize = 5;
const MOST_TERMS: usize = 3;
/// The lengths of the terms to correct. One typo turns a shorter word into too many others.
const LENGTHS: RangeInclusive<usize> = 4..=64;
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const ALSO_IN_HANDLES: &str = "0123456789._-+@";

pub async fn suggestions(db: &Db, matches: &UserSearch) -> AppResult<Vec<Person>> {
    let mut people = Vec::new();
    for email in matches.search_text.addresses().into_iter().take(SHOWN) {
        let mut ids = exact_holders(db, &EmailOrId::Email(email.clone())).await?;
        ids.extend(holders::of_mailbox(db, &email).await?);
        ids.extend(holders::of_former_address(db, &email).await?);
        offer(db, matches, Interpretation::among(ids), &mut people).await?;
    }
    let terms = matches.search_text.loosest_terms();
    for (place, term) in terms.iter().enumerate() {
        if terms.len() > MOST_TERMS || people.len() >= SHOWN {
            break;
        }
        for correction in corrections(db, term).await? {
            let mut corrected = terms.clone();
            corrected.splice(place..=place, [correction]);
            offer(
                db,
                matches,
                Interpretation::containing(corrected),
                &mut people,
            )
            .await?;
        }
    }
    if let [email] = &matches.search_text.addresses()[..] {
        let longer = Interpretation::containing(vec![fold(email)]);
        offer(db, matches, longer, &mut people).await?;
    }
    people.truncate(SHOWN);
    Ok(people)
}

/// Adds the users whom `interpretation` finds within the filters, while there is room.
async fn offer(
    db: &Db,
    matches: &UserSearch,
    interpretation: Interpretation,
    people: &mut Vec<Person>,
) -> AppResult<()> {
    if people.len() >= SHOWN || interpretation.ids.as_ref().is_some_and(Vec::is_empty) {
        return Ok(());
    }
    let paging = Paging::new("", "", SHOWN as u32)?;
    let query = matches
        .query(db, &interpretation, Sort::Newest, paging)
        .await?;
    for user in query.page_only().await?.rows {
        if people.iter().all(|person| person.id != user.id) {
            people.push(user.person());
        }
    }
    Ok(())
}

/// The emails, or words of names and usernames, that are one typo away.
async fn corrections(db: &Db, term: &str) -> AppResult<Vec<String>> {
    if !LENGTHS.contains(&term.chars().count()) {
        return Ok(Vec::new());
    }
    let variants = one_typo_away(term);
    let those_that = |values: &[String], exists: &'static str| {
        let select = sql!("SELECT value FROM")
            .then(db.texts_as_rows(values))
            .then(sql!("AS v WHERE"));
        db.texts(
            select
                .then(sql!(exists))
                .then(sql!("IS NOT NULL LIMIT ?", SHOWN as i64)),
        )
    };
    let (emails, words): (Vec<String>, Vec<String>) = variants
        .into_iter()
        .partition(|variant| variant.contains('@'));
    // Subqueries of one row, which no planner can turn into a scan.
    let mut found = Vec::new();
    if term.contains(['@', '.']) {
        found = those_that(
            &emails,
            "(SELECT 1 FROM users WHERE email_key = v.value LIMIT 1)",
        )
        .await?;
    }
    if !term.contains('@') {
        let facets: Vec<String> = words
            .iter()
            .map(|word| Facet::Word(word).id().to_string())
            .collect();
        let exists = "(SELECT facet FROM user_facets WHERE facet = CAST(v.value AS BIGINT) ORDER BY ordinal LIMIT 1)";
        let held = those_that(&facets, exists).await?;
        let is_held = |(word, facet): (String, &String)| held.contains(facet).then_some(word);
        found.extend(words.into_iter().zip(&facets).filter_map(is_held));
    }
    Ok(found)
}

/// Every variant of `term` with one character left out, added, changed, or swapped with the next.
fn one_typo_away(term: &str) -> BTreeSet<String> {
    let extra = if term.chars().all(char::is_alphabetic) {
        ""
    } else {
        ALSO_IN_HANDLES
    };
    let alphabet: BTreeSet<char> = [LETTERS, extra, term].concat().chars().collect();
    let mut variants = BTreeSet::new();
    for place in term
        .char_indices()
        .map(|(place, _)| place)
        .chain([term.len()])
    {
        let (before, rest) = term.split_at(place);
        let mut after = rest.chars();
        let own = after.next();
        for other in &alphabet {
            variants.insert(format!("{before}{other}{rest}"));
            variants.insert(format!("{before}{other}{}", after.as_str()));
        }
        variants.insert(format!("{before}{}", after.as_str()));
        if let (Some(own), Some(next)) = (own, after.next()) {
            variants.insert(format!("{before}{next}{own}{}", after.as_str()));
        }
    }
    variants.remove(term);
    variants
}
