//! The users that exist: the generated population, overlaid with every change since the start.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Bound;

use serde_json::Value;

use crate::sample::Population;

/// A place in `created_at` order. The id settles ties.
pub type Position = (i64, String);

pub struct Directory {
    population: Population,
    /// Generated users who were changed or deleted.
    superseded: HashSet<usize>,
    stored: BTreeMap<Position, Value>,
    /// Each changed user's sign-up time. It outlives a deletion, so that a cursor can carry on.
    created_at: HashMap<String, i64>,
}

/// A user whose full record is built only if it is needed.
#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Generated(&'a Population, usize),
    Stored(&'a Position, &'a Value),
}

impl Entry<'_> {
    pub fn record(self) -> Value {
        match self {
            Self::Generated(population, index) => population.user(index),
            Self::Stored(_, user) => user.clone(),
        }
    }

    pub fn id(self) -> String {
        match self {
            Self::Generated(population, index) => population.id(index),
            Self::Stored((_, id), _) => id.clone(),
        }
    }

    pub fn created_at(self) -> i64 {
        match self {
            Self::Generated(population, index) => population.created_at(index),
            Self::Stored((created_at, _), _) => *created_at,
        }
    }

    pub fn cmp_position(self, other: Self) -> std::cmp::Ordering {
        let by_time = self.created_at().cmp(&other.created_at());
        by_time.then_with(|| self.id().cmp(&other.id()))
    }
}

impl Directory {
    pub fn new(population: Population) -> Self {
        Self {
            population,
            superseded: HashSet::new(),
            stored: BTreeMap::new(),
            created_at: HashMap::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.population.size - self.superseded.len() + self.stored.len()
    }

    /// Those who were made, changed or deleted since the start.
    pub fn changed_ids(&self) -> impl Iterator<Item = &str> {
        self.created_at.keys().map(String::as_str)
    }

    /// Where a user is, or was before being deleted.
    pub fn position(&self, id: &str) -> Option<Position> {
        let generated = || Some(self.population.created_at(self.population.index_of(id)?));
        let created_at = self.created_at.get(id).copied().or_else(generated)?;
        Some((created_at, id.to_owned()))
    }

    pub fn get(&self, id: &str) -> Option<Entry<'_>> {
        if let Some(&created_at) = self.created_at.get(id) {
            let (position, user) = self.stored.get_key_value(&(created_at, id.to_owned()))?;
            return Some(Entry::Stored(position, user));
        }
        Some(Entry::Generated(
            &self.population,
            self.population.index_of(id)?,
        ))
    }

    pub fn put(&mut self, id: &str, user: Value) {
        let previous = self.position(id).map(|(created_at, _)| created_at);
        let created_at = user["created_at"].as_i64().or(previous).unwrap_or(0);
        self.remove(id);
        self.created_at.insert(id.to_owned(), created_at);
        self.stored.insert((created_at, id.to_owned()), user);
    }

    pub fn remove(&mut self, id: &str) {
        if let Some(position) = self.position(id) {
            self.stored.remove(&position);
            self.superseded.extend(self.population.index_of(id));
            self.created_at.insert(position.1, position.0);
        }
    }

    /// Users in `created_at` order, starting just beyond `after`. Each step takes constant time.
    pub fn walk(
        &self,
        descending: bool,
        after: Option<&Position>,
    ) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        let size = self.population.size;
        let cursor = after.cloned().map_or(Bound::Unbounded, Bound::Excluded);
        let (indexes, positions) = if descending {
            let end = after.map_or(size, |after| self.generated_while(|own| own < after));
            (0..end, (Bound::Unbounded, cursor))
        } else {
            let start = after.map_or(0, |after| self.generated_while(|own| own <= after));
            (start..size, (cursor, Bound::Unbounded))
        };
        let generated = indexes
            .filter(|index| !self.superseded.contains(index))
            .map(|index| Entry::Generated(&self.population, index));
        let stored = self
            .stored
            .range(positions)
            .map(|(position, user)| Entry::Stored(position, user));
        let mut generated = directed(generated, descending).peekable();
        let mut stored = directed(stored, descending).peekable();
        std::iter::from_fn(move || match (generated.peek(), stored.peek()) {
            (Some(left), Some(right)) if left.cmp_position(*right).is_lt() != descending => {
                generated.next()
            }
            (_, Some(_)) => stored.next(),
            (_, None) => generated.next(),
        })
    }

    /// How many generated users come before the first for whom `holds` is false.
    fn generated_while(&self, holds: impl Fn(&Position) -> bool) -> usize {
        let (mut low, mut high) = (0, self.population.size);
        while low < high {
            let middle = low.midpoint(high);
            if holds(&(
                self.population.created_at(middle),
                self.population.id(middle),
            )) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

fn directed<T>(
    mut items: impl DoubleEndedIterator<Item = T>,
    backwards: bool,
) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || {
        if backwards {
            items.next_back()
        } else {
            items.next()
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::blank_user;

    #[test]
    fn cursor_visits_everyone_once_in_both_directions() {
        let population = Population::new(40, 1, 1_800_000_000_000);
        let mut directory = Directory::new(population);
        directory.remove(&population.id(7));
        directory.put(&population.id(9), population.user(9));
        for id in ["user_0", "user_z"] {
            directory.put(id, blank_user(id, population.created_at(20)));
        }
        for descending in [false, true] {
            let mut seen: Vec<Position> = Vec::new();
            while let Some(entry) = directory.walk(descending, seen.last()).next() {
                seen.push((entry.created_at(), entry.id()));
            }
            assert_eq!((seen.len(), directory.count()), (41, 41));
            assert!(seen.is_sorted_by(|a, b| if descending { a > b } else { a < b }));
        }
    }
}
