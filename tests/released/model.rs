//! The released signatures, fields, variants and traits of `model`.

mod of_model {
    use staffroom::*;

    fn action_variants(this: model::Action) { use model::Action as E; match this { E::ViewOverview | E::ListUsers | E::ViewUser | E::ViewSessions | E::ViewOrganizations | E::ViewTimeline | E::ViewAuditLog | E::ViewTeam | E::ViewSettings | E::ViewStatus | E::ViewApprovals | E::ViewBulk | E::BanUser | E::UnbanUser | E::DeleteUser | E::ScheduleDeletion | E::CancelDeletion | E::CancelTimer | E::UpdateMetadata | E::AddNote | E::AddTag | E::RemoveTag | E::UpdateCustomData | E::GrantStaffAccess | E::RevokeStaffAccess | E::ChangeRole | E::RequestApproval | E::ApproveRequest | E::RejectRequest | E::WithdrawRequest | E::CloseRequest | E::PreviewBulk | E::StartBulk | E::CancelBulk | E::EndBulk | E::ExportUsers | E::ExportUser | E::SaveView | E::RemoveView | E::OutsideGrant | E::OutsideRevoke | E::OutsideDelete | E::UpdatePreferences | E::SyncUsers | E::ExportAuditLog | E::RequestVerification | E::VerifyAuditLog | E::SignCheckpoint | E::EraseDetails | E::BackUpDatabase | E::MigrateDatabase | E::CheckAccess | E::SignOut | E::AccessDenied | E::RequestError => {} } }
    const _: &[model::Action] = model::Action::ALL;
    fn action_name(this: model::Action) { let _: &'static str = model::Action::name(this); }
    fn action_label(this: model::Action) { let _: &'static str = model::Action::label(this); }
    fn action_from_name(name: &str) { let _: Option<model::Action> = model::Action::from_name(name); }
    fn action_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Action>> = model::Action::from_parameter(parameter, value); }
    const _: &[model::Action] = model::Action::CHANGES;
    fn action_traits(this: model::Action) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn active_within_variants(this: model::ActiveWithin) { use model::ActiveWithin as E; match this { E::Day | E::Week | E::Month => {} } }
    const _: &[model::ActiveWithin] = model::ActiveWithin::ALL;
    fn active_within_name(this: model::ActiveWithin) { let _: &'static str = model::ActiveWithin::name(this); }
    fn active_within_label(this: model::ActiveWithin) { let _: &'static str = model::ActiveWithin::label(this); }
    fn active_within_from_name(name: &str) { let _: Option<model::ActiveWithin> = model::ActiveWithin::from_name(name); }
    fn active_within_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::ActiveWithin>> = model::ActiveWithin::from_parameter(parameter, value); }
    fn active_within_traits(this: model::ActiveWithin) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn app_error_fields(model::AppError { code, message }: model::AppError) { let _: (model::ErrorCode, String,) = (code, message,); }
    fn app_error_new(code: model::ErrorCode, message: impl Into<String>) { let _: model::AppError = model::AppError::new(code, message); }
    fn app_error_may_pass(this: &model::AppError) { let _: bool = model::AppError::may_pass(this); }
    fn app_error_invalid(message: impl Into<String>) { let _: model::AppError = model::AppError::invalid(message); }
    fn app_error_no_such_user() { let _: model::AppError = model::AppError::no_such_user(); }
    fn app_error_not_staff() { let _: model::AppError = model::AppError::not_staff(); }
    fn app_error_traits(this: model::AppError) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Display + std::error::Error + From<access::Shut> + From<clerk::Error> + From<sqlx::Error> { this }
    fn app_result_alias<T>(this: model::AppResult<T>) -> Result<T, model::AppError> { this }
    fn audit_query_fields(model::AuditQuery { q, action, actor, target, outcome, from, to, reads, after, before }: model::AuditQuery) { let _: (String, String, String, String, String, String, String, String, String, String,) = (q, action, actor, target, outcome, from, to, reads, after, before,); }
    const _: &[&str] = model::AuditQuery::FIELDS;
    fn audit_query_read(parameter: &dyn Fn(&str) -> String) { let _: model::AuditQuery = model::AuditQuery::read(parameter); }
    fn audit_query_parse(query_string: &str) { let _: model::AuditQuery = model::AuditQuery::parse(query_string); }
    fn audit_query_filters(this: &model::AuditQuery) { let _: Vec<(&'static str, &str)> = model::AuditQuery::filters(this); }
    fn audit_query_query_string(this: &model::AuditQuery) { let _: String = model::AuditQuery::query_string(this); }
    fn audit_query_traits(this: model::AuditQuery) -> impl Send + Sync + From<api::ListAuditLog> + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn audit_row_fields(model::AuditRow { seq, intent_seq, time, action, outcome, code, actor_id, actor_email, actor_name, target, target_was, erased, hash, reason, before, after, details, ip, user_agent, request_id }: model::AuditRow) { let _: (i64, Option<i64>, model::Moment, String, model::Outcome, Option<String>, Option<String>, Option<String>, Option<String>, Option<model::Person>, Option<String>, bool, String, Option<String>, Option<String>, Option<String>, Vec<(String, String)>, Option<String>, Option<String>, Option<String>,) = (seq, intent_seq, time, action, outcome, code, actor_id, actor_email, actor_name, target, target_was, erased, hash, reason, before, after, details, ip, user_agent, request_id,); }
    fn audit_row_traits(this: model::AuditRow) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn blocked_fields(model::Blocked { ban, delete, grant, revoke }: model::Blocked) { let _: (Option<String>, Option<String>, Option<String>, Option<String>,) = (ban, delete, grant, revoke,); }
    fn blocked_traits(this: model::Blocked) -> impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn bulk_action_variants(this: model::BulkAction) { use model::BulkAction as E; match this { E::Ban | E::Unban | E::Tag => {} } }
    const _: &[model::BulkAction] = model::BulkAction::ALL;
    fn bulk_action_name(this: model::BulkAction) { let _: &'static str = model::BulkAction::name(this); }
    fn bulk_action_label(this: model::BulkAction) { let _: &'static str = model::BulkAction::label(this); }
    fn bulk_action_from_name(name: &str) { let _: Option<model::BulkAction> = model::BulkAction::from_name(name); }
    fn bulk_action_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::BulkAction>> = model::BulkAction::from_parameter(parameter, value); }
    fn bulk_action_traits(this: model::BulkAction) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn bulk_detail_fields(model::BulkDetail { run, items }: model::BulkDetail) { let _: (model::BulkRun, model::Page<model::BulkItem>,) = (run, items,); }
    fn bulk_detail_traits(this: model::BulkDetail) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn bulk_item_fields(model::BulkItem { state, person, given, note }: model::BulkItem) { let _: (model::ItemState, Option<model::Person>, Option<String>, Option<String>,) = (state, person, given, note,); }
    fn bulk_item_traits(this: model::BulkItem) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn bulk_run_fields(model::BulkRun { id, state, action, tag, reason, owner_id, owner_email, created, counts }: model::BulkRun) { let _: (i64, model::RunState, model::BulkAction, Option<String>, Option<String>, String, String, model::Moment, Vec<(model::ItemState, u64)>,) = (id, state, action, tag, reason, owner_id, owner_email, created, counts,); }
    fn bulk_run_count(this: &model::BulkRun, states: &[model::ItemState]) { let _: u64 = model::BulkRun::count(this, states); }
    fn bulk_run_tried(this: &model::BulkRun) { let _: u64 = model::BulkRun::tried(this); }
    fn bulk_run_size(this: &model::BulkRun) { let _: u64 = model::BulkRun::size(this); }
    fn bulk_run_traits(this: model::BulkRun) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn bulk_runs_fields(model::BulkRuns { runs, allowance }: model::BulkRuns) { let _: (Vec<model::BulkRun>, u64,) = (runs, allowance,); }
    fn bulk_runs_traits(this: model::BulkRuns) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn change_fields(model::Change { topic, user_id }: model::Change) { let _: (model::Topic, Option<String>,) = (topic, user_id,); }
    fn change_traits(this: model::Change) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn connected_account_fields(model::ConnectedAccount { provider, account }: model::ConnectedAccount) { let _: (String, Option<String>,) = (provider, account,); }
    fn connected_account_traits(this: model::ConnectedAccount) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn countdown_fields(model::Countdown { ends, reason, author }: model::Countdown) { let _: (model::Moment, String, String,) = (ends, reason, author,); }
    fn countdown_traits(this: model::Countdown) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    const _: i64 = model::DAY_MS;
    fn day_count_fields(model::DayCount { day, count }: model::DayCount) { let _: (String, u64,) = (day, count,); }
    fn day_count_traits(this: model::DayCount) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn error_code_variants(this: model::ErrorCode) { use model::ErrorCode as E; match this { E::NotStaff | E::Invalid | E::TooLarge | E::NotFound | E::ForeignOrigin | E::Forbidden | E::ApprovalRequired | E::SelfAction | E::TargetIsStaff | E::NotEligible | E::NoChange | E::Conflict | E::RateLimited | E::OverCap | E::ClerkRefused | E::ClerkUnavailable | E::Unconfirmed | E::DatabaseUnavailable | E::Network => {} } }
    const _: &[model::ErrorCode] = model::ErrorCode::ALL;
    fn error_code_name(this: model::ErrorCode) { let _: &'static str = model::ErrorCode::name(this); }
    fn error_code_label(this: model::ErrorCode) { let _: &'static str = model::ErrorCode::label(this); }
    fn error_code_from_name(name: &str) { let _: Option<model::ErrorCode> = model::ErrorCode::from_name(name); }
    fn error_code_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::ErrorCode>> = model::ErrorCode::from_parameter(parameter, value); }
    fn error_code_status(this: model::ErrorCode) { let _: u16 = model::ErrorCode::status(this); }
    fn error_code_traits(this: model::ErrorCode) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn exportable_variants(this: model::Exportable) { use model::Exportable as E; match this { E::Users | E::AuditLog => {} } }
    const _: &[model::Exportable] = model::Exportable::ALL;
    fn exportable_name(this: model::Exportable) { let _: &'static str = model::Exportable::name(this); }
    fn exportable_label(this: model::Exportable) { let _: &'static str = model::Exportable::label(this); }
    fn exportable_from_name(name: &str) { let _: Option<model::Exportable> = model::Exportable::from_name(name); }
    fn exportable_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Exportable>> = model::Exportable::from_parameter(parameter, value); }
    fn exportable_address(this: model::Exportable, query_string: &str) { let _: String = model::Exportable::address(this, query_string); }
    fn exportable_traits(this: model::Exportable) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn grant_fields(model::Grant { by, time, reason }: model::Grant) { let _: (String, model::Moment, Option<String>,) = (by, time, reason,); }
    fn grant_traits(this: model::Grant) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn guarded_variants(this: model::Guarded) { use model::Guarded as E; match this { E::Delete | E::Grant | E::BulkBan | E::Export => {} } }
    const _: &[model::Guarded] = model::Guarded::ALL;
    fn guarded_name(this: model::Guarded) { let _: &'static str = model::Guarded::name(this); }
    fn guarded_label(this: model::Guarded) { let _: &'static str = model::Guarded::label(this); }
    fn guarded_from_name(name: &str) { let _: Option<model::Guarded> = model::Guarded::from_name(name); }
    fn guarded_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Guarded>> = model::Guarded::from_parameter(parameter, value); }
    fn guarded_listed(actions: &[model::Guarded]) { let _: String = model::Guarded::listed(actions); }
    fn guarded_traits(this: model::Guarded) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    const _: i64 = model::HOUR_MS;
    fn identifier_fields(model::Identifier { value, primary, verified }: model::Identifier) { let _: (String, bool, bool,) = (value, primary, verified,); }
    fn identifier_traits(this: model::Identifier) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn inbox_fields(model::Inbox { requests, guarded }: model::Inbox) { let _: (Vec<model::RequestRow>, Vec<model::Guarded>,) = (requests, guarded,); }
    fn inbox_traits(this: model::Inbox) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn integrity_fields(model::Integrity { verification, is_verifying, last_checkpoint, signing_trouble }: model::Integrity) { let _: (Option<model::Verification>, bool, Option<model::Moment>, Option<String>,) = (verification, is_verifying, last_checkpoint, signing_trouble,); }
    fn integrity_traits(this: model::Integrity) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn item_state_variants(this: model::ItemState) { use model::ItemState as E; match this { E::Matched | E::Done | E::Unchanged | E::Failed | E::Unmatched | E::Ambiguous | E::Protected => {} } }
    const _: &[model::ItemState] = model::ItemState::ALL;
    fn item_state_name(this: model::ItemState) { let _: &'static str = model::ItemState::name(this); }
    fn item_state_label(this: model::ItemState) { let _: &'static str = model::ItemState::label(this); }
    fn item_state_from_name(name: &str) { let _: Option<model::ItemState> = model::ItemState::from_name(name); }
    fn item_state_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::ItemState>> = model::ItemState::from_parameter(parameter, value); }
    fn item_state_traits(this: model::ItemState) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn joined_within_variants(this: model::JoinedWithin) { use model::JoinedWithin as E; match this { E::Today | E::Week | E::Month => {} } }
    const _: &[model::JoinedWithin] = model::JoinedWithin::ALL;
    fn joined_within_name(this: model::JoinedWithin) { let _: &'static str = model::JoinedWithin::name(this); }
    fn joined_within_label(this: model::JoinedWithin) { let _: &'static str = model::JoinedWithin::label(this); }
    fn joined_within_from_name(name: &str) { let _: Option<model::JoinedWithin> = model::JoinedWithin::from_name(name); }
    fn joined_within_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::JoinedWithin>> = model::JoinedWithin::from_parameter(parameter, value); }
    fn joined_within_traits(this: model::JoinedWithin) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    const _: i64 = model::MINUTE_MS;
    fn member_fields(model::Member { person, role, access_ends, problem, grant, last_seen, revoke_blocked }: model::Member) { let _: (model::Person, model::Role, Option<model::Moment>, Option<String>, Option<model::Grant>, Option<model::Moment>, Option<String>,) = (person, role, access_ends, problem, grant, last_seen, revoke_blocked,); }
    fn member_traits(this: model::Member) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn membership_fields(model::Membership { organization, role }: model::Membership) { let _: (String, String,) = (organization, role,); }
    fn membership_traits(this: model::Membership) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn metadata_field_variants(this: model::MetadataField) { use model::MetadataField as E; match this { E::Public | E::Unsafe => {} } }
    const _: &[model::MetadataField] = model::MetadataField::ALL;
    fn metadata_field_name(this: model::MetadataField) { let _: &'static str = model::MetadataField::name(this); }
    fn metadata_field_label(this: model::MetadataField) { let _: &'static str = model::MetadataField::label(this); }
    fn metadata_field_from_name(name: &str) { let _: Option<model::MetadataField> = model::MetadataField::from_name(name); }
    fn metadata_field_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::MetadataField>> = model::MetadataField::from_parameter(parameter, value); }
    fn metadata_field_traits(this: model::MetadataField) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn mirror_status_fields(model::MirrorStatus { filled, sweep, stale, last_contact, last_sweep, last_webhook, last_error, unreadable }: model::MirrorStatus) { let _: (bool, Option<model::SweepProgress>, bool, Option<model::Moment>, Option<model::Moment>, Option<model::Moment>, Option<String>, u64,) = (filled, sweep, stale, last_contact, last_sweep, last_webhook, last_error, unreadable,); }
    fn mirror_status_traits(this: model::MirrorStatus) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn moment_fields(model::Moment { unix_ms, exact }: model::Moment) { let _: (i64, String,) = (unix_ms, exact,); }
    fn moment_traits(this: model::Moment) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn note_fields(model::Note { id, author_email, text, written }: model::Note) { let _: (i64, String, String, model::Moment,) = (id, author_email, text, written,); }
    fn note_traits(this: model::Note) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn outcome_variants(this: model::Outcome) { use model::Outcome as E; match this { E::Success | E::Denied | E::Failure | E::Intent => {} } }
    const _: &[model::Outcome] = model::Outcome::ALL;
    fn outcome_name(this: model::Outcome) { let _: &'static str = model::Outcome::name(this); }
    fn outcome_label(this: model::Outcome) { let _: &'static str = model::Outcome::label(this); }
    fn outcome_from_name(name: &str) { let _: Option<model::Outcome> = model::Outcome::from_name(name); }
    fn outcome_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Outcome>> = model::Outcome::from_parameter(parameter, value); }
    fn outcome_traits(this: model::Outcome) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn outside_change_fields(model::OutsideChange { person, granted, time }: model::OutsideChange) { let _: (model::Person, bool, model::Moment,) = (person, granted, time,); }
    fn outside_change_traits(this: model::OutsideChange) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn overview_fields(model::Overview { total, staff, active, joined, sign_ups, newest_users, staff_actions, profile_updates }: model::Overview) { let _: (u64, u64, Vec<(model::ActiveWithin, u64)>, Vec<(model::JoinedWithin, u64)>, Vec<model::DayCount>, Vec<model::UserRow>, Vec<model::AuditRow>, Vec<model::ProfileUpdate>,) = (total, staff, active, joined, sign_ups, newest_users, staff_actions, profile_updates,); }
    fn overview_traits(this: model::Overview) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn page_fields<T>(model::Page { rows, next, previous }: model::Page<T>) { let _: (Vec<T>, Option<String>, Option<String>,) = (rows, next, previous,); }
    fn person_fields(model::Person { id, name, email, image_url }: model::Person) { let _: (String, Option<String>, Option<String>, Option<String>,) = (id, name, email, image_url,); }
    fn person_unknown(id: String) { let _: model::Person = model::Person::unknown(id); }
    fn person_label(this: &model::Person) { let _: &str = model::Person::label(this); }
    fn person_traits(this: model::Person) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn preferences_fields(model::Preferences { theme, time_zone, page_size }: model::Preferences) { let _: (model::Theme, Option<String>, u32,) = (theme, time_zone, page_size,); }
    const _: [u32; 4] = model::Preferences::PAGE_SIZES;
    fn preferences_traits(this: model::Preferences) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned + Default { this }
    fn previewed_fields(model::Previewed { bulk }: model::Previewed) { let _: (i64,) = (bulk,); }
    fn previewed_traits(this: model::Previewed) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn profile_update_fields(model::ProfileUpdate { person, fields, time }: model::ProfileUpdate) { let _: (model::Person, Vec<String>, model::Moment,) = (person, fields, time,); }
    fn profile_update_traits(this: model::ProfileUpdate) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn request_row_fields(model::RequestRow { id, state, effect, target, bulk, download, reason, requester, is_own, asked, expires, decider, note, blocked }: model::RequestRow) { let _: (i64, model::RequestState, String, Option<model::Person>, Option<i64>, Option<String>, String, String, bool, model::Moment, model::Moment, Option<String>, Option<String>, Option<String>,) = (id, state, effect, target, bulk, download, reason, requester, is_own, asked, expires, decider, note, blocked,); }
    fn request_row_traits(this: model::RequestRow) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn request_state_variants(this: model::RequestState) { use model::RequestState as E; match this { E::Pending | E::Approved | E::Done | E::Failed | E::Rejected | E::Withdrawn | E::Expired | E::Void => {} } }
    const _: &[model::RequestState] = model::RequestState::ALL;
    fn request_state_name(this: model::RequestState) { let _: &'static str = model::RequestState::name(this); }
    fn request_state_label(this: model::RequestState) { let _: &'static str = model::RequestState::label(this); }
    fn request_state_from_name(name: &str) { let _: Option<model::RequestState> = model::RequestState::from_name(name); }
    fn request_state_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::RequestState>> = model::RequestState::from_parameter(parameter, value); }
    fn request_state_traits(this: model::RequestState) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn role_variants(this: model::Role) { use model::Role as E; match this { E::Viewer | E::Support | E::Admin => {} } }
    const _: &[model::Role] = model::Role::ALL;
    fn role_name(this: model::Role) { let _: &'static str = model::Role::name(this); }
    fn role_label(this: model::Role) { let _: &'static str = model::Role::label(this); }
    fn role_from_name(name: &str) { let _: Option<model::Role> = model::Role::from_name(name); }
    fn role_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Role>> = model::Role::from_parameter(parameter, value); }
    fn role_covers(this: model::Role, needed: model::Role) { let _: model::AppResult<()> = model::Role::covers(this, needed); }
    fn role_lacks(this: model::Role, needed: model::Role) { let _: Option<String> = model::Role::lacks(this, needed); }
    fn role_traits(this: model::Role) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned + PartialOrd + Ord { this }
    fn run_state_variants(this: model::RunState) { use model::RunState as E; match this { E::Preview | E::Waiting | E::Running | E::Finished | E::Cancelled | E::Stopped => {} } }
    const _: &[model::RunState] = model::RunState::ALL;
    fn run_state_name(this: model::RunState) { let _: &'static str = model::RunState::name(this); }
    fn run_state_label(this: model::RunState) { let _: &'static str = model::RunState::label(this); }
    fn run_state_from_name(name: &str) { let _: Option<model::RunState> = model::RunState::from_name(name); }
    fn run_state_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::RunState>> = model::RunState::from_parameter(parameter, value); }
    fn run_state_traits(this: model::RunState) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn saved_view_fields(model::SavedView { id, name, query, shared, owner_id }: model::SavedView) { let _: (String, String, String, bool, String,) = (id, name, query, shared, owner_id,); }
    fn saved_view_traits(this: model::SavedView) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn served_view_variants(this: model::ServedView) { use model::ServedView as E; match this { E::Overview | E::Team | E::Sessions | E::Timeline | E::AuditLog | E::AuditEntry | E::Integrity | E::Approvals | E::BulkRuns | E::BulkRun => {} } }
    const _: &[model::ServedView] = model::ServedView::ALL;
    fn served_view_name(this: model::ServedView) { let _: &'static str = model::ServedView::name(this); }
    fn served_view_label(this: model::ServedView) { let _: &'static str = model::ServedView::label(this); }
    fn served_view_from_name(name: &str) { let _: Option<model::ServedView> = model::ServedView::from_name(name); }
    fn served_view_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::ServedView>> = model::ServedView::from_parameter(parameter, value); }
    fn served_view_traits(this: model::ServedView) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn session_fields(model::Session { id, status, device, is_mobile, place, ip, impersonated_by, started, last_active }: model::Session) { let _: (String, String, Option<String>, bool, Option<String>, Option<String>, Option<String>, Option<model::Moment>, Option<model::Moment>,) = (id, status, device, is_mobile, place, ip, impersonated_by, started, last_active,); }
    fn session_traits(this: model::Session) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn settings_fields(model::Settings { preferences, time_zones, mirror, mirrored_users, clerk_instance, clerk_is_production, webhooks_configured, staff_domains, database, limits, version }: model::Settings) { let _: (model::Preferences, Vec<String>, model::MirrorStatus, u64, String, bool, bool, Vec<String>, String, Vec<(String, String)>, String,) = (preferences, time_zones, mirror, mirrored_users, clerk_instance, clerk_is_production, webhooks_configured, staff_domains, database, limits, version,); }
    fn settings_traits(this: model::Settings) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn shell_fields(model::Shell { viewer_id, viewer_name, viewer_email, role, default_role, guarded, views, waiting_requests, damaged_entry, preferences, time_zone, now_ms, last_change, mirror }: model::Shell) { let _: (String, String, String, model::Role, model::Role, Vec<model::Guarded>, Vec<model::SavedView>, Option<u64>, Option<i64>, model::Preferences, String, i64, i64, model::MirrorStatus,) = (viewer_id, viewer_name, viewer_email, role, default_role, guarded, views, waiting_requests, damaged_entry, preferences, time_zone, now_ms, last_change, mirror,); }
    fn shell_traits(this: model::Shell) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn sort_variants(this: model::Sort) { use model::Sort as E; match this { E::Newest | E::Oldest | E::Name | E::NameReversed | E::Email | E::EmailReversed | E::RecentlyActive | E::LeastActive => {} } }
    const _: &[model::Sort] = model::Sort::ALL;
    fn sort_name(this: model::Sort) { let _: &'static str = model::Sort::name(this); }
    fn sort_label(this: model::Sort) { let _: &'static str = model::Sort::label(this); }
    fn sort_from_name(name: &str) { let _: Option<model::Sort> = model::Sort::from_name(name); }
    fn sort_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Sort>> = model::Sort::from_parameter(parameter, value); }
    fn sort_traits(this: model::Sort) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn status_variants(this: model::Status) { use model::Status as E; match this { E::Active | E::Banned | E::Locked | E::Staff | E::Unverified => {} } }
    const _: &[model::Status] = model::Status::ALL;
    fn status_name(this: model::Status) { let _: &'static str = model::Status::name(this); }
    fn status_label(this: model::Status) { let _: &'static str = model::Status::label(this); }
    fn status_from_name(name: &str) { let _: Option<model::Status> = model::Status::from_name(name); }
    fn status_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Status>> = model::Status::from_parameter(parameter, value); }
    fn status_traits(this: model::Status) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn sweep_progress_fields(model::SweepProgress { done, total }: model::SweepProgress) { let _: (u64, u64,) = (done, total,); }
    fn sweep_progress_traits(this: model::SweepProgress) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn team_fields(model::Team { members, outside_changes, staff_domains }: model::Team) { let _: (Vec<model::Member>, Vec<model::OutsideChange>, Vec<String>,) = (members, outside_changes, staff_domains,); }
    fn team_traits(this: model::Team) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn theme_variants(this: model::Theme) { use model::Theme as E; match this { E::System | E::Light | E::Dark => {} } }
    const _: &[model::Theme] = model::Theme::ALL;
    fn theme_name(this: model::Theme) { let _: &'static str = model::Theme::name(this); }
    fn theme_label(this: model::Theme) { let _: &'static str = model::Theme::label(this); }
    fn theme_from_name(name: &str) { let _: Option<model::Theme> = model::Theme::from_name(name); }
    fn theme_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Theme>> = model::Theme::from_parameter(parameter, value); }
    fn theme_traits(this: model::Theme) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn timeline_event_fields(model::TimelineEvent { kind, time, summary, actor, reason }: model::TimelineEvent) { let _: (model::TimelineKind, model::Moment, String, Option<String>, Option<String>,) = (kind, time, summary, actor, reason,); }
    fn timeline_event_traits(this: model::TimelineEvent) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn timeline_kind_variants(this: model::TimelineKind) { use model::TimelineKind as E; match this { E::Account | E::Action | E::View => {} } }
    const _: &[model::TimelineKind] = model::TimelineKind::ALL;
    fn timeline_kind_name(this: model::TimelineKind) { let _: &'static str = model::TimelineKind::name(this); }
    fn timeline_kind_label(this: model::TimelineKind) { let _: &'static str = model::TimelineKind::label(this); }
    fn timeline_kind_from_name(name: &str) { let _: Option<model::TimelineKind> = model::TimelineKind::from_name(name); }
    fn timeline_kind_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::TimelineKind>> = model::TimelineKind::from_parameter(parameter, value); }
    fn timeline_kind_traits(this: model::TimelineKind) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn topic_variants(this: model::Topic) { use model::Topic as E; match this { E::Users | E::Notes | E::Actions | E::Audit | E::Team | E::Frame | E::Bulk | E::Mirror => {} } }
    const _: &[model::Topic] = model::Topic::ALL;
    fn topic_name(this: model::Topic) { let _: &'static str = model::Topic::name(this); }
    fn topic_label(this: model::Topic) { let _: &'static str = model::Topic::label(this); }
    fn topic_from_name(name: &str) { let _: Option<model::Topic> = model::Topic::from_name(name); }
    fn topic_from_parameter(parameter: &str, value: &str) { let _: model::AppResult<Option<model::Topic>> = model::Topic::from_parameter(parameter, value); }
    fn topic_traits(this: model::Topic) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned { this }
    fn user_detail_fields(model::UserDetail { row, flagged, emails, phones, external_id, connected_accounts, has_password, two_factor, locked_until, updated, last_sign_in, public_metadata, unsafe_metadata, custom_data, notes, known_tags, blocked, ban_timer, deletion_timer }: model::UserDetail) { let _: (model::UserRow, bool, Vec<model::Identifier>, Vec<model::Identifier>, Option<String>, Vec<model::ConnectedAccount>, bool, bool, Option<model::Moment>, model::Moment, Option<model::Moment>, String, String, String, Vec<model::Note>, Vec<String>, model::Blocked, Option<model::Countdown>, Option<model::Countdown>,) = (row, flagged, emails, phones, external_id, connected_accounts, has_password, two_factor, locked_until, updated, last_sign_in, public_metadata, unsafe_metadata, custom_data, notes, known_tags, blocked, ban_timer, deletion_timer,); }
    fn user_detail_traits(this: model::UserDetail) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn user_list_fields(model::UserList { page, total, total_is_capped, near, known_tags }: model::UserList) { let _: (model::Page<model::UserRow>, u64, bool, Vec<model::Person>, Vec<String>,) = (page, total, total_is_capped, near, known_tags,); }
    fn user_list_traits(this: model::UserList) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn user_query_fields(model::UserQuery { q, status, tag, active, joined, joined_from, joined_to, active_from, active_to, domain, meta_key, meta_value, sort, after, before }: model::UserQuery) { let _: (String, String, String, String, String, String, String, String, String, String, String, String, String, String, String,) = (q, status, tag, active, joined, joined_from, joined_to, active_from, active_to, domain, meta_key, meta_value, sort, after, before,); }
    const _: &[&str] = model::UserQuery::FIELDS;
    fn user_query_read(parameter: &dyn Fn(&str) -> String) { let _: model::UserQuery = model::UserQuery::read(parameter); }
    fn user_query_parse(query_string: &str) { let _: model::UserQuery = model::UserQuery::parse(query_string); }
    fn user_query_filters(this: &model::UserQuery) { let _: Vec<(&'static str, &str)> = model::UserQuery::filters(this); }
    fn user_query_query_string(this: &model::UserQuery) { let _: String = model::UserQuery::query_string(this); }
    fn user_query_traits(this: model::UserQuery) -> impl Send + Sync + From<api::ListUsers> + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn user_row_fields(model::UserRow { person, username, phone, banned, locked, staff, unverified, tags, created, last_active_day }: model::UserRow) { let _: (model::Person, Option<String>, Option<String>, bool, bool, bool, bool, Vec<String>, model::Moment, Option<String>,) = (person, username, phone, banned, locked, staff, unverified, tags, created, last_active_day,); }
    fn user_row_traits(this: model::UserRow) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn verification_fields(model::Verification { time, entries, damage }: model::Verification) { let _: (model::Moment, i64, Option<(i64, String)>,) = (time, entries, damage,); }
    fn verification_traits(this: model::Verification) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn waiting_fields(model::Waiting { request }: model::Waiting) { let _: (i64,) = (request,); }
    fn waiting_traits(this: model::Waiting) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn date(day: &str) { let _: String = model::date(day); }
    fn day_and_month(day: &str) { let _: String = model::day_and_month(day); }
    const _: usize = model::input::MAX_BULK_USERS;
    const _: usize = model::input::MAX_JSON_BYTES;
    const _: usize = model::input::MAX_JSON_DEPTH;
    const _: usize = model::input::MAX_LIST_BYTES;
    const _: usize = model::input::MAX_NOTE_CHARS;
    const _: usize = model::input::MAX_REASON_CHARS;
    const _: usize = model::input::MAX_SEARCH_CHARS;
    const _: usize = model::input::MAX_TAGS_PER_USER;
    const _: usize = model::input::MAX_TAG_CHARS;
    const _: usize = model::input::MAX_VIEW_NAME_CHARS;
    const _: &str = model::input::PARSERS_OWN_KEY;
    fn input_any_within(value: &serde_json::Value, test: &impl Fn(&serde_json::Value) -> bool) { let _: bool = model::input::any_within(value, test); }
    fn input_confirms_user(typed: &str, id: &str, email: Option<&str>) { let _: bool = model::input::confirms_user(typed, id, email); }
    fn input_json_object(typed: &str) { let _: model::AppResult<serde_json::Map<String, serde_json::Value>> = model::input::json_object(typed); }
    fn input_note(typed: &str) { let _: model::AppResult<String> = model::input::note(typed); }
    fn input_reason(typed: &str) { let _: model::AppResult<String> = model::input::reason(typed); }
    fn input_tag(typed: &str) { let _: model::AppResult<String> = model::input::tag(typed); }
    fn input_view_name(typed: &str) { let _: model::AppResult<String> = model::input::view_name(typed); }
    fn input_would_be_altered(value: &serde_json::Value) { let _: bool = model::input::would_be_altered(value); }
    fn parameter(query_string: &str, name: &str) { let _: String = model::parameter(query_string, name); }
    fn refuse_if(condition: bool, code: model::ErrorCode, message: &str) { let _: model::AppResult<()> = model::refuse_if(condition, code, message); }
    fn text_clipped(text: &str, max_chars: usize) { let _: String = model::text::clipped(text, max_chars); }
    fn text_count(number: u64) { let _: String = model::text::count(number); }
    fn text_counted(number: u64, noun: &str) { let _: String = model::text::counted(number, noun); }
    fn text_is_user_id(text: &str) { let _: bool = model::text::is_user_id(text); }
    fn to_the_minute(moment: &model::Moment) { let _: String = model::to_the_minute(moment); }
}
