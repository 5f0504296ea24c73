//! All that is kept about one user, for answering an access request.

use serde_json::{Value, json};

use super::detail::{describe, find};
use super::long_lists::{Deferral, LongList};
use crate::access::{Reading, Staff};
use crate::audit::Entry;
use crate::clock::{Zone, now_ms, written};
use staffroom_model::{Action, AppResult, Moment};

/// Private metadata is not in it, as it is never read from Clerk's record. Nor is the staff flag.
pub async fn dossier(staff: &Staff, user_id: &str) -> AppResult<Value> {
    export(staff, user_id, None).await
}

/// The [`dossier`], without its long lists if the caller will add those.
pub(crate) async fn export(
    staff: &Staff,
    user_id: &str,
    deferral: Option<Deferral>,
) -> AppResult<Value> {
    let entry = Entry::new(Action::ExportUser).target(user_id);
    staff
        .caller()
        .read(entry, |reading| gather(staff, reading, user_id, deferral))
        .await
}

async fn gather(
    staff: &Staff,
    reading: Reading<'_>,
    user_id: &str,
    deferral: Option<Deferral>,
) -> AppResult<Value> {
    let user = find(&reading, user_id).await?;
    let clerk = &reading.before_calling_clerk().await?.clerk;
    let detail = describe(staff, reading.db(), user.clone()).await?;
    let at = |moment: &Moment| written(moment.unix_ms);
    let sessions = clerk.sessions_up_to(user_id, &Zone::UTC, usize::MAX).await?.into_iter().map(|session| {
        json!({
            "id": session.id, "status": session.status, "device": session.device,
            "place": session.place, "ip": session.ip, "impersonated_by": session.impersonated_by,
            "started": session.started.as_ref().map(at),
            "last_active": session.last_active.as_ref().map(at),
        })
    });
    let sessions: Vec<Value> = sessions.collect();
    let mut dossier = json!({
        "exported": written(now_ms()),
        "profile": {
            "id": user.id, "first_name": user.first_name, "last_name": user.last_name,
            "username": user.username, "external_id": user.external_id, "image_url": user.image_url,
            "emails": user.emails, "phones": user.phones,
            "connected_accounts": user.connected_accounts,
            "has_password": user.has_password, "two_factor": user.two_factor,
            "banned": user.banned, "locked": user.locked,
            "signed_up": written(user.created_at),
            "last_sign_in": user.last_sign_in_at.map(written),
            "last_active": user.last_active_at.map(written),
            "public_metadata": user.public_metadata, "unsafe_metadata": user.unsafe_metadata,
        },
        "organizations": clerk.memberships_up_to(user_id, usize::MAX).await?,
        "sessions": sessions,
        "tags": detail.row.tags,
        "custom_data": serde_json::from_str::<Value>(&detail.custom_data).ok(),
    });
    if let Some(Deferral(deferred)) = deferral {
        deferred.get_or_init(|| user_id.to_owned());
        return Ok(dossier);
    }
    for mut list in LongList::all_of(user_id) {
        let mut items = Vec::new();
        while let Some(page) = list.next_page(reading.db()).await? {
            items.extend(page);
        }
        dossier[list.name()] = items.into();
    }
    Ok(dossier)
}
