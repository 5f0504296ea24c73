//! Points out names that look like settings but are not. They would silently do nothing.

use super::{OWN_SETTINGS, SettingSource};

const OTHER_SETTINGS: &[&str] = &[
    "CLERK_SECRET_KEY",
    "CLERK_PUBLISHABLE_KEY",
    "CLERK_WEBHOOK_SIGNING_SECRET",
    "CLERK_API_URL",
    "CLERK_FRONTEND_API_URL",
    "CLERK_SIGN_IN_URL",
    "DATABASE_URL",
];
/// An older name for the webhook secret, from Clerk's own libraries.
const FORMER_WEBHOOK_SETTING: &str = "CLERK_WEBHOOK_SECRET";
/// The largest edit distance that counts as a typo. A name without the `STAFFROOM_` prefix that is
/// further off is taken for another program's.
const MOST_SLIPS: usize = 2;

/// The name of every setting that is Staffroom's, Clerk's or the database's.
pub fn known_settings() -> impl Iterator<Item = &'static str> {
    OTHER_SETTINGS.iter().chain(OWN_SETTINGS).copied()
}

impl SettingSource {
    /// The [misspellings](Self::misspellings), and a warning for each value that had to be tidied.
    pub fn slips(&self) -> Vec<String> {
        let untidy = known_settings()
            .filter(|name| self.is_untidy(name))
            .map(|name| format!("{name} has quotes or spaces around it, which are ignored."));
        self.misspellings().into_iter().chain(untidy).collect()
    }

    /// A warning for each misspelt name, with the nearest setting. Values are never included.
    pub fn misspellings(&self) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.names().filter_map(|name| self.warning(name)).collect();
        warnings.sort_unstable();
        warnings
    }

    fn warning(&self, name: &str) -> Option<String> {
        let upper = name.to_ascii_uppercase();
        let (slips, nearest) = known_settings()
            .map(|setting| (strsim::osa_distance(&upper, setting), setting))
            .min()?;
        let nearest = match name {
            FORMER_WEBHOOK_SETTING => "CLERK_WEBHOOK_SIGNING_SECRET",
            _ => nearest,
        };
        let is_near = slips <= MOST_SLIPS || name == FORMER_WEBHOOK_SETTING;
        let is_meant = upper.starts_with("STAFFROOM_") || is_near && self.get(nearest).is_none();
        (name != nearest && is_meant).then(|| {
            format!("{name} is not a setting, and does nothing. The nearest is {nearest}.")
        })
    }
}
