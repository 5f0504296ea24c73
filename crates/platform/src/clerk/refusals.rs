//! What each of Clerk's refusals means, and what staff can do about it.

use staffroom_model::Availability;

use super::Result;

/// The codes for a feature that is switched off, each with what to say in its place.
#[rustfmt::skip]
const SWITCHED_OFF: &[(&str, &str)] = &[
    ("organization_not_enabled_in_instance", "Organisations are switched off for this instance. Whoever manages the Clerk account can switch them on."),
    ("organization_domains_not_enabled", "Verified domains are switched off for this instance. Whoever manages the Clerk account can switch them on."),
    ("billing_not_enabled", "Clerk Billing is switched off for this instance. If you charge through another provider, look there."),
    ("invitations_not_supported", "Invitations need email addresses, which this instance does not use. Whoever manages the Clerk account can switch them on."),
    ("feature_not_enabled", "This feature is switched off for this instance. Whoever manages the Clerk account can switch it on."),
    ("unsupported_subscription_plan_features", "This instance's plan does not include this feature. Whoever manages the Clerk account can upgrade it."),
];

#[rustfmt::skip]
const ADVICE: &[(&str, &str)] = &[
    ("user_managed_by_scim", "this user is managed by their organisation's directory. Make the change there."),
    ("attribute_managed_by_scim", "that field is managed by their organisation's directory. Make the change there."),
    ("organization_membership_managed_by_scim", "this membership is managed by the organisation's directory. Make the change there."),
    ("resource_locked", "another change to this is under way. Try again in a moment."),
    ("form_identifier_exists", "an account already has that address, username or external ID. Search the users for it."),
    ("form_username_invalid_length", "that username is too short or too long. By default it takes 4 to 64 characters."),
    ("form_username_invalid_character", "that username has a character that is not allowed. Use letters, digits, - and _."),
    ("form_username_needs_non_number_char", "a username cannot be only digits. Add a letter."),
    ("form_param_unknown", "one of those fields is switched off for this instance. Leave it as it is."),
    ("form_param_format_invalid", "that is not written in a way that it accepts. Check the spelling."),
    ("form_param_value_invalid", "it does not accept one of those values. A name cannot hold a link or HTML."),
    ("identification_deletion_failed", "that is their last way to sign in. They must add another first."),
    ("last_required_identification_deletion_failed", "this instance requires every user to have one. They must add another first."),
    ("delete_linked_identification_disallowed", "it is tied to a connected account. They must disconnect that account first."),
    ("already_a_member_in_organization", "they are already a member. Change their role instead."),
    ("organization_membership_quota_exceeded", "every seat is taken, and pending invitations count. Raise the seat limit, or free a seat."),
    ("organization_member_limit_managed_by_billing", "the organisation's plan sets its seat limit. They must change their plan."),
    ("exclusive_organization_membership", "they belong to an organisation that allows no other. Remove them from it first."),
    ("organization_minimum_permissions_needed", "the organisation would have no admin. Make someone else an admin first."),
    ("organization_invitation_not_unique", "that address already has a pending invitation. Revoke it to send a new one."),
    ("organization_invitation_not_pending", "that invitation is no longer pending. Reload the list."),
    ("duplicate_record", "it has that already. Search the list for it."),
    ("invitation_already_revoked", "that invitation is already revoked. There is nothing more to do."),
    ("invitation_already_accepted", "that invitation was accepted. Search the users for the address."),
    ("waitlist_entry_locked", "that entry is being processed. Try again in a moment."),
    ("waitlist_entry_already_invited", "they are already invited. Look under Invitations."),
    ("waitlist_entry_already_rejected", "they were already rejected. Invite them under Invitations if that was a mistake."),
    ("waitlist_entry_already_completed", "they have already signed up. Search the users for the address."),
];

fn look_up(table: &[(&str, &'static str)], code: &str) -> Option<&'static str> {
    let row = table.iter().find(|(known, _)| *known == code);
    row.map(|(_, text)| *text)
}

pub(super) fn advice(code: &str) -> Option<&'static str> {
    look_up(ADVICE, code).or(look_up(SWITCHED_OFF, code))
}

/// Turns Clerk's word that a feature is switched off into an answer, as that is no failure.
pub fn if_enabled<T>(result: Result<T>) -> Result<Availability<T>> {
    result.map(Availability::Available).or_else(|error| {
        let why = error.code().and_then(|code| look_up(SWITCHED_OFF, code));
        why.map(|why| Availability::Unavailable(why.to_owned()))
            .ok_or(error)
    })
}
