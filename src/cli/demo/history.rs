//! Four weeks of the sample team's work, so that the demo opens on a lived-in dashboard.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use fake_clerk::FakeClerk;
use fake_clerk::people::DAN;
use serde_json::{Value, json};
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RoleAssignment;
use staffroom_domain::{audit_log, mirror, team, worker};
use staffroom_model::Role;
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::jobs::Next;

use super::cast::{ADA, BEN, CLEO, ELI, FAY, GUS, Member};
use super::stage::Stage;

const FIRST_DAY: i64 = 28;

/// What a member does for a customer, once they have found them.
#[derive(Clone, Copy)]
enum Work {
    Note(&'static str),
    /// A tag, and a note that explains it.
    Tag(&'static str, &'static str),
    /// A reason, and the ban's length or a blank.
    Ban(&'static str, &'static str),
    /// The reason for a ban, and for lifting it the same day.
    MistakenBan(&'static str, &'static str),
    Reveal(&'static str),
    Export(&'static str),
}

/// Each day's tickets, oldest first: how many days ago, who, and what. Each is another customer's.
#[rustfmt::skip]
const TICKETS: [(i64, Member, Work); 24] = [
    (26, ELI, Work::Tag("enterprise", "Moving 40 seats over next month. Invoices go to their finance team.")),
    (25, FAY, Work::Reveal("#4102: checking the spelling of their address")),
    (25, ELI, Work::Ban("#4105: sent 300 invitations to strangers within an hour", "")),
    (23, FAY, Work::Note("#4118: the sign-in code went to their spam folder. Told them which sender to allow.")),
    (22, ELI, Work::Tag("beta", "Asked for the reports beta, and agreed to give feedback.")),
    (20, FAY, Work::Ban("#4140: three chargebacks on stolen cards", "")),
    (19, ELI, Work::Export("#4152: asked for a copy of their data. Sent it today.")),
    (18, FAY, Work::Tag("enterprise", "Their security team wants single sign-on before they renew.")),
    (16, ELI, Work::MistakenBan("#4170: reported for scraping", "#4170: it was their own backup script")),
    (15, GUS, Work::Reveal("#4177: matching a payment to its account")),
    (13, FAY, Work::Note("#4190: changed phones and lost their authenticator. Used a backup code.")),
    (12, ELI, Work::Ban("#4203: abusive messages to other members, second warning", "30d")),
    (11, FAY, Work::Tag("refund", "#4211: charged twice. Finance has refunded the second payment.")),
    (9, ELI, Work::Reveal("#4230: calling them back, as they asked")),
    (8, FAY, Work::Tag("beta", "Joined the reports beta after the webinar.")),
    (6, ELI, Work::Note("#4251: wants to merge two accounts. Explained how to move their projects.")),
    (5, FAY, Work::Ban("#4266: selling access to a shared account", "14d")),
    (4, ADA, Work::Tag("enterprise", "Renewal is due in March. Ben is their contact.")),
    (3, ELI, Work::Reveal("#4280: their mail bounces, so looking for a typo")),
    (2, FAY, Work::Note("#4293: could not find the invoice. Sent them the link to billing.")),
    (1, ELI, Work::Ban("#4301: posted phishing links in a shared project", "")),
    (1, FAY, Work::Tag("refund", "#4305: cancelled within the trial, and was charged anyway.")),
    (0, ELI, Work::Note("#4312: asked how to turn on two-step sign-in. Walked them through it.")),
    (0, FAY, Work::Reveal("#4315: confirming the number before a call")),
];

pub async fn play(app: &Arc<AppState>, clerk: &FakeClerk) -> anyhow::Result<()> {
    let mut stage = Stage::new(app, clerk, FIRST_DAY);
    form_the_team(&mut stage).await?;
    // A small demo has fewer customers than tickets, and leaves out the oldest tickets.
    let customers = clerk.settled_customers(FIRST_DAY, TICKETS.len());
    let tickets = Vec::from_iter(TICKETS.iter().rev().zip(&customers).rev());
    for day in (0..FIRST_DAY).rev() {
        stage.begin_shift(day).await?;
        for ((_, member, work), id) in tickets.iter().filter(|(ticket, _)| ticket.0 == day) {
            work_on(&mut stage, *member, id, *work).await?;
        }
        other_events(&mut stage, day).await?;
    }
    stage.sign().await?;
    Ok(audit_log::verify_routinely(app).await?)
}

/// The operator grants two admins, who add the others under the two-person rule.
async fn form_the_team(stage: &mut Stage<'_>) -> anyhow::Result<()> {
    // The history goes by the mirror, whose first sweep comes later and can be long.
    for member in [CLEO, ELI, FAY, GUS] {
        mirror::refresh(stage.app, CallPriority::Staff, member.id).await?;
    }
    let operator = AuditContext::operator(stage.app);
    for (admin, reason) in [(ADA, "First admin"), (BEN, "Second admin")] {
        let assignment = RoleAssignment {
            role: Some(Role::Admin),
            until: None,
        };
        team::grant_assignment(&operator, admin.id, reason, Ok(assignment)).await?;
    }
    for (member, role, until, reason) in [
        (ELI, "support", "", "Works the support queue"),
        (FAY, "support", "", "Works the support queue"),
        (GUS, "viewer", "90d", "Finance, for this quarter's close"),
    ] {
        stage.wait(20);
        let fields = [
            ("user_id", member.id),
            ("role", role),
            ("until", until),
            ("reason", reason),
        ];
        let asked = stage.call(ADA, "grant_staff_access", &fields).await?;
        let request = number(&asked, "request")?;
        let id = request.to_string();
        let fields = [("id", id.as_str())];
        let running = run_once_approved(stage.app, request);
        tokio::try_join!(stage.call(BEN, "approve_request", &fields), running)?;
    }
    Ok(())
}

/// Does the worker's part, which an approval waits for.
async fn run_once_approved(app: &Arc<AppState>, request: i64) -> anyhow::Result<()> {
    while !matches!(worker::advance_request(app, request).await?, Next::Done) {
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    Ok(())
}

fn number(answer: &Value, field: &str) -> anyhow::Result<i64> {
    let number = answer.get(field).and_then(Value::as_i64);
    number.with_context(|| format!("no {field} in {answer}"))
}

/// Finds a customer by their address, opens their page and does the work.
async fn work_on(
    stage: &mut Stage<'_>,
    member: Member,
    id: &str,
    work: Work,
) -> anyhow::Result<()> {
    let found = mirror::refresh(stage.app, CallPriority::Staff, id).await?;
    let email = found.as_ref().and_then(|user| user.email()).unwrap_or(id);
    let user = ("user_id", id);
    stage.wait(70);
    stage.call(member, "list_users", &[("q", email)]).await?;
    stage.call(member, "get_user", &[user]).await?;
    let note = |text: &'static str| ("add_note", vec![user, ("text", text)]);
    let because = |function: &'static str, reason| (function, vec![user, ("reason", reason)]);
    let calls = match work {
        Work::Note(text) => vec![note(text)],
        Work::Tag(tag, text) => vec![("add_tag", vec![user, ("tag", tag)]), note(text)],
        Work::Ban(reason, until) => {
            vec![("ban_user", vec![user, ("reason", reason), ("until", until)])]
        }
        Work::MistakenBan(ban, unban) => {
            vec![because("ban_user", ban), because("unban_user", unban)]
        }
        Work::Reveal(reason) => vec![because("reveal_user", reason)],
        Work::Export(text) => vec![("export_user", vec![user]), note(text)],
    };
    for (function, fields) in calls {
        stage.call(member, function, &fields).await?;
    }
    if let Work::Tag(tag, _) = work {
        // The application then changes their account, which the overview and their timeline show.
        stage.wait(10);
        let plan = if tag == "refund" { "free" } else { tag };
        let change = json!({"public_metadata": {"plan": plan}});
        stage.clerk.update_user(id, change);
        mirror::refresh(stage.app, CallPriority::Staff, id).await?;
    }
    Ok(())
}

/// Dan's tickets, which every demo has, and the admins' own work.
async fn other_events(stage: &mut Stage<'_>, day: i64) -> anyhow::Result<()> {
    match day {
        27 => {
            for (name, query) in [
                ("Enterprise", "tag=enterprise"),
                ("Locked out", "status=locked"),
            ] {
                let view = [("name", name), ("query", query), ("shared", "true")];
                stage.call(ADA, "save_view", &view).await?;
            }
        }
        21 => {
            let text = "#4131: upgrading his whole studio. Prefers email to calls.";
            work_on(stage, ELI, DAN, Work::Tag("enterprise", text)).await?;
        }
        14 => {
            work_on(
                stage,
                FAY,
                DAN,
                Work::Reveal("#4184: he asked for a call back"),
            )
            .await?
        }
        10 => {
            stage
                .download(BEN, "/staff/users.csv?tag=enterprise")
                .await?
        }
        7 => {
            let ban = [("user_id", DAN), ("reason", "#4244: an unpaid invoice")];
            let is_refused = stage.call(GUS, "ban_user", &ban).await.is_err();
            ensure!(is_refused, "a viewer was able to ban");
            let text = "#4244: Gus asked about an unpaid invoice. It was paid this morning.";
            work_on(stage, FAY, DAN, Work::Note(text)).await?;
        }
        0 => {
            let fields = [
                ("user_id", CLEO.id),
                ("role", "support"),
                ("reason", "Joins the support team on Monday"),
            ];
            stage.wait(150);
            stage.call(BEN, "grant_staff_access", &fields).await?;
        }
        _ => {}
    }
    Ok(())
}
