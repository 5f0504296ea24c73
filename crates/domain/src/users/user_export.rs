//! All that is kept about one user, for answering an access request.

use serde_json::{Value, json};
use staffroom_model::{Action, AppResult, Moment};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::{Zone, now_ms, to_rfc3339};

use super::detail::{describe, find};
use super::long_lists::{Deferral, DeferredExport, LongList};
use crate::access::{ReadContext, Staff};

/// Private metadata is not in it, as it is never read from Clerk's record. Nor is the staff flag.
pub async fn user_export(staff: &Staff, user_id: &str) -> AppResult<Value> {
    export(staff, user_id, None).await
}

/// The [`user_export`], without its long lists if the caller will add those.
pub async fn export(staff: &Staff, user_id: &str, deferral: Option<Deferral>) -> AppResult<Value> {
    let entry = Entry::new(Action::ExportUser).target(user_id);
    staff
        .read(entry, |reading| gather(staff, reading, user_id, deferral))
        .await
}

async fn gather(
    staff: &Staff,
    reading: ReadContext<'_>,
    user_id: &str,
    deferral: Option<Deferral>,
) -> AppResult<Value> {
    let user = find(&reading, user_id).await?;
    let clerk = &reading.before_calling_clerk().await?.clerk;
    let detail = describe(staff, reading.db(), user.clone()).await?;
    let at = |moment: &Moment| to_rfc3339(moment.unix_ms);
    let sessions = clerk.sessions_up_to(user_id, &Zone::UTC, usize::MAX).await?.into_iter().map(|session| {
        json!({
            "id": session.id, "status": session.status, "device": session.device,
            "place": session.place, "ip": session.ip, "impersonated_by": session.impersonated_by,
            "started": session.started.as_ref().map(at),
            "last_active": session.last_active.as_ref().map(at),
        })
    });
    let sessions: Vec<Value> = sessions.collect();
    let mut user_export = json!({
        "exported": to_rfc3339(now_ms()),
        "profile": {
            "id": user.id, "first_name": user.first_name, "last_name": user.last_name,
            "username": user.username, "external_id": user.external_id, "image_url": user.image_url,
            "emails": user.emails, "phones": user.phones,
            "connected_accounts": user.connected_accounts,
            "has_password": user.has_password, "two_factor": user.two_factor,
            "banned": user.banned, "locked": user.locked,
            "signed_up": to_rfc3339(user.created_at),
            "last_sign_in": user.last_sign_in_at.map(to_rfc3339),
            "last_active": user.last_active_at.map(to_rfc3339),
            "public_metadata": user.public_metadata, "unsafe_metadata": user.unsafe_metadata,
        },
        "organizations": clerk.memberships_up_to(user_id, usize::MAX).await?,
        "sessions": sessions,
        "tags": detail.row.tags,
        "custom_data": serde_json::from_str::<Value>(&detail.custom_data).ok(),
    });
    if let Some(Deferral(deferred)) = deferral {
        deferred.get_or_init(|| DeferredExport {
            user_id: user_id.to_owned(),
            actor: staff.context().actor().clone(),
        });
        return Ok(user_export);
    }
    for mut list in LongList::all_of(user_id) {
        let mut items = Vec::new();
        while let Some(page) = list.next_page(reading.db()).await? {
            items.extend(page);
        }
        user_export[list.name()] = items.into();
    }
    Ok(user_export)
}
