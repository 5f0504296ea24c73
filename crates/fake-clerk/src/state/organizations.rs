//! The organizations that exist: the samples, overlaid with every change since the start.

use std::collections::HashMap;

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
}

impl Organizations {
    pub fn new(population: Population) -> Self {
        let mut organizations = Self {
            population,
            all: population.organizations(),
            invitations: population.organization_invitations(),
            domains: population.organization_domains(),
            changed: HashMap::new(),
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

    pub fn put_member(&mut self, id: &str, member: Member) {
        self.changed
            .insert((id.to_owned(), member.user_id.clone()), Some(member));
    }

    pub fn remove_member(&mut self, id: &str, user_id: &str) {
        self.changed
            .insert((id.to_owned(), user_id.to_owned()), None);
    }
}
