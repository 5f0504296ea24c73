//! Reads the identifiers that a user has beyond their profile: at sign-in providers, at an
//! employer's identity provider or directory, and in wallets.

use serde_json::Value;
use staffroom_model::{AccountDetail, ConnectedAccount};

use super::field::text;

pub const DIRECTORY: &str = "directory";

/// Reads a user record's connected accounts. Each social account has an entry with its email or
/// username, followed by one for each of its other identifiers.
pub fn read(record: &Value) -> Vec<ConnectedAccount> {
    let items = |field: &str| record[field].as_array().into_iter().flatten();
    let mut accounts = Vec::new();
    for item in items("external_accounts") {
        let Some(provider) = item["provider"].as_str().or(item["object"].as_str()) else {
            continue;
        };
        let provider = provider
            .trim_start_matches("oauth_")
            .trim_end_matches("_account");
        let shown = text(&item["email_address"]).or_else(|| text(&item["username"]));
        accounts.push(ConnectedAccount {
            provider: provider.to_owned(),
            account: shown.clone(),
        });
        accounts.extend(details(provider, item).filter(|detail| detail.account != shown));
    }
    for item in items("enterprise_accounts").chain(items("saml_accounts")) {
        let provider = item["provider"].as_str().unwrap_or("saml");
        for detail in details(provider.trim_start_matches("oauth_"), item) {
            // A SAML account is in both lists.
            if !accounts.contains(&detail) {
                accounts.push(detail);
            }
        }
    }
    let wallets = items("web3_wallets").filter_map(|item| text(&item["web3_wallet"]));
    accounts.extend(wallets.map(|wallet| AccountDetail::Wallet.at("web3", wallet)));
    let in_directory = text(&record["scim"]["external_id"]);
    accounts.extend(in_directory.map(|id| AccountDetail::Id.at(DIRECTORY, id)));
    accounts
}

fn details(provider: &str, item: &Value) -> impl Iterator<Item = ConnectedAccount> {
    // Older payloads name the id after the provider.
    let id = ["provider_user_id", "google_id", "facebook_id"]
        .iter()
        .find_map(|field| text(&item[field]));
    let details = [
        (AccountDetail::Email, text(&item["email_address"])),
        (AccountDetail::Username, text(&item["username"])),
        (AccountDetail::Phone, text(&item["phone_number"])),
        (AccountDetail::Id, id),
    ];
    details
        .into_iter()
        .filter_map(move |(detail, value)| Some(detail.at(provider, value?)))
}
