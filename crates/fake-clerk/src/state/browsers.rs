//! Which browser is signed in as whom.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::PathBuf;

#[derive(Default)]
pub struct Browsers {
    /// When each user last proved who they are, in Unix seconds. Anyone else did so just now.
    pub verified_at: HashMap<String, i64>,
    pub signed_in: HashMap<String, SignIn>,
    /// Handshake nonces with their directives, oldest first.
    pub nonces: VecDeque<(String, Vec<String>)>,
    /// The users whose sessions are pending.
    pub with_task: HashSet<String>,
    pub refuses_subdomain: bool,
    pub clerk_js: Option<PathBuf>,
    pub issuer: Option<String>,
    pub guide: Option<super::Guide>,
}

#[derive(Clone)]
pub struct SignIn {
    pub user_id: String,
    pub session_id: String,
    /// Unix seconds: the value of `__client_uat`.
    pub at: i64,
}
