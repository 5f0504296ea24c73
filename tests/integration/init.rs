//! `staffroom init`, with and without a terminal.

use std::process::Stdio;

use staffroom_platform::config::SettingSource;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::{Child, Command};

use crate::support::process::{Output, Server, bare_command, command, output};
use crate::support::*;

struct Folder {
    clerk: FakeClerk,
    database: Database,
}

impl Folder {
    async fn empty() -> Self {
        Self {
            clerk: stand_in(6).await,
            database: Database::create().await,
        }
    }

    async fn init(&self, admin: &str, settings: &[(&str, &str)]) -> Output {
        let arguments = ["init", "--admin", admin, "--yes"];
        output(command(&self.clerk, &self.database, &arguments).envs(settings.to_vec())).await
    }

    fn env_file(&self) -> Option<Vec<u8>> {
        std::fs::read(self.database.folder.path().join(".env")).ok()
    }

    fn setting(&self, name: &str) -> Option<String> {
        let source = SettingSource::from_env_file(&self.env_file().unwrap()).unwrap();
        source.get(name).map(str::to_owned)
    }

    /// Serves from `.env` alone, but for the address.
    async fn serve(&self) -> Server {
        Server::start_from_env_file(&self.database).await
    }

    async fn role_of(&self, server: &Server, id: &str) -> Value {
        let caller = server.signed_in(&self.clerk, id);
        caller.ok("get_shell", NO_ARGUMENTS).await["role"].take()
    }

    fn add_founder(&self, email: &str, has_second_factor: bool) -> String {
        let fields = json!({"email": email, "two_factor_enabled": has_second_factor});
        self.clerk.create_user(fields)
    }
}

#[tokio::test]
async fn an_empty_folder_becomes_a_safe_working_installation() {
    let folder = Folder::empty().await;
    let founder = folder.add_founder("founder@shop.example", true);
    let colleague = folder.add_founder("colleague@shop.example", true);
    let flag = json!({"private_metadata": {"staffDashboardAccess": true}});
    folder.clerk.update_user(&colleague, flag);

    let run = folder.init("Sample <Founder@Shop.example>", &[]).await;

    assert!(
        run.success && run.text.contains("In the Clerk Dashboard"),
        "{}",
        run.text
    );
    assert!(!run.text.contains(&folder.clerk.secret_key()[8..]));
    for (name, value) in [
        ("STAFFROOM_STAFF_DOMAINS", Some("shop.example")),
        ("STAFFROOM_DEFAULT_ROLE", Some("viewer")),
        ("STAFFROOM_MASK", Some("viewer,support")),
        ("STAFFROOM_REQUIRE_MFA", Some("true")),
        ("STAFFROOM_TWO_PERSON", None),
        ("STAFFROOM_KEEP_DETAILS_DAYS", None),
    ] {
        assert_eq!(folder.setting(name).as_deref(), value, "{name}");
    }
    let file = folder.database.folder.path().join(".env");
    assert!(!staffroom_platform::private_file::is_exposed(&file));
    let doctor = output(&mut bare_command(&folder.database, &["doctor"])).await;
    assert!(doctor.success, "{}", doctor.text);

    let server = folder.serve().await;
    assert_eq!(folder.role_of(&server, &founder).await, "admin");
    assert_eq!(folder.role_of(&server, &colleague).await, "viewer");
    assert!(!server.signed_in(&folder.clerk, ADA).is_admitted().await);
    let log = output(&mut bare_command(&folder.database, &["audit", "export"])).await;
    assert!(log.stdout.contains("First admin"));
}

#[tokio::test]
async fn the_only_admin_is_never_locked_out() {
    let folder = Folder::empty().await;
    let founder = folder.add_founder("founder@shop.example", false);

    let forced = [("STAFFROOM_REQUIRE_MFA", "true")];
    let run = folder.init("founder@shop.example", &forced).await;
    assert!(
        !run.success && run.text.contains("would lock"),
        "{}",
        run.text
    );
    assert!(folder.env_file().is_none());

    let run = folder.init("founder@shop.example", &[]).await;
    assert!(
        run.text.contains("Then set STAFFROOM_REQUIRE_MFA=true"),
        "{}",
        run.text
    );
    let server = folder.serve().await;
    folder.add_founder("second@shop.example", false);
    let second = [
        ("email", "second@shop.example"),
        ("role", "admin"),
        ("reason", "A test"),
    ];
    let founder = server.signed_in(&folder.clerk, &founder);
    assert_eq!(
        founder.ok("add_staff_member", &second).await,
        Value::Null,
        "it waits for nobody"
    );
}

#[tokio::test]
async fn someone_who_already_holds_the_flag_becomes_an_admin() {
    let folder = Folder::empty().await;
    for _ in 0..2 {
        let _ = std::fs::remove_file(folder.database.folder.path().join(".env"));
        let run = folder.init("ada@do.dev", &[]).await;
        assert!(run.success, "{}", run.text);
    }
    assert_eq!(folder.role_of(&folder.serve().await, ADA).await, "admin");
}

#[tokio::test]
async fn a_second_run_changes_nothing() {
    let folder = Folder::empty().await;
    assert!(folder.init("cleo@do.dev", &[]).await.success);
    let before = folder.env_file();
    folder.add_founder("second@do.dev", true);
    folder.clerk.clear_calls();

    let run = folder.init("second@do.dev", &[]).await;

    assert!(
        run.code == Some(1) && run.text.contains("already has a .env"),
        "{}",
        run.text
    );
    assert!(folder.env_file() == before && folder.clerk.calls().is_empty());
}

#[tokio::test]
async fn each_mistake_is_named_and_leaves_no_env_file_and_no_admin() {
    let folder = Folder::empty().await;
    let clerk = &folder.clerk;
    folder.add_founder("founder@gmail.com", true);
    clerk.create_user(json!({"email": "unverified@do.dev", "verified": false}));
    clerk.create_user(json!({"email": "banned@do.dev", "banned": true}));
    let other_key = stand_in(4).await.secret_key();
    let cleo = "cleo@do.dev";
    for (admin, setting, message) in [
        (
            "founder@gmail.com",
            None,
            "anyone can get an address at gmail.com",
        ),
        ("founder@GoogleMail.com", None, "anyone can get an address"),
        (
            cleo,
            Some(("STAFFROOM_STAFF_DOMAINS", "do.dev,hotmail.co.uk")),
            "hotmail.co.uk",
        ),
        (
            cleo,
            Some(("STAFFROOM_STAFF_DOMAINS", "shop.example")),
            "not at a staff domain",
        ),
        ("nobody@do.dev", None, "sign up first"),
        ("unverified@do.dev", None, "not verified"),
        ("banned@do.dev", None, "They are banned"),
        ("cleo", None, "email address"),
        (
            cleo,
            Some(("CLERK_SECRET_KEY", "")),
            "CLERK_SECRET_KEY is not set",
        ),
        (
            cleo,
            Some(("CLERK_SECRET_KEY", &other_key)),
            "does not accept CLERK_SECRET_KEY",
        ),
        (
            cleo,
            Some(("STAFFROOM_PUBLIC_URL", "http://admin.do.dev")),
            "not encrypted",
        ),
        (
            cleo,
            Some(("STAFFROOM_TICKET_URL", "https://a.example/{id}\nB=1")),
            "line break",
        ),
    ] {
        let run = folder.init(admin, setting.as_slice()).await;
        assert!(
            run.code == Some(1) && run.text.contains(message),
            "{message}:\n{}",
            run.text
        );
        assert!(folder.env_file().is_none());
        assert!(clerk.calls().iter().all(|call| call.starts_with("GET")));
    }

    let run = output(&mut command(clerk, &folder.database, &["init"])).await;
    assert!(run.text.contains("--admin EMAIL --yes"), "{}", run.text);

    clerk.add_fault(Fault::on("/metadata", Effect::Status(422)).times(1));
    assert!(!folder.init(cleo, &[]).await.success && folder.env_file().is_none());
    assert!(folder.init(cleo, &[]).await.success, "it can be repeated");
}

#[tokio::test]
async fn a_database_that_is_in_use_is_left_alone() {
    let folder = Folder::empty().await;
    let sync = output(&mut command(&folder.clerk, &folder.database, &["sync"])).await;
    assert!(sync.success);
    let run = folder.init("cleo@do.dev", &[]).await;
    assert!(run.text.contains("Staffroom already runs"), "{}", run.text);

    let db = staffroom::db::Db::open(&folder.database.url).await.unwrap();
    run_sql(&db, "ALTER TABLE state RENAME TO orders")
        .await
        .unwrap();
    let run = folder.init("cleo@do.dev", &[]).await;
    assert!(
        run.text.contains("another program's tables"),
        "{}",
        run.text
    );
    assert!(folder.env_file().is_none());
}

#[tokio::test]
async fn a_run_with_the_wrong_instance_s_keys_can_be_repeated_with_the_right_ones() {
    let mut folder = Folder::empty().await;
    assert!(!folder.init("founder@shop.example", &[]).await.success);

    folder.clerk = stand_in(4).await;
    folder.add_founder("founder@shop.example", false);
    let run = folder.init("founder@shop.example", &[]).await;
    assert!(run.success, "{}", run.text);

    let mut doctor = bare_command(&folder.database, &["doctor"]);
    let doctor = output(doctor.env("STAFFROOM_REQUIRE_MFA", "true")).await;
    assert!(
        !doctor.success && doctor.text.contains("no second factor"),
        "{}",
        doctor.text
    );
}

#[tokio::test]
async fn the_environment_is_carried_over_exactly() {
    let folder = Folder::empty().await;
    let settings = [
        ("STAFFROOM_PUBLIC_URL", "https://admin.do.dev"),
        ("STAFFROOM_TICKET_URL", "https://help.example.com/{id} #$x"),
        ("STAFFROOM_MASK", "viewer"),
        ("NO_PROXY", "db.example.com"),
    ];
    let run = folder.init("cleo@do.dev", &settings).await;
    assert!(run.text.contains("TLS proxy"), "{}", run.text);
    for (name, value) in [&settings[..], &[("STAFFROOM_TRUSTED_PROXIES", "127.0.0.1")]].concat() {
        assert_eq!(folder.setting(name).as_deref(), Some(value));
    }
}

/// A command at a pseudo-terminal, which echoes unless the command turns that off.
struct Terminal {
    child: Child,
    screen: Vec<u8>,
    /// How much of the screen earlier prompts account for.
    read: usize,
}

impl Terminal {
    async fn answer(&mut self, prompt: &str, answer: &str) {
        self.wait_for(prompt).await;
        // The prompt is drawn just before the echo is turned off.
        tokio::time::sleep(std::time::Duration::from_millis(500)).await;
        let keyboard = self.child.stdin.as_mut().unwrap();
        keyboard
            .write_all(format!("{answer}\n").as_bytes())
            .await
            .unwrap();
    }

    async fn wait_for(&mut self, text: &str) {
        while !String::from_utf8_lossy(&self.screen[self.read..]).contains(text) {
            let more = self
                .child
                .stdout
                .as_mut()
                .unwrap()
                .read_buf(&mut self.screen);
            let more = tokio::time::timeout(std::time::Duration::from_secs(60), more).await;
            let screen = String::from_utf8_lossy(&self.screen);
            assert!(matches!(more, Ok(Ok(1..))), "no {text:?} in:\n{screen}");
        }
        self.read = self.screen.len();
    }
}

#[cfg(unix)]
#[tokio::test]
async fn it_asks_for_what_is_missing_and_again_after_a_mistake() {
    let folder = Folder::empty().await;
    let mut settings = folder.clerk.settings();
    settings.retain(|(name, _)| name.ends_with("_URL"));
    let child = Command::new("python3")
        .args(["-c", "import pty, sys; pty.spawn(sys.argv[1:])"])
        .args([env!("CARGO_BIN_EXE_staffroom"), "init"])
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap())
        .envs(settings)
        .env("DATABASE_URL", &folder.database.url)
        .current_dir(folder.database.folder.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .unwrap();
    let mut terminal = Terminal {
        child,
        screen: Vec::new(),
        read: 0,
    };
    let (publishable, secret) = (folder.clerk.publishable_key(), folder.clerk.secret_key());

    terminal.answer("Publishable key", &publishable).await;
    terminal.answer("Secret key", "sk_live_mistyped").await;
    terminal.answer("Try again", &publishable).await;
    terminal.answer("Secret key", &secret).await;
    terminal.answer("staff will open", "").await;
    terminal
        .answer("first admin's email", "cleo@gmail.com")
        .await;
    terminal.answer("Try again", "cleo@do.dev").await;
    terminal.wait_for("In the Clerk Dashboard:").await;

    let screen = String::from_utf8_lossy(&terminal.screen);
    assert!(
        screen.contains(&publishable) && !screen.contains("sk_live_"),
        "{screen}"
    );
    assert_eq!(folder.setting("CLERK_SECRET_KEY"), Some(secret));
    assert_eq!(folder.role_of(&folder.serve().await, CLEO).await, "admin");
}
