//! Invitations at Clerk, to the application and to organisations. An invitation's `url` signs its
//! holder in, so it is never read.

use reqwest::Method;
use serde_json::{Value, json};
use staffroom_model::{CountedPage, Invitation, InvitationStatus};

use super::field::{moment, text};
use super::lists::{ListRequest, PAGE, segment};
use super::organizations::organization_path;
use super::{CallPriority, Client, Error, Result};
use crate::clock::Zone;
use crate::pasted::address;

const INVITATIONS: &str = "/invitations";
/// How far a search for one address reads. Clerk also finds the addresses that contain it.
const MOST_SEARCHED: usize = 4 * PAGE;

/// An invitation to the application, with what sending it again must repeat.
#[derive(Clone, Debug)]
pub struct InvitationRecord {
    pub invitation: Invitation,
    /// Clerk copies this to the user who accepts.
    public_metadata: Value,
}

impl Client {
    pub async fn invitations(&self, request: &ListRequest<'_>) -> Result<CountedPage<Invitation>> {
        let mut query = request.filters("query");
        query.push(("paginated", "true".to_owned()));
        self.page(INVITATIONS, query, request, invitation).await
    }

    /// Finds an invitation by searching, as Clerk has no path for one.
    pub async fn invitation(
        &self,
        priority: CallPriority,
        id: &str,
    ) -> Result<Option<InvitationRecord>> {
        let by_id = ("query", id.to_owned());
        // Revoked ones are listed only on request.
        for query in [
            vec![by_id.clone()],
            vec![by_id, ("status", "revoked".to_owned())],
        ] {
            let found = self
                .items_up_to(priority, INVITATIONS, &query, PAGE)
                .await?;
            if let Some(item) = found.iter().find(|item| item["id"] == id) {
                return Ok(Some(InvitationRecord {
                    invitation: invitation(item, &Zone::UTC).ok_or_else(Error::unreadable)?,
                    public_metadata: item["public_metadata"].clone(),
                }));
            }
        }
        Ok(None)
    }

    /// The pending invitations of exactly this address: to an organisation, or else to the application.
    pub async fn pending_invitations(
        &self,
        priority: CallPriority,
        organization_id: Option<&str>,
        email: &str,
    ) -> Result<Vec<Invitation>> {
        let (path, filter) = match organization_id {
            Some(id) => (organization_path(id, INVITATIONS)?, "email_address"),
            None => (INVITATIONS.to_owned(), "query"),
        };
        let query = [(filter, email.to_owned()), ("status", "pending".to_owned())];
        let found = self
            .items_up_to(priority, &path, &query, MOST_SEARCHED)
            .await?;
        let all = found.iter().filter_map(|item| invitation(item, &Zone::UTC));
        Ok(all
            .filter(|one| address::is_exactly(&one.email, email))
            .collect())
    }

    pub async fn create_invitation(
        &self,
        priority: CallPriority,
        email: &str,
    ) -> Result<Invitation> {
        let body = json!({"email_address": email, "notify": true});
        self.mutate_and_read(
            priority,
            (Method::POST, INVITATIONS),
            Some(body),
            invitation,
        )
        .await
    }

    /// Creates a new invitation like `old`, and leaves that one as it is.
    pub async fn repeat_invitation(
        &self,
        priority: CallPriority,
        old: &InvitationRecord,
    ) -> Result<Invitation> {
        let mut body =
            json!({"email_address": old.invitation.email, "notify": true, "ignore_existing": true});
        if old.public_metadata.is_object() {
            body["public_metadata"] = old.public_metadata.clone();
        }
        self.mutate_and_read(
            priority,
            (Method::POST, INVITATIONS),
            Some(body),
            invitation,
        )
        .await
    }

    pub async fn organization_invitations(
        &self,
        id: &str,
        request: &ListRequest<'_>,
    ) -> Result<CountedPage<Invitation>> {
        let path = organization_path(id, INVITATIONS)?;
        self.page(&path, request.filters("email_address"), request, invitation)
            .await
    }

    pub async fn organization_invitation(
        &self,
        priority: CallPriority,
        organization_id: &str,
        id: &str,
    ) -> Result<Option<Invitation>> {
        let found = self
            .find(priority, invitation_path(Some(organization_id), id), &[])
            .await?;
        found
            .map(|item| invitation(&item, &Zone::UTC).ok_or_else(Error::unreadable))
            .transpose()
    }

    pub async fn invite_to_organization(
        &self,
        priority: CallPriority,
        id: &str,
        email: &str,
        role: &str,
    ) -> Result<Invitation> {
        let body = json!({"email_address": email, "role": role, "notify": true});
        let path = organization_path(id, INVITATIONS)?;
        self.mutate_and_read(priority, (Method::POST, &path), Some(body), invitation)
            .await
    }

    /// Revokes an invitation to an organisation, or else to the application.
    pub async fn revoke_invitation(
        &self,
        priority: CallPriority,
        organization_id: Option<&str>,
        id: &str,
    ) -> Result<Invitation> {
        let path = format!("{}/revoke", invitation_path(organization_id, id)?);
        self.mutate_and_read(priority, (Method::POST, &path), None, invitation)
            .await
    }
}

fn invitation_path(organization_id: Option<&str>, id: &str) -> Result<String> {
    let path = format!("{INVITATIONS}/{}", segment(id)?);
    match organization_id {
        Some(organization_id) => organization_path(organization_id, &path),
        None => Ok(path),
    }
}

fn invitation(item: &Value, zone: &Zone) -> Option<Invitation> {
    Some(Invitation {
        id: text(&item["id"])?,
        email: text(&item["email_address"])?,
        status: item["status"]
            .as_str()
            .and_then(InvitationStatus::from_name),
        role: text(&item["role_name"]).or_else(|| text(&item["role"])),
        created: moment(&item["created_at"], zone)?,
        expires: moment(&item["expires_at"], zone),
    })
}
