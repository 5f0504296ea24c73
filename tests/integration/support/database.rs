//! An empty database for one test, and ways to break it.

use sqlx::{AssertSqlSafe, Connection, PgConnection};
use staffroom::db::{Db, Sql};
use tempfile::TempDir;

pub struct Database {
    pub url: String,
    pub folder: TempDir,
    /// The superuser's URL and this database's name.
    postgres: Option<(String, String)>,
}

pub async fn run_sql(db: &Db, statement: &str) -> sqlx::Result<u64> {
    db.execute(Sql::new(statement.to_owned().leak(), Vec::new()))
        .await
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let url = format!("sqlite://{}", folder.path().join("test.db").display());
        Self {
            url,
            folder,
            postgres: None,
        }
    }

    pub async fn create() -> Self {
        let Ok(admin) = std::env::var("STAFFROOM_TEST_POSTGRES_URL") else {
            return Self::sqlite();
        };
        let folder = tempfile::tempdir().unwrap();
        let name = format!("test_{:016x}", fastrand::u64(..));
        let mut url = url::Url::parse(&admin).unwrap();
        url.set_path(&name);
        let database = Self {
            url: url.into(),
            folder,
            postgres: Some((admin, name)),
        };
        database.as_superuser("CREATE DATABASE {name}").await;
        database
    }

    /// Where a command that runs in its folder looks by default.
    pub fn key_file(&self) -> std::path::PathBuf {
        let name = self.postgres.as_ref().map_or("test.db", |(_, name)| name);
        self.folder.path().join(format!("{name}.key"))
    }

    /// As `docs/deployment.md` says.
    pub async fn restore(&self, backup: &std::path::Path) {
        if !self.is_postgres() {
            std::fs::copy(backup, self.folder.path().join("test.db")).unwrap();
            return;
        }
        let mut restore = tokio::process::Command::new("pg_restore");
        restore.args(["--no-owner", "--single-transaction", "--dbname", &self.url]);
        assert!(restore.arg(backup).status().await.unwrap().success());
    }

    pub fn is_postgres(&self) -> bool {
        self.postgres.is_some()
    }

    async fn as_superuser(&self, statement: &str) {
        let (admin, name) = self.postgres.as_ref().unwrap();
        let mut connection = PgConnection::connect(admin).await.unwrap();
        let statement = AssertSqlSafe(statement.replace("{name}", name));
        sqlx::raw_sql(statement)
            .execute(&mut connection)
            .await
            .unwrap();
    }

    /// PostgreSQL drops and refuses connections. SQLite has no server, so it loses its tables.
    pub async fn set_down(&self, db: &Db, down: bool) {
        if self.is_postgres() {
            self.as_superuser(&format!(
                "ALTER DATABASE {{name}} ALLOW_CONNECTIONS {}",
                !down
            ))
            .await;
            self.as_superuser("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'").await;
            return;
        }
        for table in ["state", "audit_log", "changes", "preferences"] {
            let away = format!("{table}_away");
            let (from, to) = if down {
                (table, away.as_str())
            } else {
                (away.as_str(), table)
            };
            run_sql(db, &format!("ALTER TABLE {from} RENAME TO {to}"))
                .await
                .unwrap();
        }
    }

    /// SQLite is held at its size. PostgreSQL raises the error that a full disk would.
    pub async fn set_full(&self, db: &Db, full: bool) {
        match self.is_postgres() {
            true => self.set_audit_failing(db, full).await,
            false => {
                let pages = if full { 1 } else { 1_000_000 };
                run_sql(db, &format!("PRAGMA max_page_count = {pages}"))
                    .await
                    .unwrap();
            }
        }
    }

    /// Every append fails, while all else works.
    pub async fn set_audit_failing(&self, db: &Db, failing: bool) {
        let statements: &[&str] = match (self.is_postgres(), failing) {
            (false, true) => &[
                "CREATE TRIGGER broken BEFORE INSERT ON audit_log BEGIN SELECT RAISE(ABORT, 'broken'); END",
            ],
            (false, false) => &["DROP TRIGGER broken"],
            (true, true) => &[
                "CREATE FUNCTION broken() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$",
                "CREATE TRIGGER broken BEFORE INSERT ON audit_log EXECUTE FUNCTION broken()",
            ],
            (true, false) => &["DROP FUNCTION broken CASCADE"],
        };
        for statement in statements {
            run_sql(db, statement).await.unwrap();
        }
    }

    /// What someone with full rights to the database can do.
    pub async fn drop_audit_triggers(&self, db: &Db) {
        if self.is_postgres() {
            run_sql(db, "DROP FUNCTION refuse_audit_change CASCADE")
                .await
                .unwrap();
            return;
        }
        for table in ["audit_log", "audit_details"] {
            for change in ["update", "delete"] {
                run_sql(db, &format!("DROP TRIGGER {table}_no_{change}"))
                    .await
                    .unwrap();
            }
        }
    }

    /// All that is stored: SQLite's files byte for byte, or every row of PostgreSQL's tables.
    pub async fn contents(&self, db: &Db) -> String {
        let mut contents = String::new();
        if self.is_postgres() {
            let tables = staffroom::sql!(
                "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'"
            );
            for table in db.texts(tables).await.unwrap() {
                let rows = Sql::new(format!("SELECT t::text FROM {table} t").leak(), Vec::new());
                contents.extend(db.texts(rows).await.unwrap());
            }
        }
        for file in std::fs::read_dir(self.folder.path()).unwrap() {
            // In another process, as closing a file drops this one's locks on it, which SQLite needs.
            let read = std::process::Command::new("cat")
                .arg(file.unwrap().path())
                .output();
            contents += &String::from_utf8_lossy(&read.unwrap().stdout);
        }
        contents
    }
}
