//! The released signatures, fields, variants and traits of `activity`, `audit`, `changes`.

mod of_activity {
    use staffroom::*;

    fn erasure_fields(activity::Erasure { entries, about_others, .. }: activity::Erasure) { let _: (Vec<i64>, Vec<i64>,) = (entries, about_others,); }
    async fn erasure_prepare(db: &db::Db, user_id: &str, also: &[String]) { let _: anyhow::Result<activity::Erasure> = activity::Erasure::prepare(db, user_id, also).await; }
    fn erasure_knows_only_the_id(this: &activity::Erasure) { let _: bool = activity::Erasure::knows_only_the_id(this); }
    async fn erasure_carry_out(this: &mut activity::Erasure, db: &db::Db, files: &audit::KeyFiles) { let _: anyhow::Result<()> = activity::Erasure::carry_out(this, db, files).await; }
    fn erasure_traits(this: activity::Erasure) -> impl Send + Sync { this }
    async fn selection_of(db: &db::Db, query: &model::AuditQuery, zone: &clock::Zone, last_seq: Option<i64>) { let _: model::AppResult<activity::Selection> = activity::Selection::of(db, query, zone, last_seq).await; }
    async fn selection_page(this: &activity::Selection, db: &db::Db, paging: paging::Paging<(i64, i64)>) { let _: db::Result<model::Page<audit::Record>> = activity::Selection::page(this, db, paging).await; }
    async fn selection_count(this: &activity::Selection, db: &db::Db) { let _: db::Result<u64> = activity::Selection::count(this, db).await; }
    fn selection_traits(this: activity::Selection) -> impl Send + Sync { this }
    fn checked(query: model::AuditQuery) { let _: model::AppResult<model::AuditQuery> = activity::checked(query); }
    async fn entry(staff: &access::Staff, seq: i64) { let _: model::AppResult<model::AuditRow> = activity::entry(staff, seq).await; }
    async fn integrity(staff: &access::Staff) { let _: model::AppResult<model::Integrity> = activity::integrity(staff).await; }
    async fn keep_indexing(app: std::sync::Arc<app::App>) { let _: () = activity::keep_indexing(app).await; }
    async fn latest(db: &db::Db, zone: &clock::Zone, actions: &[model::Action], limit: i64) { let _: db::Result<Vec<model::AuditRow>> = activity::latest(db, zone, actions, limit).await; }
    async fn list(staff: &access::Staff, query: &model::AuditQuery) { let _: model::AppResult<model::Page<model::AuditRow>> = activity::list(staff, query).await; }
    async fn request_verification(caller: &access::Caller) { let _: model::AppResult<()> = activity::request_verification(caller).await; }
    async fn rows(db: &db::Db, zone: &clock::Zone, records: Vec<audit::Record>) { let _: db::Result<Vec<model::AuditRow>> = activity::rows(db, zone, records).await; }
    async fn verify_routinely(app: &app::App) { let _: model::AppResult<()> = activity::verify_routinely(app).await; }
}

mod of_audit {
    use staffroom::*;

    fn actor_fields(audit::Actor { id, email, ip, user_agent, request_id }: audit::Actor) { let _: (Option<String>, Option<String>, Option<String>, Option<String>, Option<String>,) = (id, email, ip, user_agent, request_id,); }
    fn actor_operator() { let _: audit::Actor = audit::Actor::operator(); }
    fn actor_system() { let _: audit::Actor = audit::Actor::system(); }
    fn actor_traits(this: audit::Actor) -> impl Send + Sync + Clone + std::fmt::Debug + Default { this }
    fn checker_fields(audit::Checker { seq, signed_through, .. }: audit::Checker) { let _: (i64, i64,) = (seq, signed_through,); }
    fn checker_new(trust: audit::Trust) { let _: audit::Checker = audit::Checker::new(trust); }
    fn checker_skip_to(this: &mut audit::Checker, seq: i64, hash: &str) { let _: () = audit::Checker::skip_to(this, seq, hash); }
    fn checker_ends_in_checkpoint(this: &audit::Checker) { let _: bool = audit::Checker::ends_in_checkpoint(this); }
    fn checker_is_decided(this: &audit::Checker) { let _: bool = audit::Checker::is_decided(this); }
    fn checker_fail(this: &mut audit::Checker, seq: i64, fault: &'static str) { let _: () = audit::Checker::fail(this, seq, fault); }
    fn checker_check(this: &mut audit::Checker, record: &audit::Record) { let _: () = audit::Checker::check(this, record); }
    fn checker_verdict(this: &audit::Checker) { let _: audit::Verdict = audit::Checker::verdict(this); }
    fn checker_traits(this: audit::Checker) -> impl Send + Sync { this }
    fn checkpoint_fields(audit::Checkpoint { seq, time, hash, key, .. }: audit::Checkpoint) { let _: (i64, i64, String, audit::PublicKey,) = (seq, time, hash, key,); }
    fn checkpoint_is_authentic(this: &audit::Checkpoint) { let _: bool = audit::Checkpoint::is_authentic(this); }
    fn checkpoint_all_in(text: &str) { let _: Vec<audit::Checkpoint> = audit::Checkpoint::all_in(text); }
    fn checkpoint_held_by(record: &audit::Record) { let _: Option<audit::Checkpoint> = audit::Checkpoint::held_by(record); }
    fn checkpoint_traits(this: audit::Checkpoint) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + std::fmt::Display { this }
    fn entry_fields(audit::Entry { action, outcome, code, actor, target_id, intent_seq, reason, details }: audit::Entry) { let _: (model::Action, model::Outcome, Option<String>, audit::Actor, Option<String>, Option<i64>, Option<String>, serde_json::Map<String, serde_json::Value>,) = (action, outcome, code, actor, target_id, intent_seq, reason, details,); }
    fn entry_new(action: model::Action) { let _: audit::Entry = audit::Entry::new(action); }
    fn entry_request_error(path: &str) { let _: audit::Entry = audit::Entry::request_error(path); }
    fn entry_following(intent: &audit::Record) { let _: audit::Entry = audit::Entry::following(intent); }
    fn entry_by(this: audit::Entry, actor: audit::Actor) { let _: audit::Entry = audit::Entry::by(this, actor); }
    fn entry_target(this: audit::Entry, user_id: &str) { let _: audit::Entry = audit::Entry::target(this, user_id); }
    fn entry_reason(this: audit::Entry, typed: &str) { let _: audit::Entry = audit::Entry::reason(this, typed); }
    fn entry_detail(this: audit::Entry, name: &str, value: impl Into<serde_json::Value>) { let _: audit::Entry = audit::Entry::detail(this, name, value); }
    fn entry_typed(this: audit::Entry, name: &str, text: &str) { let _: audit::Entry = audit::Entry::typed(this, name, text); }
    fn entry_filtered_by(this: audit::Entry, filters: &[(&str, &str)]) { let _: audit::Entry = audit::Entry::filtered_by(this, filters); }
    fn entry_outcome(this: audit::Entry, outcome: model::Outcome) { let _: audit::Entry = audit::Entry::outcome(this, outcome); }
    fn entry_denied(this: audit::Entry, code: &str) { let _: audit::Entry = audit::Entry::denied(this, code); }
    fn entry_ended_by(this: audit::Entry, error: &model::AppError) { let _: audit::Entry = audit::Entry::ended_by(this, error); }
    fn entry_traits(this: audit::Entry) -> impl Send + Sync + Clone + std::fmt::Debug { this }
    fn findings_fields(audit::Findings { verified_at, entries, damage, signing_trouble }: audit::Findings) { let _: (Option<i64>, i64, Option<(i64, String)>, Option<String>,) = (verified_at, entries, damage, signing_trouble,); }
    fn findings_traits(this: audit::Findings) -> impl Send + Sync + Clone + Default + serde::Serialize + serde::de::DeserializeOwned + db::state::State { this }
    fn key_files_fields(audit::KeyFiles { key, checkpoint }: audit::KeyFiles) { let _: (std::path::PathBuf, std::path::PathBuf,) = (key, checkpoint,); }
    fn key_files_at(key: &std::path::Path) { let _: audit::KeyFiles = audit::KeyFiles::at(key); }
    fn key_files_read_key(this: &audit::KeyFiles) { let _: anyhow::Result<Option<audit::SigningKey>> = audit::KeyFiles::read_key(this); }
    fn key_files_create_key(this: &audit::KeyFiles) { let _: anyhow::Result<audit::SigningKey> = audit::KeyFiles::create_key(this); }
    fn key_files_kept_checkpoint(this: &audit::KeyFiles) { let _: anyhow::Result<Option<audit::Checkpoint>> = audit::KeyFiles::kept_checkpoint(this); }
    fn key_files_keep(this: &audit::KeyFiles, checkpoint: &audit::Checkpoint) { let _: anyhow::Result<()> = audit::KeyFiles::keep(this, checkpoint); }
    fn key_files_trust(this: &audit::KeyFiles) { let _: anyhow::Result<audit::Trust> = audit::KeyFiles::trust(this); }
    fn key_files_traits(this: audit::KeyFiles) -> impl Send + Sync + Clone { this }
    fn log_start(db: db::Db) { let _: audit::Log = audit::Log::start(db); }
    async fn log_record(this: &audit::Log, entry: audit::Entry) { let _: model::AppResult<()> = audit::Log::record(this, entry).await; }
    fn log_is_in_use(this: &audit::Log) { let _: bool = audit::Log::is_in_use(this); }
    fn log_record_later(this: &audit::Log, entry: audit::Entry) { let _: () = audit::Log::record_later(this, entry); }
    async fn log_flush(this: &audit::Log) { let _: () = audit::Log::flush(this).await; }
    fn log_traits(this: audit::Log) -> impl Send + Sync + Clone { this }
    fn public_key_traits(this: audit::PublicKey) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + std::str::FromStr + std::fmt::Display { this }
    fn record_fields(audit::Record { seq, version, time, action, outcome, code, actor_id, actor_email, target_id, ip, user_agent, request_id, intent_seq, payload_hash, prev_hash, hash, payload }: audit::Record) { let _: (i64, i64, i64, String, String, Option<String>, Option<String>, Option<String>, Option<String>, Option<String>, Option<String>, Option<String>, Option<i64>, String, String, String, _,) = (seq, version, time, action, outcome, code, actor_id, actor_email, target_id, ip, user_agent, request_id, intent_seq, payload_hash, prev_hash, hash, payload,); }
    fn record_json_line(this: &audit::Record) { let _: String = audit::Record::json_line(this); }
    fn record_from_json_line(text: &str) { let _: Option<audit::Record> = audit::Record::from_json_line(text); }
    fn record_digest(this: &audit::Record) { let _: String = audit::Record::digest(this); }
    fn record_select() { let _: db::Sql = audit::Record::select(); }
    fn record_columns() { let _: db::Sql = audit::Record::columns(); }
    fn record_from_rows(rows: Vec<db::Row>) { let _: db::Result<Vec<audit::Record>> = audit::Record::from_rows(rows); }
    fn record_from_row(row: &db::Row) { let _: db::Result<audit::Record> = audit::Record::from_row(row); }
    fn record_has_altered_payload(this: &audit::Record) { let _: bool = audit::Record::has_altered_payload(this); }
    fn record_reason(this: &audit::Record) { let _: Option<&str> = audit::Record::reason(this); }
    fn record_details(this: &audit::Record) { let _: serde_json::Map<String, serde_json::Value> = audit::Record::details(this); }
    fn record_traits(this: audit::Record) -> impl Send + Sync + Clone + std::fmt::Debug + Default { this }
    fn signing_fields(audit::Signing { tx, .. }: audit::Signing) { let _: (db::Tx,) = (tx,); }
    async fn signing_begin(db: &db::Db, files: &audit::KeyFiles, actor: &audit::Actor) { let _: anyhow::Result<audit::Signing> = audit::Signing::begin(db, files, actor).await; }
    async fn signing_begin_with_new_key(db: &db::Db, files: &audit::KeyFiles, actor: &audit::Actor) { let _: anyhow::Result<audit::Signing> = audit::Signing::begin_with_new_key(db, files, actor).await; }
    async fn signing_append(this: &mut audit::Signing, entry: audit::Entry) { let _: db::Result<()> = audit::Signing::append(this, entry).await; }
    async fn signing_finish(this: audit::Signing, actor: audit::Actor) { let _: anyhow::Result<Option<audit::Checkpoint>> = audit::Signing::finish(this, actor).await; }
    fn signing_traits(this: audit::Signing) -> impl Send + Sync { this }
    fn signing_key_public(this: &audit::SigningKey) { let _: audit::PublicKey = audit::SigningKey::public(this); }
    fn signing_key_sign(this: &audit::SigningKey, seq: i64, hash: String) { let _: audit::Checkpoint = audit::SigningKey::sign(this, seq, hash); }
    fn signing_key_traits(this: audit::SigningKey) -> impl Send + Sync { this }
    fn trust_fields(audit::Trust { keys, kept }: audit::Trust) { let _: (Vec<audit::PublicKey>, Vec<audit::Checkpoint>,) = (keys, kept,); }
    fn trust_traits(this: audit::Trust) -> impl Send + Sync + Clone + Default { this }
    fn verdict_variants(this: audit::Verdict) { use audit::Verdict as E; match this { E::Intact { entries, head } => { let _: (i64, String,) = (entries, head,); } E::Damaged { seq, fault } => { let _: (i64, &'static str,) = (seq, fault,); } } }
    fn verdict_traits(this: audit::Verdict) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq { this }
    async fn append(tx: &mut db::Tx, entries: &[audit::Entry]) { let _: db::Result<i64> = audit::append(tx, entries).await; }
    async fn last_seq(db: &db::Db) { let _: db::Result<i64> = audit::last_seq(db).await; }
    async fn latest_checkpoint(db: &db::Db) { let _: db::Result<Option<audit::Checkpoint>> = audit::latest_checkpoint(db).await; }
    async fn records_after(db: &db::Db, seq: i64) { let _: db::Result<Vec<audit::Record>> = audit::records_after(db, seq).await; }
    const _: std::time::Duration = audit::refusals::FLUSH_INTERVAL;
    fn refusals_refusals_record(this: &audit::refusals::Refusals, log: &audit::Log, entry: audit::Entry) { let _: () = audit::refusals::Refusals::record(this, log, entry); }
    fn refusals_refusals_flush(this: &audit::refusals::Refusals, log: &audit::Log) { let _: () = audit::refusals::Refusals::flush(this, log); }
    fn refusals_refusals_traits(this: audit::refusals::Refusals) -> impl Send + Sync + Default { this }
    async fn report(db: &db::Db, actor: audit::Actor, verdict: &audit::Verdict) { let _: db::Result<()> = audit::report(db, actor, verdict).await; }
    async fn sign_routinely(db: &db::Db, files: &audit::KeyFiles) { let _: db::Result<()> = audit::sign_routinely(db, files).await; }
    async fn signing_key(db: &db::Db, files: &audit::KeyFiles) { let _: anyhow::Result<audit::SigningKey> = audit::signing_key(db, files).await; }
    async fn verify(db: &db::Db) { let _: db::Result<audit::Verdict> = audit::verify(db).await; }
    async fn walk(db: &db::Db, checker: &mut audit::Checker, progress: impl Fn(i64)) { let _: db::Result<()> = audit::walk(db, checker, progress).await; }
}

mod of_changes {
    use staffroom::*;

    fn access_epoch_traits(this: changes::AccessEpoch) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned + db::state::State { this }
    fn announcement(topic: model::Topic, user_ids: &[&str]) { let _: db::Sql = changes::announcement(topic, user_ids); }
    async fn between(db: &db::Db, after: i64, until: i64) { let _: db::Result<Vec<model::Change>> = changes::between(db, after, until).await; }
    async fn follow(db: &db::Db, head: &tokio::sync::watch::Sender<i64>) { let _: () = changes::follow(db, head).await; }
    async fn latest(db: &db::Db) { let _: db::Result<i64> = changes::latest(db).await; }
    async fn outdate_access_answers(tx: &mut db::Tx) { let _: db::Result<()> = changes::outdate_access_answers(tx).await; }
    async fn publish(tx: &mut db::Tx, topic: model::Topic, user_ids: &[&str]) { let _: db::Result<()> = changes::publish(tx, topic, user_ids).await; }
}
