//! Lists the migrations for `db/migrations.rs` to embed.
//!
//! `sqlx::migrate!` would do the same, but has SQLite, the TLS library and both drivers compiled a
//! second time, for the macro.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../../migrations");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for engine in ["sqlite", "postgres"] {
        let mut list = String::new();
        for file in fs::read_dir(format!("../../migrations/{engine}"))? {
            let file = file?.file_name().to_string_lossy().into_owned();
            let Some((version, name)) = file.strip_suffix(".sql").and_then(|s| s.split_once('_'))
            else {
                continue;
            };
            let version: i64 = version.parse()?;
            let path = format!("/../../migrations/{engine}/{file}");
            writeln!(
                list,
                "({version}, {:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),",
                name.replace('_', " ")
            )?;
        }
        fs::write(out.join(format!("{engine}.rs")), format!("&[{list}]"))?;
    }
    Ok(())
}
