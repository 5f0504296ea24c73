//! Whom a search that found nobody would have found, but for one typo.
//!
//! Every text one typo away is looked up exactly, so the cost does not grow with the users.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::matches::Matches;
use crate::db::Db;
use crate::mirror::Facet;
use crate::model::{AppResult, Person, Sort};
use crate::paging::Paging;
use crate::sql;

const SHOWN: usize = 5;
const MOST_TERMS: usize = 3;
/// One typo turns a shorter word into too many others.
const LENGTHS: RangeInclusive<usize> = 4..=64;
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const ALSO_IN_HANDLES: &str = "0123456789._-+@";

pub async fn near(db: &Db, matches: &Matches) -> AppResult<Vec<Person>> {
    let Some(terms) = matches
        .readings
        .last()
        .filter(|terms| terms.len() <= MOST_TERMS)
    else {
        return Ok(Vec::new());
    };
    let mut people: Vec<Person> = Vec::new();
    for (place, term) in terms.iter().enumerate() {
        for correction in corrections(db, term).await? {
            let mut corrected = terms.clone();
            corrected.splice(place..=place, [correction]);
            let paging = Paging::new("", "", SHOWN as u32)?;
            let query = matches.query(db, &corrected, Sort::Newest, paging).await?;
            for user in query.page_only().await?.rows {
                if people.iter().all(|person| person.id != user.id) {
                    people.push(user.person());
                }
            }
            if people.len() >= SHOWN {
                people.truncate(SHOWN);
                return Ok(people);
            }
        }
    }
    Ok(people)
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

/// With one character left out, added, changed, or swapped with the next.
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
