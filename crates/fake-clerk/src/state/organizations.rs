//! The organizations that exist: the samples, overlaid with every change since the start.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use crate::directory::Directory;
use crate::sample::Population;

/// One user's place in an organization.
#[derive(Clone)]
pub struct Member {
    pub user_id: String,
    pub role: String,
    pub joined_at: i64,
}

pub struct Organizations {
    population: Population,
    /// Oldest first.
    pub all: Vec<Value>,
    /// Oldest first.
    pub invitations: Vec<Value>,
    pub domains: Vec<Value>,
    /// By organization and user id. `None` is someone who has left.
    changed: HashMap<(String, String), Option<Member>>,
    /// How many generated members each large organization has, once that has been asked.
    generated_counts: HashMap<usize, usize>,
}

impl Organizations {
    pub fn new(population: Population) -> Self {
        let mut organizations = Self {
            population,
            all: population.organizations(),
            invitations: population.organization_invitations(),
            domains: population.organization_domains(),
            changed: HashMap::new(),
            generated_counts: HashMap::new(),
        };
        for (id, index, role) in population.small_teams() {
            organizations.put_member(id, Self::generated(&population, index, role));
        }
        organizations
    }

    fn generated(population: &Population, index: usize, role: &str) -> Member {
        Member {
            user_id: population.id(index),
            role: role.to_owned(),
            joined_at: population.created_at(index),
        }
    }

    pub fn member(&self, id: &str, user_id: &str) -> Option<Member> {
        if let Some(changed) = self.changed.get(&(id.to_owned(), user_id.to_owned())) {
            return changed.clone();
        }
        self.generated_member(id, user_id)
    }

    fn generated_member(&self, id: &str, user_id: &str) -> Option<Member> {
        let index = self.population.index_of(user_id)?;
        let role = self
            .population
            .role_in(Population::large_organization(id)?, index)?;
        Some(Self::generated(&self.population, index, role))
    }

    /// Newest first. A large sample organization takes a walk over the whole population.
    pub fn members(&self, id: &str, users: &Directory) -> Vec<Member> {
        let population = &self.population;
        let generated = Population::large_organization(id)
            .into_iter()
            .flat_map(|number| {
                (0..population.size).filter_map(move |index| {
                    Some(Self::generated(
                        population,
                        index,
                        population.role_in(number, index)?,
                    ))
                })
            });
        let is_unchanged = |one: &Member| {
            !self
                .changed
                .contains_key(&(id.to_owned(), one.user_id.clone()))
        };
        let changed = self.changed.iter().filter(|((own, _), _)| own == id);
        let mut members: Vec<Member> = generated
            .filter(is_unchanged)
            .chain(changed.filter_map(|(_, member)| member.clone()))
            .filter(|member| users.get(&member.user_id).is_some())
            .collect();
        members.sort_by(|a, b| (b.joined_at, &b.user_id).cmp(&(a.joined_at, &a.user_id)));
        members
    }

    /// The length of [`Self::members`]. Only the first call walks the population, so that a page
    /// which shows counts can be timed.
    pub fn member_count(&mut self, id: &str, users: &Directory) -> usize {
        let population = self.population;
        let generated = Population::large_organization(id).map_or(0, |number| {
            let roles = (0..population.size).filter_map(|index| population.role_in(number, index));
            let count = self.generated_counts.entry(number);
            *count.or_insert_with(|| roles.count())
        });
        let changed = self.changed.keys().map(|(_, user_id)| user_id.as_str());
        let changed: HashSet<&str> = changed.chain(users.changed_ids()).collect();
        changed.into_iter().fold(generated, |count, user_id| {
            let was_in = self.generated_member(id, user_id).is_some();
            let is_in = self.member(id, user_id).is_some() && users.get(user_id).is_some();
            count + usize::from(is_in) - usize::from(was_in)
        })
    }

    pub fn put_member(&mut self, id: &str, member: Member) {
        self.changed
            .insert((id.to_owned(), member.user_id.clone()), Some(member));
    }

    pub fn remove_member(&mut self, id: &str, user_id: &str) {
        self.changed
            .insert((id.to_owned(), user_id.to_owned()), None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_follows_the_members_through_changes() {
        let population = Population::new(200, 1, 1_800_000_000_000);
        let (mut all, mut users) = (Organizations::new(population), Directory::new(population));
        let ids: Vec<String> = (all.all.iter())
            .map(|one| one["id"].as_str().unwrap().to_owned())
            .collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (id, index) = (&ids[rng.usize(..ids.len())], rng.usize(..population.size));
            let user_id = population.id(index);
            match rng.u8(..4) {
                0 => users.remove(&user_id),
                1 => users.put(&user_id, population.user(index)),
                2 => all.remove_member(id, &user_id),
                _ => all.put_member(
                    id,
                    Organizations::generated(&population, index, "org:member"),
                ),
            }
            assert_eq!(all.member_count(id, &users), all.members(id, &users).len());
        }
    }
}
