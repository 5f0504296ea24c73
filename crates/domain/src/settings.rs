//! A staff member's own preferences and session, and the state of the system.

use serde_json::json;
use staffroom_model::input::{MAX_JSON_BYTES, MAX_JSON_DEPTH, MAX_NOTE_CHARS, MAX_REASON_CHARS};
use staffroom_model::text::counted;
use staffroom_model::{
    Action, AppResult, ApprovalGroup, ErrorCode, Layout, Preferences, Settings, Shell, Theme,
    refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::Zone;
use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror;

/// Reloads the layout's data for an open page, as an audited read.
pub async fn refreshed_layout(staff: &Staff) -> AppResult<Layout> {
    staff
        .read(Entry::new(Action::ViewStatus), |_| staff.layout())
        .await
}

pub async fn refreshed_shell(staff: &Staff) -> AppResult<Shell> {
    Ok(refreshed_layout(staff).await?.shell)
}

pub async fn view(staff: &Staff) -> AppResult<Settings> {
    staff
        .read(Entry::new(Action::ViewSettings), |read| async move {
            let viewer = staff.viewer();
            let config = staff.config();
            let db = read.db();
            Ok(Settings {
                mirror: mirror::status(db, config, &viewer.zone).await?,
                mirrored_users: mirror::counts::total(db).await?,
                preferences: viewer.preferences.clone(),
                time_zones: Zone::all_names(),
                clerk_instance: config.clerk.instance.clone(),
                clerk_is_production: config.clerk.production,
                webhooks_configured: config.clerk.webhook_key.is_some(),
                staff_domains: config.staff_domains.clone(),
                database: db.name().to_owned(),
                limits: limits(config, staff.context().oversight()),
                version: env!("CARGO_PKG_VERSION").to_owned(),
            })
        })
        .await
}

fn limits(config: &Config, oversight: &Oversight) -> Vec<(String, String)> {
    let poll = config.poll_interval.as_secs();
    let sweep = config.sweep_interval.as_secs() / 60;
    let limits = [
        (
            "Changes per person",
            format!("{} a minute", config.writes_per_minute),
        ),
        (
            "Syncing",
            format!("{}% of Clerk's rate limit", config.sync_share_percent),
        ),
        (
            "Checks for changes",
            format!("Every {poll} s, and in full every {sweep} min"),
        ),
        (
            "Bulk actions",
            format!(
                "{} per person in 24 hours",
                counted(config.bulk_per_day.into(), "user")
            ),
        ),
        (
            "Second person",
            if config.guarded.is_empty() {
                "Not required".to_owned()
            } else {
                ApprovalGroup::listed(&config.guarded)
            },
        ),
        ("Default role", config.default_role.label().to_owned()),
        ("Reason", counted(MAX_REASON_CHARS as u64, "character")),
        ("Note", counted(MAX_NOTE_CHARS as u64, "character")),
        (
            "JSON",
            format!("{} KB, {MAX_JSON_DEPTH} levels deep", MAX_JSON_BYTES / 1024),
        ),
    ];
    let all = limits.into_iter().chain(oversight.described());
    all.map(|(label, value)| (label.to_owned(), value))
        .collect()
}

/// Saves the staff member's preferences. A blank `time_zone` follows the browser.
pub async fn update_preferences(
    staff: &Staff,
    theme: Theme,
    time_zone: &str,
    page_size: u32,
) -> AppResult<()> {
    staff
        .context()
        .write_local(
            Entry::new(Action::UpdatePreferences),
            |mut tx, entry| async move {
                let zone = Zone::named(time_zone.trim());
                let unknown_zone = zone.is_none() && !time_zone.trim().is_empty();
                refuse_if(
                    unknown_zone,
                    ErrorCode::Invalid,
                    "Choose a time zone by its name, such as Europe/Berlin.",
                )?;
                let unknown_size = !Preferences::PAGE_SIZES.contains(&page_size);
                refuse_if(
                    unknown_size,
                    ErrorCode::Invalid,
                    "A page can have 25, 50, 100 or 200 rows.",
                )?;
                let time_zone = zone.map(|zone| zone.name().to_owned());
                let preferences = json!(Preferences {
                    theme,
                    time_zone,
                    page_size
                });
                tx.execute(sql!(
                    "INSERT INTO preferences (user_id, json) VALUES (?, ?)
             ON CONFLICT (user_id) DO UPDATE SET json = excluded.json",
                    staff.id(),
                    preferences.to_string(),
                ))
                .await?;
                Ok((tx, entry.detail("after", preferences)))
            },
        )
        .await
}

pub async fn sync_now(staff: &Staff) -> AppResult<()> {
    let request = |mut tx, entry| async move {
        mirror::request_sweep(&mut tx).await?;
        Ok((tx, entry))
    };
    staff
        .context()
        .write_local(Entry::new(Action::SyncUsers), request)
        .await
}

pub async fn sign_out(staff: &Staff) -> AppResult<()> {
    staff.sign_out().await
}
