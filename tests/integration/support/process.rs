//! The real binary, pointed at the stand-in.

use std::fs::File;
use std::path::PathBuf;

use tokio::process::{Child, Command};

use super::{Caller, Database, FakeClerk, Site, eventually};

pub struct Output {
    pub success: bool,
    pub code: Option<i32>,
    pub stdout: String,
    /// Both streams.
    pub text: String,
}

/// Has only the settings given, and an empty folder to work in.
pub fn command(clerk: &FakeClerk, database: &Database, arguments: &[&str]) -> Command {
    let mut command = bare_command(database, arguments);
    command
        .envs(clerk.settings())
        .env("DATABASE_URL", &database.url);
    command
}

/// Has no settings but those of any `.env` in the database's folder.
pub fn bare_command(database: &Database, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_staffroom"));
    command
        .args(arguments)
        .env_clear()
        .current_dir(database.folder.path())
        .kill_on_drop(true);
    command
}

pub async fn output(command: &mut Command) -> Output {
    let output = command.output().await.unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let text = format!("{stdout}{}", String::from_utf8_lossy(&output.stderr));
    Output {
        success: output.status.success(),
        code: output.status.code(),
        stdout,
        text,
    }
}

impl Site {
    pub fn command(&self, arguments: &[&str]) -> Command {
        command(&self.clerk, &self.database, arguments)
    }

    pub async fn run(&self, arguments: &[&str]) -> Output {
        output(&mut self.command(arguments)).await
    }
}

pub struct Server {
    pub process: Child,
    pub url: String,
    log: PathBuf,
    _folder: tempfile::TempDir,
}

impl Server {
    pub async fn start(clerk: &FakeClerk, database: &Database, settings: &[(&str, &str)]) -> Self {
        Self::launch(|address| {
            let mut command = command(clerk, database, &["serve"]);
            command
                .env("STAFFROOM_LISTEN", address)
                .env("STAFFROOM_WRITES_PER_MINUTE", "100000")
                .envs(settings.iter().copied());
            command
        })
        .await
    }

    /// Takes every setting but its address from `.env`.
    pub async fn start_from_env_file(database: &Database) -> Self {
        Self::launch(|address| {
            let mut command = bare_command(database, &["serve"]);
            command
                .env("STAFFROOM_LISTEN", address)
                .env("STAFFROOM_PUBLIC_URL", format!("http://{address}"));
            command
        })
        .await
    }

    async fn launch(command_at: impl Fn(&str) -> Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let log = folder.path().join("log");
        // The port must be known beforehand, and another test may take it first.
        loop {
            let address = std::net::TcpListener::bind("127.0.0.1:0")
                .unwrap()
                .local_addr()
                .unwrap();
            let mut process = command_at(&address.to_string())
                .stderr(File::create(&log).unwrap())
                .spawn()
                .unwrap();
            let read = || std::fs::read_to_string(&log).unwrap();
            eventually("the server starts", async || {
                read().contains("listening") || process.try_wait().unwrap().is_some()
            })
            .await;
            if !read().contains("cannot listen") {
                assert!(read().contains("listening"), "{}", read());
                return Self {
                    process,
                    url: format!("http://{address}"),
                    log,
                    _folder: folder,
                };
            }
        }
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    pub async fn logs(&self, line: &str) {
        eventually(line, async || self.log().contains(line)).await;
    }

    pub fn signed_in(&self, clerk: &FakeClerk, user_id: &str) -> Caller {
        Caller::new(&self.url, Some(clerk.token(user_id)))
    }
}
