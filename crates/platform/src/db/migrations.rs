//! The files in `migrations/`, embedded in the binary. `build.rs` lists them.

use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

/// A migration's version, description and SQL.
type File = (i64, &'static str, &'static str);

pub fn for_sqlite() -> Migrator {
    migrator(include!(concat!(env!("OUT_DIR"), "/sqlite.rs")))
}

pub fn for_postgres() -> Migrator {
    migrator(include!(concat!(env!("OUT_DIR"), "/postgres.rs")))
}

fn migrator(files: &[File]) -> Migrator {
    let migration = |&(version, description, sql): &File| {
        let (kind, skips_transaction) = (MigrationType::Simple, false);
        Migration::new(
            version,
            description.into(),
            kind,
            sql.into_sql_str(),
            skips_transaction,
        )
    };
    Migrator::with_migrations(files.iter().map(migration).collect())
}
