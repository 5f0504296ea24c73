//! The server's log, on standard error.

use std::io::IsTerminal;

use anyhow::bail;
use staffroom_platform::config::SettingSource;
use tracing_subscriber::EnvFilter;

/// Starts logging. `RUST_LOG` overrides `level`, but cannot silence a misspelt setting or a
/// server's checkpoints.
pub fn start(source: &SettingSource, level: &str, is_server: bool) -> anyhow::Result<()> {
    let mut filter = source
        .get("RUST_LOG")
        .and_then(|text| text.parse().ok())
        .unwrap_or_else(|| EnvFilter::new(level))
        .add_directive("settings=warn".parse()?);
    if is_server {
        filter = filter.add_directive("checkpoint=info".parse()?);
    }
    let log = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr);
    match source
        .get("STAFFROOM_LOG_FORMAT")
        .map(str::to_ascii_lowercase)
        .as_deref()
    {
        None | Some("text") => log.with_ansi(std::io::stderr().is_terminal()).init(),
        Some("json") => log.json().flatten_event(true).with_span_list(false).init(),
        Some(_) => bail!("STAFFROOM_LOG_FORMAT must be text or json"),
    }
    Ok(())
}
