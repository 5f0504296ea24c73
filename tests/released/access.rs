//! The released signatures, fields, variants and traits of `access`, `app`, `approvals`, `jobs`, `runner`, `settings`, `team`.

mod of_access {
    use staffroom::*;

    fn answers_open_stream(this: &access::Answers, user_id: &str) { let _: _ = access::Answers::open_stream(this, user_id); }
    fn answers_admitted_last(this: &access::Answers, id: &str) { let _: bool = access::Answers::admitted_last(this, id); }
    fn answers_traits(this: access::Answers) -> impl Send + Sync + Default { this }
    fn caller_operator(app: &std::sync::Arc<app::App>) { let _: access::Caller = access::Caller::operator(app); }
    fn caller_system(app: &std::sync::Arc<app::App>) { let _: access::Caller = access::Caller::system(app); }
    fn caller_label(this: &access::Caller) { let _: &str = access::Caller::label(this); }
    fn caller_staff_id(this: &access::Caller) { let _: Option<&str> = access::Caller::staff_id(this); }
    fn caller_refuse_self(this: &access::Caller, user_id: &str) { let _: model::AppResult<()> = access::Caller::refuse_self(this, user_id); }
    fn caller_config(this: &access::Caller) { let _: &config::Config = access::Caller::config(this); }
    async fn caller_read<'a, T, F>(this: &'a access::Caller, entry: audit::Entry, work: impl FnOnce(access::Reading<'a>) -> F) where F: Future<Output = model::AppResult<T>> { let _: model::AppResult<T> = access::Caller::read(this, entry, work).await; }
    async fn caller_change<F>(this: &access::Caller, entry: audit::Entry, work: impl FnOnce(db::Tx, audit::Entry) -> F) where F: Future<Output = model::AppResult<(db::Tx, audit::Entry)>> { let _: model::AppResult<()> = access::Caller::change(this, entry, work).await; }
    async fn caller_change_yielding<T, F>(this: &access::Caller, entry: audit::Entry, work: impl FnOnce(db::Tx, audit::Entry) -> F) where F: Future<Output = model::AppResult<(db::Tx, audit::Entry, T)>> { let _: model::AppResult<T> = access::Caller::change_yielding(this, entry, work).await; }
    async fn caller_prepared_change<'a, T, F>(this: &'a access::Caller, entry: audit::Entry, work: impl FnOnce(&'a db::Db, audit::Entry) -> F) where F: Future<Output = model::AppResult<(db::Tx, audit::Entry, T)>> { let _: model::AppResult<(db::Db, T)> = access::Caller::prepared_change(this, entry, work).await; }
    async fn caller_record(this: &access::Caller, entry: audit::Entry) { let _: model::AppResult<()> = access::Caller::record(this, entry).await; }
    async fn caller_failed(this: &access::Caller, entry: audit::Entry, error: model::AppError) { let _: model::AppError = access::Caller::failed(this, entry, error).await; }
    async fn caller_write_at_clerk(this: &access::Caller, entry: audit::Entry, user_id: &str, write: model::AppResult<clerk::Write>, allows: impl FnOnce(&clerk::User) -> model::AppResult<()>) { let _: model::AppResult<()> = access::Caller::write_at_clerk(this, entry, user_id, write, allows).await; }
    async fn caller_write_with_sequel(this: &access::Caller, entry: audit::Entry, user_id: &str, write: model::AppResult<clerk::Write>, plan: impl FnOnce(&clerk::User, jobs::Timers) -> model::AppResult<access::Sequel>) { let _: model::AppResult<()> = access::Caller::write_with_sequel(this, entry, user_id, write, plan).await; }
    async fn caller_deputy(app: &std::sync::Arc<app::App>, __arg1: (&str, model::Role), need: access::Need, work_id: String) { let _: model::AppResult<Option<access::Caller>> = access::Caller::deputy(app, __arg1, need, work_id).await; }
    fn caller_in_background(this: access::Caller) { let _: access::Caller = access::Caller::in_background(this); }
    fn caller_traits(this: access::Caller) -> impl Send + Sync { this }
    fn earlier_variants(this: access::Earlier) { use access::Earlier as E; match this { E::Nothing | E::Unsettled | E::Succeeded => {} } }
    fn earlier_traits(this: access::Earlier) -> impl Send + Sync + PartialEq { this }
    fn need_variants(this: access::Need) { use access::Need as E; match this { E::Read | E::Write => {} } }
    fn need_traits(this: access::Need) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq { this }
    fn own_intents_traits(this: access::OwnIntents) -> impl Send + Sync + Default { this }
    fn reading_db<'a>(this: &access::Reading<'a>) { let _: &'a db::Db = access::Reading::db(this); }
    async fn reading_record_first<'a>(this: &access::Reading<'a>) { let _: model::AppResult<&'a std::sync::Arc<app::App>> = access::Reading::record_first(this).await; }
    fn refusal_fields(access::Refusal { code, why }: access::Refusal) { let _: (&'static str, &'static str,) = (code, why,); }
    fn refusal_no_auth(why: &'static str) { let _: access::Refusal = access::Refusal::no_auth(why); }
    fn refusal_no_staff_access(why: &'static str) { let _: access::Refusal = access::Refusal::no_staff_access(why); }
    fn refusal_revoked(why: &'static str) { let _: access::Refusal = access::Refusal::revoked(why); }
    const _: access::Refusal = access::Refusal::ENDED;
    const _: access::Refusal = access::Refusal::NO_FLAG;
    fn refusal_traits(this: access::Refusal) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq { this }
    fn sequel_variants(this: access::Sequel) { use access::Sequel as E; match this { E::Timers(a) => { let _: (jobs::Timers,) = (a,); } E::Grant(a) => { let _: (access::Term,) = (a,); } E::None | E::Revoke => {} } }
    fn sequel_traits(this: access::Sequel) -> impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn shut_variants(this: access::Shut) { use access::Shut as E; match this { E::Unavailable(a) => { let _: (model::AppError,) = (a,); } E::Outsider => {} } }
    fn shut_traits(this: access::Shut) -> impl Send + Sync { this }
    async fn staff_shell(this: &access::Staff) { let _: model::AppResult<model::Shell> = access::Staff::shell(this).await; }
    fn staff_id(this: &access::Staff) { let _: &str = access::Staff::id(this); }
    fn staff_email(this: &access::Staff) { let _: &str = access::Staff::email(this); }
    fn staff_caller(this: &access::Staff) { let _: &access::Caller = access::Staff::caller(this); }
    fn staff_config(this: &access::Staff) { let _: &config::Config = access::Staff::config(this); }
    fn staff_viewer(this: &access::Staff) { let _: &access::Viewer = access::Staff::viewer(this); }
    fn staff_role(this: &access::Staff) { let _: model::Role = access::Staff::role(this); }
    fn staff_traits(this: access::Staff) -> impl Send + Sync { this }
    fn term_fields(access::Term { role, until }: access::Term) { let _: (Option<model::Role>, Option<i64>,) = (role, until,); }
    async fn term_of(db: &db::Db, user_id: &str) { let _: db::Result<access::Term> = access::Term::of(db, user_id).await; }
    async fn term_within(tx: &mut db::Tx, user_id: &str) { let _: db::Result<access::Term> = access::Term::within(tx, user_id).await; }
    fn term_role(this: access::Term, config: &config::Config) { let _: model::Role = access::Term::role(this, config); }
    fn term_has_ended(this: access::Term) { let _: bool = access::Term::has_ended(this); }
    fn term_exceeds(this: access::Term, current: access::Term, config: &config::Config) { let _: bool = access::Term::exceeds(this, current, config); }
    fn term_described(this: access::Term, config: &config::Config) { let _: serde_json::Value = access::Term::described(this, config); }
    async fn term_save(this: access::Term, tx: &mut db::Tx, user_id: &str) { let _: db::Result<()> = access::Term::save(this, tx, user_id).await; }
    fn term_traits(this: access::Term) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn viewer_fields(access::Viewer { preferences, zone }: access::Viewer) { let _: (model::Preferences, clock::Zone,) = (preferences, zone,); }
    fn viewer_traits(this: access::Viewer) -> impl Send + Sync { this }
    fn visit_fields(access::Visit { request_id, ip, user_agent, method, path, session, zone, recorded, admitted }: access::Visit) { let _: (String, Option<std::net::IpAddr>, Option<String>, String, String, Result<clerk::tokens::Claims, &'static str>, Option<String>, std::sync::atomic::AtomicBool, _,) = (request_id, ip, user_agent, method, path, session, zone, recorded, admitted,); }
    fn visit_actor(this: &access::Visit, email: Option<&str>) { let _: audit::Actor = access::Visit::actor(this, email); }
    fn visit_is_at_staff_path(this: &access::Visit) { let _: bool = access::Visit::is_at_staff_path(this); }
    fn visit_is_recorded(this: &access::Visit) { let _: bool = access::Visit::is_recorded(this); }
    fn visit_mark_recorded(this: &access::Visit) { let _: bool = access::Visit::mark_recorded(this); }
    fn visit_traits(this: access::Visit) -> impl Send + Sync + std::fmt::Debug { this }
    async fn admit(app: &std::sync::Arc<app::App>, visit: &std::sync::Arc<access::Visit>, need: access::Need) { let _: Result<access::Staff, access::Shut> = access::admit(app, visit, need).await; }
    async fn earlier(app: &app::App, work_id: &str, user_id: &str) { let _: model::AppResult<access::Earlier> = access::earlier(app, work_id, user_id).await; }
    fn judge(user: &clerk::User, staff_domains: &[String]) { let _: Result<(), access::Refusal> = access::judge(user, staff_domains); }
    fn judge_eligibility(user: &clerk::User, staff_domains: &[String]) { let _: Result<(), access::Refusal> = access::judge_eligibility(user, staff_domains); }
    fn judge_with_term(user: &clerk::User, term: access::Term, staff_domains: &[String]) { let _: Result<(), access::Refusal> = access::judge_with_term(user, term, staff_domains); }
    async fn keep_settling(app: std::sync::Arc<app::App>) { let _: () = access::keep_settling(app).await; }
    async fn keep_warm(app: std::sync::Arc<app::App>) { let _: () = access::keep_warm(app).await; }
    async fn settle_abandoned(app: &app::App) { let _: () = access::settle_abandoned(app).await; }
}

mod of_app {
    use staffroom::*;

    fn app_fields(app::App { config, db, clerk, audit, refusals, answers, own_intents, mirror, change_head, shutdown, unfinished }: app::App) { let _: (config::Config, db::Db, clerk::Client, audit::Log, audit::refusals::Refusals, access::Answers, access::OwnIntents, mirror::Signals, tokio::sync::watch::Sender<i64>, tokio_util::sync::CancellationToken, tokio_util::task::TaskTracker,) = (config, db, clerk, audit, refusals, answers, own_intents, mirror, change_head, shutdown, unfinished,); }
    async fn app_open(config: config::Config) { let _: anyhow::Result<std::sync::Arc<app::App>> = app::App::open(config).await; }
    fn app_spawn<F>(this: &std::sync::Arc<app::App>, task: impl FnOnce(std::sync::Arc<app::App>) -> F) where F: Future<Output = ()> + Send + 'static { let _: () = app::App::spawn(this, task); }
    async fn app_flush_refusals(this: &app::App) { let _: () = app::App::flush_refusals(this).await; }
    fn app_traits(this: app::App) -> impl Send + Sync { this }
}

mod of_approvals {
    use staffroom::*;

    async fn add_member(staff: &access::Staff, email: &str, reason: &str, role: &str, until: &str) { let _: model::AppResult<Option<model::Waiting>> = approvals::add_member(staff, email, reason, role, until).await; }
    async fn advance(app: &std::sync::Arc<app::App>, id: i64) { let _: model::AppResult<jobs::Next> = approvals::advance(app, id).await; }
    async fn approve(staff: &access::Staff, id: i64, reason: &str) { let _: model::AppResult<()> = approvals::approve(staff, id, reason).await; }
    async fn change_role(staff: &access::Staff, user_id: &str, reason: &str, role: &str, until: &str) { let _: model::AppResult<Option<model::Waiting>> = approvals::change_role(staff, user_id, reason, role, until).await; }
    async fn delete(staff: &access::Staff, user_id: &str, reason: &str, confirm: &str, grace_days: Option<u32>) { let _: model::AppResult<Option<model::Waiting>> = approvals::delete(staff, user_id, reason, confirm, grace_days).await; }
    async fn grant(staff: &access::Staff, user_id: &str, reason: &str, role: &str, until: &str) { let _: model::AppResult<Option<model::Waiting>> = approvals::grant(staff, user_id, reason, role, until).await; }
    async fn inbox(staff: &access::Staff) { let _: model::AppResult<model::Inbox> = approvals::inbox(staff).await; }
    async fn reject(staff: &access::Staff, id: i64, reason: &str) { let _: model::AppResult<()> = approvals::reject(staff, id, reason).await; }
    async fn request_export(staff: &access::Staff, list: model::Exportable, query: &str, reason: &str) { let _: model::AppResult<Option<model::Waiting>> = approvals::request_export(staff, list, query, reason).await; }
    async fn spend_export(tx: &mut db::Tx, staff: &access::Staff, list: model::Exportable, query: String) { let _: model::AppResult<i64> = approvals::spend_export(tx, staff, list, query).await; }
    async fn start_bulk(staff: &access::Staff, run: i64, reason: &str) { let _: model::AppResult<Option<model::Waiting>> = approvals::start_bulk(staff, run, reason).await; }
    async fn withdraw(staff: &access::Staff, id: i64) { let _: model::AppResult<()> = approvals::withdraw(staff, id).await; }
}

mod of_jobs {
    use staffroom::*;

    fn job_fields(jobs::Job { kind, subject, attempts, .. }: jobs::Job) { let _: (jobs::Kind, String, i64,) = (kind, subject, attempts,); }
    async fn job_conclude(this: &jobs::Job, db: &db::Db, next: jobs::Next, attempts: i64) { let _: db::Result<()> = jobs::Job::conclude(this, db, next, attempts).await; }
    fn job_traits(this: jobs::Job) -> impl Send + Sync + Clone { this }
    fn kind_variants(this: jobs::Kind) { use jobs::Kind as E; match this { E::Checkpoint | E::Verify | E::EndAccess | E::LiftBan | E::Delete | E::Request | E::Bulk => {} } }
    const _: &[jobs::Kind] = jobs::Kind::ALL;
    fn kind_name(this: jobs::Kind) { let _: &'static str = jobs::Kind::name(this); }
    fn kind_label(this: jobs::Kind) { let _: &'static str = jobs::Kind::label(this); }
    fn kind_from_name(name: &str) { let _: Option<jobs::Kind> = jobs::Kind::from_name(name); }
    fn kind_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<jobs::Kind>> = jobs::Kind::from_parameter(parameter, value); }
    fn kind_traits(this: jobs::Kind) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn next_variants(this: jobs::Next) { use jobs::Next as E; match this { E::At(a) => { let _: (i64,) = (a,); } E::Done => {} } }
    fn next_after(ms: i64) { let _: jobs::Next = jobs::Next::after(ms); }
    fn next_traits(this: jobs::Next) -> impl Send + Sync { this }
    fn timer_fields(jobs::Timer { ends_at, reason, author, since, was_banned }: jobs::Timer) { let _: (i64, String, String, i64, bool,) = (ends_at, reason, author, since, was_banned,); }
    fn timer_traits(this: jobs::Timer) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn timers_fields(jobs::Timers { ban, deletion }: jobs::Timers) { let _: (Option<jobs::Timer>, Option<jobs::Timer>,) = (ban, deletion,); }
    async fn timers_of(db: &db::Db, user_id: &str) { let _: db::Result<jobs::Timers> = jobs::Timers::of(db, user_id).await; }
    async fn timers_within(tx: &mut db::Tx, user_id: &str) { let _: db::Result<jobs::Timers> = jobs::Timers::within(tx, user_id).await; }
    fn timers_iter(this: &jobs::Timers) { fn yields<'a, T>(_: impl Iterator<Item = &'a jobs::Timer>) {} yields::<()>(jobs::Timers::iter(this)) }
    async fn timers_replace_reasons(tx: &mut db::Tx, is_meant: impl Fn(&str) -> bool, reason: &str) { let _: db::Result<()> = jobs::Timers::replace_reasons(tx, is_meant, reason).await; }
    async fn timers_save(this: jobs::Timers, tx: &mut db::Tx, user_id: &str, since: i64) { let _: db::Result<()> = jobs::Timers::save(this, tx, user_id, since).await; }
    fn timers_traits(this: jobs::Timers) -> impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn cancel(kind: jobs::Kind, subject: &str) { let _: db::Sql = jobs::cancel(kind, subject); }
    async fn due(db: &db::Db) { let _: db::Result<Vec<jobs::Job>> = jobs::due(db).await; }
    fn hasten(kind: jobs::Kind) { let _: db::Sql = jobs::hasten(kind); }
    fn schedule(kind: jobs::Kind, subject: &str, run_at: i64) { let _: db::Sql = jobs::schedule(kind, subject, run_at); }
    fn schedule_by(kind: jobs::Kind, subject: &str, run_at: i64) { let _: db::Sql = jobs::schedule_by(kind, subject, run_at); }
}

mod of_runner {
    use staffroom::*;

    async fn keep_running(app: std::sync::Arc<app::App>) { let _: () = runner::keep_running(app).await; }
}

mod of_settings {
    use staffroom::*;

    async fn refreshed_shell(staff: &access::Staff) { let _: model::AppResult<model::Shell> = settings::refreshed_shell(staff).await; }
    async fn sign_out(staff: &access::Staff) { let _: model::AppResult<()> = settings::sign_out(staff).await; }
    async fn sync_now(staff: &access::Staff) { let _: model::AppResult<()> = settings::sync_now(staff).await; }
    async fn update_preferences(staff: &access::Staff, theme: model::Theme, time_zone: &str, page_size: u32) { let _: model::AppResult<()> = settings::update_preferences(staff, theme, time_zone, page_size).await; }
    async fn view(staff: &access::Staff) { let _: model::AppResult<model::Settings> = settings::view(staff).await; }
}

mod of_team {
    use staffroom::*;

    fn new_term_read(role: &str, until: &str, zone: &clock::Zone) { let _: model::AppResult<team::NewTerm> = team::NewTerm::read(role, until, zone); }
    fn new_term_exactly(role: model::Role, until: Option<i64>) { let _: team::NewTerm = team::NewTerm::exactly(role, until); }
    fn new_term_over(this: team::NewTerm, old: access::Term) { let _: access::Term = team::NewTerm::over(this, old); }
    async fn new_term_applied_to(this: team::NewTerm, tx: &mut db::Tx, caller: &access::Caller, user_id: &str) { let _: model::AppResult<(access::Term, access::Term)> = team::NewTerm::applied_to(this, tx, caller, user_id).await; }
    fn new_term_traits(this: team::NewTerm) -> impl Send + Sync + Clone + Copy { this }
    async fn candidate(caller: &access::Caller, email: &str, reason: &str) { let _: model::AppResult<String> = team::candidate(caller, email, reason).await; }
    async fn change_term(caller: &access::Caller, user_id: &str, reason: &str, term: model::AppResult<team::NewTerm>, may_raise: bool) { let _: model::AppResult<()> = team::change_term(caller, user_id, reason, term, may_raise).await; }
    async fn end_access(app: &std::sync::Arc<app::App>, user_id: &str) { let _: model::AppResult<jobs::Next> = team::end_access(app, user_id).await; }
    async fn grant(caller: &access::Caller, user_id: &str, reason: &str) { let _: model::AppResult<()> = team::grant(caller, user_id, reason).await; }
    async fn grant_by_email(caller: &access::Caller, email: &str, reason: &str) { let _: model::AppResult<()> = team::grant_by_email(caller, email, reason).await; }
    async fn grant_term(caller: &access::Caller, user_id: &str, reason: &str, term: model::AppResult<access::Term>) { let _: model::AppResult<()> = team::grant_term(caller, user_id, reason, term).await; }
    fn may_grant(user: &clerk::User, staff_domains: &[String]) { let _: model::AppResult<()> = team::may_grant(user, staff_domains); }
    fn may_revoke(user: &clerk::User) { let _: model::AppResult<()> = team::may_revoke(user); }
    async fn member(caller: &access::Caller, attempt: audit::Entry, email: &str) { let _: model::AppResult<String> = team::member(caller, attempt, email).await; }
    fn read_term(role: &str, until: &str, zone: &clock::Zone) { let _: model::AppResult<access::Term> = team::read_term(role, until, zone); }
    async fn revoke(caller: &access::Caller, user_id: &str, reason: &str) { let _: model::AppResult<()> = team::revoke(caller, user_id, reason).await; }
    async fn revoke_by_email(caller: &access::Caller, email: &str, reason: &str) { let _: model::AppResult<()> = team::revoke_by_email(caller, email, reason).await; }
    async fn roster(staff: &access::Staff) { let _: model::AppResult<model::Team> = team::roster(staff).await; }
    async fn users_with_email(caller: &access::Caller, purpose: model::Action, email: &str) { let _: model::AppResult<Vec<clerk::User>> = team::users_with_email(caller, purpose, email).await; }
}
