//! The released signatures, fields, variants and traits of `bulk`, `exports`, `mirror`, `paging`, `users`.

mod of_bulk {
    use staffroom::*;

    fn chosen_fields(bulk::Chosen { list, file, filter }: bulk::Chosen) { let _: (String, String, String,) = (list, file, filter,); }
    fn chosen_traits(this: bulk::Chosen) -> impl Send + Sync { this }
    async fn advance(app: &std::sync::Arc<app::App>, id: i64) { let _: model::AppResult<jobs::Next> = bulk::advance(app, id).await; }
    async fn await_approval(tx: &mut db::Tx, staff: &access::Staff, id: i64) { let _: model::AppResult<u64> = bulk::await_approval(tx, staff, id).await; }
    async fn cancel(staff: &access::Staff, id: i64) { let _: model::AppResult<()> = bulk::cancel(staff, id).await; }
    async fn detail(staff: &access::Staff, id: i64, show: &str, __arg3: (&str, &str)) { let _: model::AppResult<model::BulkDetail> = bulk::detail(staff, id, show, __arg3).await; }
    async fn needs_approval(caller: &access::Caller, id: i64) { let _: model::AppResult<bool> = bulk::needs_approval(caller, id).await; }
    async fn preview(staff: &access::Staff, action: model::BulkAction, tag: &str, chosen: bulk::Chosen) { let _: model::AppResult<model::Previewed> = bulk::preview(staff, action, tag, chosen).await; }
    async fn runs(staff: &access::Staff) { let _: model::AppResult<model::BulkRuns> = bulk::runs(staff).await; }
    async fn start(staff: &access::Staff, id: i64, reason: &str) { let _: model::AppResult<()> = bulk::start(staff, id, reason).await; }
    async fn start_approved(caller: &access::Caller, id: i64, reason: &str) { let _: model::AppResult<()> = bulk::start_approved(caller, id, reason).await; }
    async fn stop_waiting(tx: &mut db::Tx, id: i64) { let _: db::Result<()> = bulk::stop_waiting(tx, id).await; }
}

mod of_exports {
    use staffroom::*;

    async fn export_open(staff: &access::Staff, list: model::Exportable, query: &str) { let _: model::AppResult<exports::Export> = exports::Export::open(staff, list, query).await; }
    fn export_heading(this: &exports::Export) { let _: Vec<u8> = exports::Export::heading(this); }
    async fn export_next_lines(this: &mut exports::Export, staff: &access::Staff) { let _: model::AppResult<Option<Vec<u8>>> = exports::Export::next_lines(this, staff).await; }
    async fn export_close(this: exports::Export, staff: &access::Staff, error: Option<&model::AppError>) { let _: () = exports::Export::close(this, staff, error).await; }
    fn export_traits(this: exports::Export) -> impl Send + Sync { this }
}

mod of_mirror {
    use staffroom::*;

    fn facet_variants<'a>(this: mirror::Facet<'a>) { use mirror::Facet as E; match this { E::Domain(a) => { let _: (&'a str,) = (a,); } E::OtherEmail(a) => { let _: (&'a str,) = (a,); } E::Word(a) => { let _: (&'a str,) = (a,); } E::Key(a) => { let _: (&'a str,) = (a,); } E::KeyAndValue(a, b) => { let _: (&'a str, &'a str,) = (a, b,); } } }
    fn facet_id(this: mirror::Facet<'_>) { let _: i64 = mirror::Facet::id(this); }
    fn health_fields(mirror::Health { filled, sweep, last_sweep, last_poll, last_webhook, poll_error, sweep_error, unreadable }: mirror::Health) { let _: (bool, _, Option<i64>, Option<i64>, Option<i64>, Option<String>, Option<String>, u64,) = (filled, sweep, last_sweep, last_poll, last_webhook, poll_error, sweep_error, unreadable,); }
    fn health_is_stale(this: &mirror::Health, config: &config::Config) { let _: bool = mirror::Health::is_stale(this, config); }
    fn health_status(this: mirror::Health, config: &config::Config, zone: &clock::Zone) { let _: model::MirrorStatus = mirror::Health::status(this, config, zone); }
    fn health_traits(this: mirror::Health) -> impl Send + Sync + Clone + std::fmt::Debug + Default + serde::Serialize + serde::de::DeserializeOwned + db::state::State { this }
    async fn people_with_ids(db: &db::Db, ids: Vec<&str>) { let _: db::Result<mirror::People> = mirror::People::with_ids(db, ids).await; }
    fn people_person(this: &mirror::People, id: &str) { let _: model::Person = mirror::People::person(this, id); }
    fn people_traits(this: mirror::People) -> impl Send + Sync { this }
    fn seen_variants(this: mirror::Seen) { use mirror::Seen as E; match this { E::Read(a) => { let _: (i64,) = (a,); } E::Written | E::Announced => {} } }
    fn seen_reading_now() { let _: mirror::Seen = mirror::Seen::reading_now(); }
    fn seen_traits(this: mirror::Seen) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq { this }
    fn signals_traits(this: mirror::Signals) -> impl Send + Sync + Default { this }
    async fn apply_event(app: &app::App, event: clerk::webhook::Event) { let _: model::AppResult<()> = mirror::apply_event(app, event).await; }
    async fn bind_to_instance(db: &db::Db, clerk: &clerk::Client) { let _: anyhow::Result<()> = mirror::bind_to_instance(db, clerk).await; }
    async fn check_instance(db: &db::Db, clerk: &clerk::Client) { let _: anyhow::Result<()> = mirror::check_instance(db, clerk).await; }
    async fn counts_active_since(db: &db::Db, time: i64) { let _: db::Result<u64> = mirror::counts::active_since(db, time).await; }
    async fn counts_joined(db: &db::Db, midnights: &[i64]) { let _: db::Result<Vec<u64>> = mirror::counts::joined(db, midnights).await; }
    async fn counts_total(db: &db::Db) { let _: db::Result<u64> = mirror::counts::total(db).await; }
    async fn fill_facets(db: &db::Db) { let _: db::Result<()> = mirror::fill_facets(db).await; }
    async fn find(db: &db::Db, id: &str) { let _: db::Result<Option<clerk::User>> = mirror::find(db, id).await; }
    async fn find_all(db: &db::Db, ids: Vec<&str>) { let _: db::Result<std::collections::HashMap<String, clerk::User>> = mirror::find_all(db, ids).await; }
    async fn find_within(tx: &mut db::Tx, id: &str) { let _: model::AppResult<clerk::User> = mirror::find_within(tx, id).await; }
    async fn flag_holders(db: &db::Db) { let _: db::Result<Vec<clerk::User>> = mirror::flag_holders(db).await; }
    fn fold(text: &str) { let _: String = mirror::fold(text); }
    async fn keep_polling(app: std::sync::Arc<app::App>) { let _: () = mirror::keep_polling(app).await; }
    async fn keep_sweeping(app: std::sync::Arc<app::App>) { let _: () = mirror::keep_sweeping(app).await; }
    fn ordinal_at(created_at: i64) { let _: i64 = mirror::ordinal_at(created_at); }
    async fn poll(app: &app::App, thorough: bool) { let _: model::AppResult<()> = mirror::poll(app, thorough).await; }
    fn profile(row: &db::Row) { let _: db::Result<clerk::User> = mirror::profile(row); }
    async fn profiles(db: &db::Db, select: db::Sql) { let _: db::Result<Vec<clerk::User>> = mirror::profiles(db, select).await; }
    async fn refresh(app: &app::App, lane: clerk::Lane, id: &str) { let _: model::AppResult<Option<clerk::User>> = mirror::refresh(app, lane, id).await; }
    fn refresh_soon(app: &std::sync::Arc<app::App>, id: &str) { let _: () = mirror::refresh_soon(app, id); }
    async fn remove(tx: &mut db::Tx, id: &str) { let _: db::Result<()> = mirror::remove(tx, id).await; }
    async fn request_sweep(tx: &mut db::Tx) { let _: db::Result<()> = mirror::request_sweep(tx).await; }
    fn staff_condition(staff_domains: &[String]) { let _: db::Sql = mirror::staff_condition(staff_domains); }
    async fn status(db: &db::Db, config: &config::Config, zone: &clock::Zone) { let _: db::Result<model::MirrorStatus> = mirror::status(db, config, zone).await; }
    async fn store(tx: &mut db::Tx, users: Vec<clerk::User>, seen: mirror::Seen) { let _: db::Result<Vec<String>> = mirror::store(tx, users, seen).await; }
    async fn store_in_parts(app: &app::App, users: Vec<clerk::User>, seen: mirror::Seen) { let _: db::Result<()> = mirror::store_in_parts(app, users, seen).await; }
    async fn sweep(app: &app::App) { let _: model::AppResult<mirror::Health> = mirror::sweep(app).await; }
    fn terms(typed: &str) { let _: model::AppResult<Vec<String>> = mirror::terms(typed); }
}

mod of_paging {
    use staffroom::*;

    fn paging_fields<C>(paging::Paging { cursor, .. }: paging::Paging<C>) { let _: (Option<C>,) = (cursor,); }
    fn paging_new<C: serde::Serialize + serde::de::DeserializeOwned>(after: &str, before: &str, size: u32) { let _: model::AppResult<paging::Paging<C>> = paging::Paging::new(after, before, size); }
    fn paging_walk<C: serde::Serialize + serde::de::DeserializeOwned>(this: &paging::Paging<C>, descending: bool) { let _: (&'static str, &'static str) = paging::Paging::walk(this, descending); }
    fn paging_limit<C: serde::Serialize + serde::de::DeserializeOwned>(this: &paging::Paging<C>) { let _: db::Sql = paging::Paging::limit(this); }
    fn paging_is_filled_by<C: serde::Serialize + serde::de::DeserializeOwned>(this: &paging::Paging<C>, rows: usize) { let _: bool = paging::Paging::is_filled_by(this, rows); }
    fn paging_page<C: serde::Serialize + serde::de::DeserializeOwned, T>(this: &paging::Paging<C>, rows: Vec<(C, T)>) { let _: model::Page<T> = paging::Paging::page(this, rows); }
    fn bad_cursor() { let _: model::AppError = paging::bad_cursor(); }
    fn decoded(cursor: &str) { let _: Option<String> = paging::decoded(cursor); }
    fn encode(cursor: &impl serde::Serialize) { let _: String = paging::encode(cursor); }
}

mod of_users {
    use staffroom::*;

    fn matches_read(staff: &access::Staff, query: &model::UserQuery) { let _: model::AppResult<users::Matches> = users::Matches::read(staff, query); }
    async fn matches_count(this: &mut users::Matches, db: &db::Db, cap: u64) { let _: model::AppResult<u64> = users::Matches::count(this, db, cap).await; }
    async fn matches_after(this: &users::Matches, db: &db::Db, cursor: &str) { let _: model::AppResult<model::Page<clerk::User>> = users::Matches::after(this, db, cursor).await; }
    fn matches_traits(this: users::Matches) -> impl Send + Sync { this }
    async fn add_note(staff: &access::Staff, user_id: &str, text: &str) { let _: model::AppResult<()> = users::add_note(staff, user_id, text).await; }
    async fn add_tag(staff: &access::Staff, user_id: &str, tag: &str) { let _: model::AppResult<()> = users::add_tag(staff, user_id, tag).await; }
    async fn ban(staff: &access::Staff, user_id: &str, reason: &str) { let _: model::AppResult<()> = users::ban(staff, user_id, reason).await; }
    async fn ban_as(caller: &access::Caller, user_id: &str, reason: &str, until: model::AppResult<Option<i64>>) { let _: model::AppResult<()> = users::ban_as(caller, user_id, reason, until).await; }
    async fn ban_until(staff: &access::Staff, user_id: &str, reason: &str, until: &str) { let _: model::AppResult<()> = users::ban_until(staff, user_id, reason, until).await; }
    async fn cancel_deletion(staff: &access::Staff, user_id: &str, reason: &str) { let _: model::AppResult<()> = users::cancel_deletion(staff, user_id, reason).await; }
    fn checked(staff: &access::Staff, query: model::UserQuery) { let _: model::AppResult<model::UserQuery> = users::checked(staff, query); }
    fn confirmed(user: &clerk::User, confirm: &str) { let _: model::AppResult<()> = users::confirmed(user, confirm); }
    async fn delete(staff: &access::Staff, user_id: &str, reason: &str, confirm: &str) { let _: model::AppResult<()> = users::delete(staff, user_id, reason, confirm).await; }
    async fn delete_as(caller: &access::Caller, user_id: &str, reason: &str, confirm: &str) { let _: model::AppResult<()> = users::delete_as(caller, user_id, reason, confirm).await; }
    async fn detail(staff: &access::Staff, user_id: &str) { let _: model::AppResult<model::UserDetail> = users::detail(staff, user_id).await; }
    async fn dossier(staff: &access::Staff, user_id: &str) { let _: model::AppResult<serde_json::Value> = users::dossier(staff, user_id).await; }
    async fn end_ban(app: &std::sync::Arc<app::App>, user_id: &str) { let _: model::AppResult<jobs::Next> = users::end_ban(app, user_id).await; }
    async fn end_grace_period(app: &std::sync::Arc<app::App>, user_id: &str) { let _: model::AppResult<jobs::Next> = users::end_grace_period(app, user_id).await; }
    fn grace_period(days: u32) { let _: model::AppResult<()> = users::grace_period(days); }
    async fn list(staff: &access::Staff, query: &model::UserQuery) { let _: model::AppResult<model::UserList> = users::list(staff, query).await; }
    fn may_delete(user: &clerk::User) { let _: model::AppResult<()> = users::may_delete(user); }
    fn may_schedule_deletion(user: &clerk::User, timers: &jobs::Timers) { let _: model::AppResult<()> = users::may_schedule_deletion(user, timers); }
    async fn memberships(staff: &access::Staff, user_id: &str) { let _: model::AppResult<Option<Vec<model::Membership>>> = users::memberships(staff, user_id).await; }
    async fn overview(staff: &access::Staff) { let _: model::AppResult<model::Overview> = users::overview(staff).await; }
    async fn remove_tag(staff: &access::Staff, user_id: &str, tag: &str) { let _: model::AppResult<()> = users::remove_tag(staff, user_id, tag).await; }
    async fn remove_view(staff: &access::Staff, id: &str) { let _: model::AppResult<()> = users::remove_view(staff, id).await; }
    async fn rows(db: &db::Db, config: &config::Config, zone: &clock::Zone, users: &[clerk::User]) { let _: db::Result<Vec<model::UserRow>> = users::rows(db, config, zone, users).await; }
    async fn save_view(staff: &access::Staff, name: &str, query: &str, shared: bool) { let _: model::AppResult<()> = users::save_view(staff, name, query, shared).await; }
    async fn schedule_deletion(caller: &access::Caller, user_id: &str, reason: &str, confirm: &str, days: u32) { let _: model::AppResult<()> = users::schedule_deletion(caller, user_id, reason, confirm, days).await; }
    async fn sessions(staff: &access::Staff, user_id: &str) { let _: model::AppResult<Vec<model::Session>> = users::sessions(staff, user_id).await; }
    async fn tag_as(caller: &access::Caller, user_id: &str, tag: &str, reason: &str) { let _: model::AppResult<()> = users::tag_as(caller, user_id, tag, reason).await; }
    async fn timeline(staff: &access::Staff, user_id: &str, after: &str) { let _: model::AppResult<model::Page<model::TimelineEvent>> = users::timeline(staff, user_id, after).await; }
    async fn unban(staff: &access::Staff, user_id: &str, reason: &str) { let _: model::AppResult<()> = users::unban(staff, user_id, reason).await; }
    async fn unban_as(caller: &access::Caller, user_id: &str, reason: &str) { let _: model::AppResult<()> = users::unban_as(caller, user_id, reason).await; }
    async fn update_custom_data(staff: &access::Staff, user_id: &str, base: &str, json: &str) { let _: model::AppResult<()> = users::update_custom_data(staff, user_id, base, json).await; }
    async fn update_metadata(staff: &access::Staff, user_id: &str, field: model::MetadataField, base: &str, json: &str, reason: &str) { let _: model::AppResult<()> = users::update_metadata(staff, user_id, field, base, json, reason).await; }
}
