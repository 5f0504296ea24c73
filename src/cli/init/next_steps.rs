//! What `staffroom init` has set up, and what is left for the operator to do.

use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::db;

use super::first_admin::FirstAdmin;

pub fn print(admin: &FirstAdmin) {
    let config = &admin.app.config;
    let email = admin.user.email().unwrap_or_default();
    println!("\n{email} is an admin. Wrote .env, which only you can read.\n");
    let database = db::local_name(&config.database_url);
    let rules = [
        (
            "Database",
            format!("{} ({})", database.display(), admin.app.db.name()),
        ),
        ("Staff domains", config.staff_domains.join(", ")),
        ("Default role", config.default_role.label().to_owned()),
    ];
    for (rule, state) in rules.into_iter().chain(admin.oversight.described()) {
        println!("  {rule:<16}{state}");
    }
    list("On this machine", here(config));
    list("In the Clerk Dashboard", at_clerk(config, &admin.oversight));
}

fn list(place: &str, steps: Vec<String>) {
    println!("\n{place}:");
    for (index, step) in steps.iter().enumerate() {
        println!("  {}. {}", index + 1, step.replace('\n', "\n     "));
    }
}

fn at_clerk(config: &Config, oversight: &Oversight) -> Vec<String> {
    let origin = &config.origin;
    let mut steps = Vec::new();
    if config.clerk.sign_in_domain().is_some() {
        steps.push(format!(
            "If “Allowed Subdomains” is on, add {origin} there."
        ));
    }
    if !oversight.requires_mfa {
        steps.push(
            "Turn on multi-factor sign-in, and have the admin add a second factor.\n\
             Then set STAFFROOM_REQUIRE_MFA=true in .env. Until then it would lock them out."
                .to_owned(),
        );
    }
    let secret = if config.clerk.webhook_key.is_some() {
        "CLERK_WEBHOOK_SIGNING_SECRET was copied from the environment: make sure that it is this endpoint's."
    } else {
        "Put its secret in CLERK_WEBHOOK_SIGNING_SECRET. Without it, changes arrive by polling."
    };
    steps.push(format!(
        "Optional, once the dashboard has a public address: under “Webhooks”, add the endpoint\n\
         {origin}/webhooks/clerk for user.created, user.updated and user.deleted.\n{secret}"
    ));
    steps.push(
        "Once your team works here, take away the Clerk seats that they no longer need.".to_owned(),
    );
    steps
}

fn here(config: &Config) -> Vec<String> {
    let origin = &config.origin;
    let mut steps = Vec::new();
    if origin.starts_with("https:") {
        steps.push(format!(
            "Have a TLS proxy pass {origin} on to {}. deploy/nginx.conf is an example.",
            config.listen
        ));
    }
    steps.push(format!("Run `staffroom serve`, open {origin} and sign in."));
    steps.push(format!(
        "The first start makes {}, which signs the audit log. Keep a copy apart from your backups.",
        config.signing_key_file.display()
    ));
    steps.push(if config.guarded.is_empty() {
        "Add a second admin on the Team page. Then turn on STAFFROOM_TWO_PERSON in .env, and\n\
         restart. Until then nobody could approve a request."
            .to_owned()
    } else {
        "STAFFROOM_TWO_PERSON is on, so add a second admin to approve requests:\n\
         staffroom grant EMAIL --role admin --reason \"Second admin\""
            .to_owned()
    });
    steps
}
