//! Random sequences of changes to a team, checked against a small model of who should hold what.
//!
//! The model knows nothing of sponsors or terms. It keeps what each person was last granted, and
//! drops a request the moment that anything which its approver would rely on changes.

use std::collections::BTreeMap;

use staffroom::model::Role::{self, Admin, Viewer};

use super::*;

const STEPS: usize = 150;
const PEOPLE: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum End {
    Never,
    Ahead,
    Passed,
}

#[derive(Clone, Debug, PartialEq)]
struct Person {
    id: String,
    flagged: bool,
    banned: bool,
    role: Role,
    end: End,
}

impl Person {
    fn holds(&self) -> Option<Role> {
        (self.flagged && !self.banned && self.end != End::Passed).then_some(self.role)
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Asked {
    Grant(usize, Role),
    Raise(usize, Role),
    Delete(String),
    /// With how many users carried its tag when it was asked for.
    Export(usize),
}

#[derive(Debug)]
struct Request {
    id: i64,
    asked: Asked,
    requester: usize,
    approver: Option<usize>,
    is_sound: bool,
}

struct World {
    site: Site,
    random: fastrand::Rng,
    people: Vec<Person>,
    requests: Vec<Request>,
    tagged: usize,
    deleted: usize,
    outcomes: BTreeMap<&'static str, u32>,
}

impl World {
    async fn new(seed: u64) -> Self {
        let site = strict_site().await;
        let mut people = Vec::new();
        for n in 0..PEOPLE {
            let id = site.add_member(&format!("sample{n}"), "admin").await;
            people.push(Person {
                id,
                flagged: true,
                banned: false,
                role: Admin,
                end: End::Never,
            });
        }
        Self {
            site,
            random: fastrand::Rng::with_seed(seed),
            people,
            requests: Vec::new(),
            tagged: 0,
            deleted: 0,
            outcomes: BTreeMap::new(),
        }
    }

    fn is_admin(&self, who: usize) -> bool {
        self.people[who].holds() == Some(Admin)
    }

    async fn step(&mut self) -> String {
        let (admins, others): (Vec<_>, Vec<_>) = (0..PEOPLE).partition(|who| self.is_admin(*who));
        // Left to chance, a team soon has too few admins for anything to be approved.
        if let (true, Some(target)) = (admins.len() < 3, self.random.choice(others)) {
            let before = self.people.clone();
            self.set_ban_at_clerk(target, false).await;
            self.operator_restores(target).await;
            self.settle(&before).await;
            return format!("{target} is made an admin");
        }
        let anyone = self.random.usize(..PEOPLE);
        let admin = self
            .random
            .choice(admins)
            .filter(|_| self.random.u32(..4) > 0);
        let actor = admin.unwrap_or(anyone);
        let target = self.random.usize(..PEOPLE);
        let role = self
            .random
            .choice([Viewer, Role::Support, Admin, Admin])
            .unwrap();
        let before = self.people.clone();
        let step = self.random.u32(..28);
        match step {
            0..=2 => self.operator_restores(target).await,
            3..=6 => self.team_change(actor, target, role).await,
            7 | 8 => self.revoke(actor, target).await,
            9 => self.expire(target).await,
            10 => {
                self.people[target].flagged ^= true;
                let person = &self.people[target];
                set_flag_at_clerk(&self.site, &person.id, person.flagged).await;
            }
            11 => {
                self.set_ban_at_clerk(target, !self.people[target].banned)
                    .await
            }
            12 => self.unban(actor, target).await,
            13 => {
                self.site
                    .clerk
                    .add_fault(Fault::on("/metadata", Effect::Status(422)));
                assert!(!grant(&self.site, &self.people[target].id, "admin", "").await);
                self.site.clerk.clear_faults();
            }
            14..=16 => self.ask_about_customers(actor).await,
            17 => restart(&mut self.site, true).await,
            18 | 19 => return self.leave_and_return().await,
            _ => self.advance_a_request(actor).await,
        }
        self.settle(&before).await;
        format!("step {step} by {actor} on {target} as {role:?}")
    }

    async fn set_ban_at_clerk(&mut self, target: usize, banned: bool) {
        let person = &mut self.people[target];
        person.banned = banned;
        let change = |clerk: &FakeClerk| clerk.update_user(&person.id, json!({"banned": banned}));
        self.site.announced(change).await;
    }

    /// Someone behind a request loses their access and gets it back, while no job is looking.
    async fn leave_and_return(&mut self) -> String {
        let backers = self
            .requests
            .iter()
            .map(|request| request.approver.unwrap_or(request.requester));
        let backers: Vec<usize> = backers.filter(|who| self.is_admin(*who)).collect();
        let Some(who) = self.random.choice(backers) else {
            return "nobody to leave".to_owned();
        };
        restart(&mut self.site, false).await;
        let before = self.people.clone();
        let person = &mut self.people[who];
        if self.random.bool() {
            assert!(revoke(&self.site, &person.id).await);
            person.flagged = false;
        } else {
            assert!(change_role(&self.site, &person.id, "viewer").await);
        }
        person.role = Viewer;
        self.settle(&before).await;
        self.operator_restores(who).await;
        restart(&mut self.site, true).await;
        format!("{who} left and returned")
    }

    /// Makes them an admin.
    async fn operator_restores(&mut self, target: usize) {
        let until = self.random.choice(["", "30d"]).unwrap();
        let person = &mut self.people[target];
        if person.flagged {
            change_role(&self.site, &person.id, "admin").await;
        } else if person.banned {
            return assert!(!grant(&self.site, &person.id, "admin", until).await);
        } else {
            assert!(grant(&self.site, &person.id, "admin", until).await);
            person.end = if until.is_empty() {
                End::Never
            } else {
                End::Ahead
            };
        }
        (person.flagged, person.role) = (true, Admin);
    }

    async fn call(&self, actor: usize, function: &str, arguments: &[(&str, &str)]) -> Reply {
        let caller = self.site.signed_in(&self.people[actor].id);
        caller
            .call(function, &[arguments, &[REASON]].concat())
            .await
    }

    /// Notes a request, if the reply says that one was filed.
    fn note_request(&mut self, reply: &Reply, requester: usize, asked: Asked) -> bool {
        let Some(id) = (reply.status == 200)
            .then(|| reply.json()["request"].as_i64())
            .flatten()
        else {
            return false;
        };
        assert!(self.is_admin(requester));
        self.requests.push(Request {
            id,
            asked,
            requester,
            approver: None,
            is_sound: true,
        });
        true
    }

    async fn team_change(&mut self, actor: usize, target: usize, role: Role) {
        let person = self.people[target].clone();
        let (function, asked) = if person.flagged {
            ("change_role", Asked::Raise(target, role))
        } else {
            ("grant_staff_access", Asked::Grant(target, role))
        };
        let reply = self
            .call(
                actor,
                function,
                &[("user_id", &person.id), ("role", role.name())],
            )
            .await;
        if !self.note_request(&reply, actor, asked) && reply.status == 200 {
            assert!(
                self.is_admin(actor) && actor != target && person.flagged && role <= person.role
            );
            self.people[target].role = role;
        }
    }

    async fn revoke(&mut self, actor: usize, target: usize) {
        let reply = self
            .call(
                actor,
                "revoke_staff_access",
                &[("user_id", &self.people[target].id)],
            )
            .await;
        let is_allowed = self.is_admin(actor) && actor != target && self.people[target].flagged;
        assert_eq!(reply.status == 200, is_allowed, "{}", reply.body);
        if is_allowed {
            (self.people[target].flagged, self.people[target].role) = (false, Viewer);
        }
    }

    async fn expire(&mut self, target: usize) {
        if self.people[target].end == End::Ahead {
            self.people[target].end = End::Passed;
            end_access(&self.site, &self.people[target].id).await;
        }
    }

    async fn unban(&mut self, actor: usize, target: usize) {
        let person = &self.people[target];
        let reply = self
            .call(actor, "unban_user", &[("user_id", &person.id)])
            .await;
        let is_allowed =
            self.people[actor].holds() > Some(Viewer) && person.banned && !person.flagged;
        assert_eq!(reply.status == 200, is_allowed, "{}", reply.body);
        self.people[target].banned &= !is_allowed;
    }

    /// Asks to delete a new customer, or tags one and asks to export all who are tagged.
    async fn ask_about_customers(&mut self, actor: usize) {
        let id = self.site.add_user(json!({"first_name": "Sample"})).await;
        let (reply, asked) = if self.random.bool() {
            (
                self.call(actor, "delete_user", &[("user_id", &id), ("confirm", &id)])
                    .await,
                Asked::Delete(id),
            )
        } else {
            self.site
                .ada()
                .ok("add_tag", &[("user_id", &id), ("tag", "case")])
                .await;
            self.tagged += 1;
            let arguments = [("list", "users"), ("query", "tag=case")];
            (
                self.call(actor, "request_export", &arguments).await,
                Asked::Export(self.tagged),
            )
        };
        self.note_request(&reply, actor, asked);
    }

    /// Has the actor approve a request, or has its requester download an approved export.
    async fn advance_a_request(&mut self, actor: usize) {
        if self.requests.is_empty() {
            return;
        }
        let mut request = self
            .requests
            .swap_remove(self.random.usize(..self.requests.len()));
        if let (Asked::Export(users), Some(_)) = (&request.asked, request.approver) {
            let requester = self.site.signed_in(&self.people[request.requester].id);
            // A later request of theirs for the same list could answer instead.
            let is_same =
                |other: &Request| other.requester == request.requester && other.approver.is_some();
            if request.is_sound || !self.requests.iter().any(is_same) {
                let file = requester.get("/staff/users.csv?tag=case").await;
                assert_eq!(file.status == 200, request.is_sound, "{request:?}");
                assert!(
                    !request.is_sound || file.body.lines().count() == users + 1,
                    "{}",
                    file.body
                );
                *self
                    .outcomes
                    .entry(if request.is_sound {
                        "downloaded"
                    } else {
                        "void"
                    })
                    .or_default() += 1;
            }
            return;
        }
        let target = match request.asked {
            Asked::Grant(target, _) | Asked::Raise(target, _) => Some(target),
            _ => None,
        };
        let may_decide =
            self.is_admin(actor) && actor != request.requester && Some(actor) != target;
        let verdict = decide(
            &self.site,
            &self.people[actor].id,
            "approve_request",
            request.id,
        )
        .await;
        let is_grantable =
            |target: usize| !self.people[target].flagged && !self.people[target].banned;
        let can_run = !matches!(request.asked, Asked::Grant(target, _) if !is_grantable(target));
        let runs = may_decide && request.is_sound && can_run;
        assert_eq!(verdict == "200", runs, "{verdict} for {request:?}");
        if !may_decide {
            return self.requests.push(request);
        }
        *self
            .outcomes
            .entry(if runs { "approved" } else { "void" })
            .or_default() += 1;
        if !runs {
            return;
        }
        match request.asked {
            Asked::Grant(target, role) => {
                let person = &mut self.people[target];
                (person.flagged, person.role, person.end) = (true, role, End::Never);
            }
            Asked::Raise(target, role) => self.people[target].role = role,
            Asked::Delete(_) => self.deleted += 1,
            Asked::Export(_) => {
                request.approver = Some(actor);
                return self.requests.push(request);
            }
        }
        request_becomes(&self.site, request.id, "done").await;
    }

    /// Waits for the jobs that the step set off, and drops the requests that it spoiled.
    async fn settle(&mut self, before: &[Person]) {
        for person in &mut self.people {
            if person.flagged && person.end == End::Passed {
                (person.flagged, person.role) = (false, Viewer);
                let is_cleared = async || {
                    !is_flagged(&self.site, &person.id)
                        && self.site.count("open_intents").await == 0
                };
                eventually("the flag is cleared", is_cleared).await;
            }
        }
        let people = &self.people;
        let lost_access = |who: usize| {
            before[who].flagged
                && (!people[who].flagged || people[who].banned && !before[who].banned)
        };
        for request in &mut self.requests {
            let mut backers = request.approver.into_iter().chain([request.requester]);
            let is_same_target = match request.asked {
                Asked::Raise(target, _) => {
                    !lost_access(target) && before[target].role == people[target].role
                }
                Asked::Grant(target, _) => !lost_access(target),
                _ => true,
            };
            if request.is_sound
                && !(is_same_target && backers.all(|who| people[who].holds() == Some(Admin)))
            {
                request.is_sound = false;
            }
        }
    }
}

async fn run(seed: u64) {
    let mut world = World::new(seed).await;
    for n in 0..STEPS {
        let step = world.step().await;
        println!("{n}: {step}");
        for person in &world.people {
            let held = role_of(&world.site, &person.id).await;
            assert_eq!(
                held.as_deref(),
                person.holds().map(Role::name),
                "{person:?}"
            );
        }
        assert_eq!(world.site.calls_to("DELETE"), world.deleted);
    }
    println!("{:?}", world.outcomes);
    // A sequence in which nothing is approved or void would prove nothing.
    assert!(
        world.outcomes.contains_key("approved") && world.outcomes.contains_key("void"),
        "{:?}",
        world.outcomes
    );
}

/// `STAFFROOM_TEST_SEED` tries another sequence.
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn nobody_holds_more_than_was_granted_and_nothing_runs_unseen() {
    let chosen = std::env::var("STAFFROOM_TEST_SEED").map(|seed| vec![seed.parse().unwrap()]);
    for seed in chosen.unwrap_or(vec![1, 2, 3]) {
        println!("seed {seed}");
        run(seed).await;
    }
}
