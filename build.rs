//! Embeds the styles and scripts and, with the `bundle` feature, builds and embeds the WASM.

#[path = "src/http/sources.rs"]
mod sources;

use std::error::Error;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    watch(&["build.rs"]);
    if cfg!(not(feature = "ssr")) {
        return Ok(());
    }
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let release = env::var("PROFILE")? == "release";

    if !is_debug() {
        watch(&["style", "public"]);
    }
    let mut assets = browser::build(&out, release)?;
    for name in sources::ASSEMBLED {
        assets.push((name, sources::assemble(&root, name)?));
    }
    let mut list = String::new();
    for (name, bytes) in assets {
        let (plain, brotli) = (out.join(name), out.join(format!("{name}.br")));
        // Compressing takes long, so it is done only for what has changed.
        if !fs::read(&plain).is_ok_and(|earlier| earlier == bytes) {
            let compressed = release.then(|| browser::compress(&bytes)).transpose()?;
            fs::write(&brotli, compressed.unwrap_or_default())?;
            fs::write(&plain, &bytes)?;
        }
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        writeln!(
            list,
            "Embedded {{ name: {name:?}, hash: \"{:016x}\", \
             plain: include_bytes!({plain:?}), brotli: include_bytes!({brotli:?}) }},",
            hasher.finish()
        )?;
    }
    Ok(fs::write(out.join("assets.rs"), format!("&[{list}]"))?)
}

/// Whether the server has debug checks. It then reads styles and scripts from the checkout as it serves.
fn is_debug() -> bool {
    env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some()
}

fn watch(paths: &[&str]) {
    for path in paths {
        println!("cargo::rerun-if-changed={path}");
    }
}

#[cfg(feature = "bundle")]
mod browser {
    use std::process::Command;

    use super::*;

    const TARGET: &str = "wasm32-unknown-unknown";

    pub fn build(out: &Path, release: bool) -> Result<Vec<(&'static str, Vec<u8>)>> {
        watch(&[
            "src/lib.rs",
            "src/api",
            "crates/model",
            "src/ui",
            "Cargo.toml",
            "Cargo.lock",
        ]);
        // Beside the server's artefacts, where it outlives changes to this script's own hash.
        let target_dir = out.ancestors().nth(3).unwrap_or(out).join("browser");
        let (profile, folder) = if release {
            ("wasm-release", "wasm-release")
        } else if is_debug() {
            ("dev", "debug")
        } else {
            ("quick", "quick")
        };
        let status = Command::new(env::var("CARGO")?)
            .args([
                "build",
                "--lib",
                "--locked",
                "--no-default-features",
                "--features",
                "hydrate",
            ])
            .args(["--target", TARGET, "--profile", profile, "--target-dir"])
            .arg(&target_dir)
            // Clippy, and flags meant for the host, must not reach this build.
            .env_remove("RUSTC_WORKSPACE_WRAPPER")
            .env("CARGO_ENCODED_RUSTFLAGS", shared_flags())
            .stdout(std::io::stderr())
            .status()?;
        if !status.success() {
            return Err(format!("the browser's half did not build. Is the target installed? Run: rustup target add {TARGET}").into());
        }
        let bound = out.join("bindgen");
        wasm_bindgen_cli_support::Bindgen::new()
            .input_path(target_dir.join(TARGET).join(folder).join("staffroom.wasm"))
            .web(true)?
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(&bound)?;
        Ok(vec![
            ("staffroom.js", fs::read(bound.join("staffroom.js"))?),
            ("staffroom.wasm", fs::read(bound.join("staffroom_bg.wasm"))?),
        ])
    }

    /// The compiler flags on which the two halves must agree, or hydration fails.
    fn shared_flags() -> &'static str {
        if env::var_os("CARGO_CFG_ERASE_COMPONENTS").is_some() {
            "--cfg=erase_components"
        } else {
            ""
        }
    }

    pub fn compress(mut bytes: &[u8]) -> Result<Vec<u8>> {
        let mut compressed = Vec::new();
        brotli::BrotliCompress(&mut bytes, &mut compressed, &Default::default())?;
        Ok(compressed)
    }
}

/// Without `bundle`, cargo-leptos builds the browser's half and the server reads it from disk.
#[cfg(not(feature = "bundle"))]
mod browser {
    use super::*;

    pub fn build(_out: &Path, _release: bool) -> Result<Vec<(&'static str, Vec<u8>)>> {
        Ok(Vec::new())
    }

    pub fn compress(_bytes: &[u8]) -> Result<Vec<u8>> {
        Ok(Vec::new())
    }
}
