//! What a user or an organisation pays for, read live from Clerk. Nothing here can change it.

use staffroom_model::text::is_organization_id;
use staffroom_model::{Action, AppError, AppResult, Availability, Subscription};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{Payer, if_enabled};

use crate::access::Staff;

/// `payer_id` is a user's or an organisation's. `None` is a payer who has never subscribed.
pub async fn subscription(
    staff: &Staff,
    payer_id: &str,
) -> AppResult<Availability<Option<Subscription>>> {
    let entry = Entry::new(Action::ViewBilling).user_or_organization(payer_id);
    let (payer, missing) = if is_organization_id(payer_id) {
        (
            Payer::Organization(payer_id),
            AppError::no_such_organization(),
        )
    } else {
        (Payer::User(payer_id), AppError::no_such_user())
    };
    staff
        .read(entry, |reading| async move {
            let found = reading
                .clerk()
                .await?
                .subscription(payer, &staff.viewer().zone)
                .await;
            if_enabled(found).map_err(|error| error.or_missing(missing))
        })
        .await
}
