//! Puts assets together from `style/` and `public/`. The build script uses this file too.

use std::io;
use std::path::Path;

pub const ASSEMBLED: [&str; 4] = ["staffroom.css", "staff.js", "zone.js", "icon.svg"];

/// The files that make up an asset, joined in the order of their names.
pub fn assemble(root: &Path, asset: &str) -> io::Result<Vec<u8>> {
    let is_part = |file: &str| match asset {
        // `main.css` only lists the others, for cargo-leptos.
        "staffroom.css" => file.ends_with(".css") && file != "main.css",
        "staff.js" => file.starts_with("staff") && file.ends_with(".js"),
        _ => file == asset,
    };
    let folder = root.join(if asset.ends_with(".css") {
        "style"
    } else {
        "public"
    });
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_str().is_some_and(is_part) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    let parts: Vec<Vec<u8>> = paths.iter().map(std::fs::read).collect::<io::Result<_>>()?;
    Ok(parts.join(&b'\n'))
}
