//! The data for the layout around every staff page.

use futures::future::BoxFuture;
use staffroom_model::{Action, AppResult, Layout, SavedView, Shell, UserQuery};
use staffroom_platform::audit::IntegrityState;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::state;
use staffroom_platform::jobs::sponsors::held_deletions;
use staffroom_platform::jobs::{self, Kind};
use staffroom_platform::sql;

use super::{Staff, Viewer};
use crate::masking::Mask;
use crate::mirror::Health;

impl Staff {
    pub async fn shell(&self) -> AppResult<Shell> {
        Ok(self.layout().await?.shell)
    }

    /// Loads the layout's data in one query, as every page waits for it. Needs no audit entry, as
    /// it tells only of the viewer and the system.
    pub fn layout(&self) -> BoxFuture<'_, AppResult<Layout>> {
        Box::pin(async move {
            let app = &self.context().app;
            let select = sql!(
                "SELECT (SELECT MAX(id) FROM changes),
             (SELECT COUNT(*) FROM requests WHERE state = 'pending') AS waiting,
                    (SELECT COUNT(*) FROM alerts WHERE id >
                        COALESCE((SELECT last_id FROM alert_readers WHERE user_id = ?), 0)) AS alerts,
             (SELECT '[' || string_agg(json, ',') || ']' FROM saved_views
              WHERE shared = 1 OR owner_id = ?) AS views, (", self.id(), self.id()
            )
            .then(jobs::any(Kind::Delete))
            .then(sql!(") AS deletions, ("))
            .then(held_deletions())
            .then(sql!(") AS held, ("))
            .then(state::select::<Health>())
            .then(sql!(") AS health, ("))
            .then(state::select::<IntegrityState>())
            .then(sql!(") AS findings"));
            let row = app.db.one(select).await?;
            let mut views: Vec<SavedView> = row.json_or_default("views")?;
            let mask = self.mask();
            if let Some(mask) = &mask {
                views.retain(|view| view.owner_id == self.id() || holds_nothing_hidden(mask, view));
            }
            views.sort_by_cached_key(|view| (view.name.to_lowercase(), view.shared));
            let waiting = (row.get::<i64>("waiting")? + row.get::<i64>("held")?).unsigned_abs();
            let has_approvals =
                waiting > 0 || row.get::<i64>("deletions")? > 0 || !app.config.guarded.is_empty();
            let findings: IntegrityState = row.json_or_default("findings")?;
            let Viewer { preferences, zone } = self.viewer();
            let shell = Shell {
                viewer_id: self.id().to_owned(),
                viewer_name: self.name(),
                viewer_email: self.email().to_owned(),
                role: self.role(),
                default_role: app.config.default_role,
                guarded: app.config.guarded.clone(),
                views,
                waiting_requests: has_approvals.then_some(waiting),
                damaged_entry: findings.damage.map(|(seq, _)| seq),
                time_zone: zone.name().to_owned(),
                now_ms: now_ms(),
                mirror: row
                    .json_or_default::<Health>("health")?
                    .status(&app.config, zone),
                preferences: preferences.clone(),
                last_change: row.number()?,
            };
            let layout = Layout {
                shell,
                is_masked: mask.is_some(),
                reverified_steps: app.oversight().reverified_steps.clone(),
                ticket_url: app.oversight().ticket_url.clone(),
                new_alerts: Action::ListAlerts
                    .refused_to(self.role())
                    .is_none()
                    .then_some(row.get::<i64>("alerts")?.unsigned_abs()),
            };
            match mask {
                Some(mask) => mask.data(&layout),
                None => Ok(layout),
            }
        })
    }
}

/// Whether someone else's view can be offered to a masked role. Masking its query would break it.
fn holds_nothing_hidden(mask: &Mask, view: &SavedView) -> bool {
    let query = UserQuery::parse(&view.query);
    query.q.is_empty()
        && query.meta_value.is_empty()
        && !query.sort.ends_with("email")
        && query
            .filters()
            .iter()
            .all(|(_, value)| mask.text(value) == *value)
}
