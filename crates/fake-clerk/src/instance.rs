//! One Clerk instance: its state, its keys and the settings that reach it.

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use fastrand::Rng;
use parking_lot::{Mutex, RwLock};
use serde_json::Value;

use crate::clock::now_ms;
use crate::directory::Directory;
use crate::records::{alphanumerics, new_id};
use crate::sample::Population;
use crate::state::{Browsers, Organizations, Outbox, Sessions, SignUps, Traffic};
use crate::{Fault, Options, Quirks};

/// A handle on a running stand-in, which serves until its runtime ends.
#[derive(Clone)]
pub struct FakeClerk(pub(crate) Arc<Instance>);

pub(crate) struct Instance {
    pub id: String,
    pub options: Options,
    pub population: Population,
    pub webhook_key: String,
    pub rotations: AtomicUsize,
    pub directory: RwLock<Directory>,
    pub sessions: Mutex<Sessions>,
    /// Lock this before `directory`, if both are needed.
    pub organizations: Mutex<Organizations>,
    pub sign_ups: Mutex<SignUps>,
    /// The log's events since the start, oldest first.
    pub events: Mutex<Vec<Value>>,
    pub browsers: Mutex<Browsers>,
    pub faults: Mutex<Vec<Fault>>,
    pub traffic: Mutex<Traffic>,
    pub outbox: Mutex<Outbox>,
    quirks: Mutex<Quirks>,
    address: SocketAddr,
    secret: String,
}

impl FakeClerk {
    pub(crate) fn new(options: Options, address: SocketAddr) -> Self {
        // The same seed and port give the same secrets, so settings survive a restart.
        let mut rng = Rng::with_seed(options.seed.rotate_left(16) ^ u64::from(address.port()));
        let history_ends_at = options.history_ends_at.unwrap_or_else(now_ms);
        let population = Population::new(options.users, options.seed, history_ends_at);
        Self(Arc::new(Instance {
            id: new_id("ins"),
            secret: alphanumerics(&mut rng, 42),
            webhook_key: alphanumerics(&mut rng, 24),
            directory: RwLock::new(Directory::new(population)),
            rotations: AtomicUsize::new(0),
            sessions: Mutex::default(),
            organizations: Mutex::new(Organizations::new(population)),
            sign_ups: Mutex::new(SignUps::new(&population)),
            events: Mutex::default(),
            browsers: Mutex::default(),
            faults: Mutex::default(),
            traffic: Mutex::default(),
            outbox: Mutex::default(),
            quirks: Mutex::default(),
            population,
            options,
            address,
        }))
    }

    /// The base of both APIs, and the issuer of tokens.
    pub fn url(&self) -> String {
        format!("http://{}", self.0.address)
    }

    pub fn secret_key(&self) -> String {
        format!("sk_{}_{}", self.key_kind(), self.0.secret)
    }

    pub fn publishable_key(&self) -> String {
        let host = STANDARD_NO_PAD.encode(format!("{}$", self.0.address));
        format!("pk_{}_{host}", self.key_kind())
    }

    pub fn webhook_secret(&self) -> String {
        format!("whsec_{}", STANDARD.encode(&self.0.webhook_key))
    }

    /// The settings that point Staffroom at this instance.
    pub fn settings(&self) -> Vec<(String, String)> {
        [
            ("CLERK_SECRET_KEY", self.secret_key()),
            ("CLERK_PUBLISHABLE_KEY", self.publishable_key()),
            ("CLERK_WEBHOOK_SIGNING_SECRET", self.webhook_secret()),
            ("CLERK_API_URL", self.url()),
            ("CLERK_FRONTEND_API_URL", self.url()),
            ("CLERK_SIGN_IN_URL", format!("{}/sign-in", self.url())),
        ]
        .map(|(name, value)| (name.to_owned(), value))
        .into()
    }

    pub fn quirks(&self) -> Quirks {
        *self.0.quirks.lock()
    }

    pub fn set_quirks(&self, quirks: Quirks) {
        *self.0.quirks.lock() = quirks;
    }

    pub(crate) fn is_production(&self) -> bool {
        self.0.options.production
    }

    fn key_kind(&self) -> &'static str {
        if self.is_production() { "live" } else { "test" }
    }
}
