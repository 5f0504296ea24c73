//! The released signatures, fields, variants and traits of `api`, `cli`, `http`, `ui`.

mod of_api {
    use staffroom::*;

    fn add_note_fields(api::AddNote { user_id, text }: api::AddNote) { let _: (String, String,) = (user_id, text,); }
    fn add_note_traits(this: api::AddNote) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn add_staff_member_fields(api::AddStaffMember { email, reason, role, until }: api::AddStaffMember) { let _: (String, String, String, String,) = (email, reason, role, until,); }
    fn add_staff_member_traits(this: api::AddStaffMember) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn add_tag_fields(api::AddTag { user_id, tag }: api::AddTag) { let _: (String, String,) = (user_id, tag,); }
    fn add_tag_traits(this: api::AddTag) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn approve_request_fields(api::ApproveRequest { id, reason }: api::ApproveRequest) { let _: (i64, String,) = (id, reason,); }
    fn approve_request_traits(this: api::ApproveRequest) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn ban_user_fields(api::BanUser { user_id, reason, until }: api::BanUser) { let _: (String, String, String,) = (user_id, reason, until,); }
    fn ban_user_traits(this: api::BanUser) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn cancel_bulk_fields(api::CancelBulk { id }: api::CancelBulk) { let _: (i64,) = (id,); }
    fn cancel_bulk_traits(this: api::CancelBulk) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<i64> { this }
    fn cancel_deletion_fields(api::CancelDeletion { user_id, reason }: api::CancelDeletion) { let _: (String, String,) = (user_id, reason,); }
    fn cancel_deletion_traits(this: api::CancelDeletion) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn change_role_fields(api::ChangeRole { user_id, reason, role, until }: api::ChangeRole) { let _: (String, String, String, String,) = (user_id, reason, role, until,); }
    fn change_role_traits(this: api::ChangeRole) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn delete_user_fields(api::DeleteUser { user_id, reason, confirm }: api::DeleteUser) { let _: (String, String, String,) = (user_id, reason, confirm,); }
    fn delete_user_traits(this: api::DeleteUser) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn export_user_fields(api::ExportUser { user_id }: api::ExportUser) { let _: (String,) = (user_id,); }
    fn export_user_traits(this: api::ExportUser) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<String> { this }
    fn get_audit_entry_fields(api::GetAuditEntry { seq }: api::GetAuditEntry) { let _: (i64,) = (seq,); }
    fn get_audit_entry_traits(this: api::GetAuditEntry) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<i64> { this }
    fn get_bulk_fields(api::GetBulk { id, show, after, before }: api::GetBulk) { let _: (i64, String, String, String,) = (id, show, after, before,); }
    fn get_bulk_traits(this: api::GetBulk) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_overview_traits(this: api::GetOverview) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_settings_traits(this: api::GetSettings) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_shell_traits(this: api::GetShell) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_team_traits(this: api::GetTeam) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_timeline_fields(api::GetTimeline { user_id, after }: api::GetTimeline) { let _: (String, String,) = (user_id, after,); }
    fn get_timeline_traits(this: api::GetTimeline) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn get_user_fields(api::GetUser { user_id }: api::GetUser) { let _: (String,) = (user_id,); }
    fn get_user_traits(this: api::GetUser) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<String> { this }
    fn grant_staff_access_fields(api::GrantStaffAccess { user_id, reason, role, until }: api::GrantStaffAccess) { let _: (String, String, String, String,) = (user_id, reason, role, until,); }
    fn grant_staff_access_traits(this: api::GrantStaffAccess) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn list_audit_log_fields(api::ListAuditLog { query }: api::ListAuditLog) { let _: (model::AuditQuery,) = (query,); }
    fn list_audit_log_traits(this: api::ListAuditLog) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<model::AuditQuery> { this }
    fn list_bulk_traits(this: api::ListBulk) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn list_memberships_fields(api::ListMemberships { user_id }: api::ListMemberships) { let _: (String,) = (user_id,); }
    fn list_memberships_traits(this: api::ListMemberships) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<String> { this }
    fn list_requests_traits(this: api::ListRequests) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn list_sessions_fields(api::ListSessions { user_id }: api::ListSessions) { let _: (String,) = (user_id,); }
    fn list_sessions_traits(this: api::ListSessions) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<String> { this }
    fn list_users_fields(api::ListUsers { query }: api::ListUsers) { let _: (model::UserQuery,) = (query,); }
    fn list_users_traits(this: api::ListUsers) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<model::UserQuery> { this }
    fn preview_bulk_fields(api::PreviewBulk { action, tag, list, file, filter }: api::PreviewBulk) { let _: (model::BulkAction, String, String, String, String,) = (action, tag, list, file, filter,); }
    fn preview_bulk_traits(this: api::PreviewBulk) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn reject_request_fields(api::RejectRequest { id, reason }: api::RejectRequest) { let _: (i64, String,) = (id, reason,); }
    fn reject_request_traits(this: api::RejectRequest) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn remove_tag_fields(api::RemoveTag { user_id, tag }: api::RemoveTag) { let _: (String, String,) = (user_id, tag,); }
    fn remove_tag_traits(this: api::RemoveTag) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn remove_view_fields(api::RemoveView { id }: api::RemoveView) { let _: (String,) = (id,); }
    fn remove_view_traits(this: api::RemoveView) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<String> { this }
    fn request_export_fields(api::RequestExport { list, query, reason }: api::RequestExport) { let _: (model::Exportable, String, String,) = (list, query, reason,); }
    fn request_export_traits(this: api::RequestExport) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn request_verification_traits(this: api::RequestVerification) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn revoke_staff_access_fields(api::RevokeStaffAccess { user_id, reason }: api::RevokeStaffAccess) { let _: (String, String,) = (user_id, reason,); }
    fn revoke_staff_access_traits(this: api::RevokeStaffAccess) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn save_view_fields(api::SaveView { name, query, shared }: api::SaveView) { let _: (String, String, bool,) = (name, query, shared,); }
    fn save_view_traits(this: api::SaveView) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn schedule_deletion_fields(api::ScheduleDeletion { user_id, reason, confirm, days }: api::ScheduleDeletion) { let _: (String, String, String, u32,) = (user_id, reason, confirm, days,); }
    fn schedule_deletion_traits(this: api::ScheduleDeletion) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn sign_out_traits(this: api::SignOut) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn staff_client_traits(this: api::StaffClient) -> impl Send + Sync { this }
    fn start_bulk_fields(api::StartBulk { id, reason }: api::StartBulk) { let _: (i64, String,) = (id, reason,); }
    fn start_bulk_traits(this: api::StartBulk) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn sync_users_traits(this: api::SyncUsers) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn unban_user_fields(api::UnbanUser { user_id, reason }: api::UnbanUser) { let _: (String, String,) = (user_id, reason,); }
    fn unban_user_traits(this: api::UnbanUser) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn update_custom_data_fields(api::UpdateCustomData { user_id, base, json }: api::UpdateCustomData) { let _: (String, String, String,) = (user_id, base, json,); }
    fn update_custom_data_traits(this: api::UpdateCustomData) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn update_metadata_fields(api::UpdateMetadata { user_id, field, base, json, reason }: api::UpdateMetadata) { let _: (String, model::MetadataField, String, String, String,) = (user_id, field, base, json, reason,); }
    fn update_metadata_traits(this: api::UpdateMetadata) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn update_preferences_fields(api::UpdatePreferences { theme, time_zone, page_size }: api::UpdatePreferences) { let _: (model::Theme, String, u32,) = (theme, time_zone, page_size,); }
    fn update_preferences_traits(this: api::UpdatePreferences) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned { this }
    fn withdraw_request_fields(api::WithdrawRequest { id }: api::WithdrawRequest) { let _: (i64,) = (id,); }
    fn withdraw_request_traits(this: api::WithdrawRequest) -> impl Send + Sync + std::fmt::Debug + Clone + serde::Serialize + serde::de::DeserializeOwned + From<i64> { this }
    async fn add_note(user_id: String, text: String) { let _: Result<(), model::AppError> = api::add_note(user_id, text).await; }
    async fn add_staff_member(email: String, reason: String, role: String, until: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::add_staff_member(email, reason, role, until).await; }
    async fn add_tag(user_id: String, tag: String) { let _: Result<(), model::AppError> = api::add_tag(user_id, tag).await; }
    async fn approve_request(id: i64, reason: String) { let _: Result<(), model::AppError> = api::approve_request(id, reason).await; }
    async fn ban_user(user_id: String, reason: String, until: String) { let _: Result<(), model::AppError> = api::ban_user(user_id, reason, until).await; }
    async fn call(name: &str, form: &str) { let _: model::AppResult<serde_json::Value> = api::call(name, form).await; }
    async fn cancel_bulk(id: i64) { let _: Result<(), model::AppError> = api::cancel_bulk(id).await; }
    async fn cancel_deletion(user_id: String, reason: String) { let _: Result<(), model::AppError> = api::cancel_deletion(user_id, reason).await; }
    async fn change_role(user_id: String, reason: String, role: String, until: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::change_role(user_id, reason, role, until).await; }
    async fn delete_user(user_id: String, reason: String, confirm: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::delete_user(user_id, reason, confirm).await; }
    async fn export_user(user_id: String) { let _: Result<serde_json::Value, model::AppError> = api::export_user(user_id).await; }
    async fn get_audit_entry(seq: i64) { let _: Result<model::AuditRow, model::AppError> = api::get_audit_entry(seq).await; }
    async fn get_bulk(id: i64, show: String, after: String, before: String) { let _: Result<model::BulkDetail, model::AppError> = api::get_bulk(id, show, after, before).await; }
    async fn get_overview() { let _: Result<model::Overview, model::AppError> = api::get_overview().await; }
    async fn get_settings() { let _: Result<model::Settings, model::AppError> = api::get_settings().await; }
    async fn get_shell() { let _: Result<model::Shell, model::AppError> = api::get_shell().await; }
    async fn get_team() { let _: Result<model::Team, model::AppError> = api::get_team().await; }
    async fn get_timeline(user_id: String, after: String) { let _: Result<model::Page<model::TimelineEvent>, model::AppError> = api::get_timeline(user_id, after).await; }
    async fn get_user(user_id: String) { let _: Result<model::UserDetail, model::AppError> = api::get_user(user_id).await; }
    async fn grant_staff_access(user_id: String, reason: String, role: String, until: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::grant_staff_access(user_id, reason, role, until).await; }
    async fn list_audit_log(query: model::AuditQuery) { let _: Result<model::Page<model::AuditRow>, model::AppError> = api::list_audit_log(query).await; }
    async fn list_bulk() { let _: Result<model::BulkRuns, model::AppError> = api::list_bulk().await; }
    async fn list_memberships(user_id: String) { let _: Result<Option<Vec<model::Membership>>, model::AppError> = api::list_memberships(user_id).await; }
    async fn list_requests() { let _: Result<model::Inbox, model::AppError> = api::list_requests().await; }
    async fn list_sessions(user_id: String) { let _: Result<Vec<model::Session>, model::AppError> = api::list_sessions(user_id).await; }
    async fn list_users(query: model::UserQuery) { let _: Result<model::UserList, model::AppError> = api::list_users(query).await; }
    async fn load_integrity() { let _: model::AppResult<model::Integrity> = api::load_integrity().await; }
    async fn load_shell() { let _: model::AppResult<model::Shell> = api::load_shell().await; }
    async fn load_viewer() { let _: model::AppResult<access::Staff> = api::load_viewer().await; }
    async fn preview_bulk(action: model::BulkAction, tag: String, list: String, file: String, filter: String) { let _: Result<model::Previewed, model::AppError> = api::preview_bulk(action, tag, list, file, filter).await; }
    async fn reject_request(id: i64, reason: String) { let _: Result<(), model::AppError> = api::reject_request(id, reason).await; }
    async fn remove_tag(user_id: String, tag: String) { let _: Result<(), model::AppError> = api::remove_tag(user_id, tag).await; }
    async fn remove_view(id: String) { let _: Result<(), model::AppError> = api::remove_view(id).await; }
    async fn request_export(list: model::Exportable, query: String, reason: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::request_export(list, query, reason).await; }
    async fn request_verification() { let _: Result<(), model::AppError> = api::request_verification().await; }
    async fn revoke_staff_access(user_id: String, reason: String) { let _: Result<(), model::AppError> = api::revoke_staff_access(user_id, reason).await; }
    async fn save_view(name: String, query: String, shared: bool) { let _: Result<(), model::AppError> = api::save_view(name, query, shared).await; }
    async fn schedule_deletion(user_id: String, reason: String, confirm: String, days: u32) { let _: Result<Option<model::Waiting>, model::AppError> = api::schedule_deletion(user_id, reason, confirm, days).await; }
    fn set_page_status(code: model::ErrorCode) { let _: () = api::set_page_status(code); }
    async fn sign_out() { let _: Result<(), model::AppError> = api::sign_out().await; }
    async fn start_bulk(id: i64, reason: String) { let _: Result<Option<model::Waiting>, model::AppError> = api::start_bulk(id, reason).await; }
    async fn sync_users() { let _: Result<(), model::AppError> = api::sync_users().await; }
    async fn unban_user(user_id: String, reason: String) { let _: Result<(), model::AppError> = api::unban_user(user_id, reason).await; }
    async fn update_custom_data(user_id: String, base: String, json: String) { let _: Result<(), model::AppError> = api::update_custom_data(user_id, base, json).await; }
    async fn update_metadata(user_id: String, field: model::MetadataField, base: String, json: String, reason: String) { let _: Result<(), model::AppError> = api::update_metadata(user_id, field, base, json, reason).await; }
    async fn update_preferences(theme: model::Theme, time_zone: String, page_size: u32) { let _: Result<(), model::AppError> = api::update_preferences(theme, time_zone, page_size).await; }
    async fn withdraw_request(id: i64) { let _: Result<(), model::AppError> = api::withdraw_request(id).await; }
}

mod of_cli {
    use staffroom::*;

    async fn run() { let _: std::process::ExitCode = cli::run().await; }
}

mod of_http {
    use staffroom::*;

    fn assets_names() { fn yields<'a, T>(_: impl Iterator<Item = &'static str>) {} yields::<()>(http::assets::names()) }
    async fn assets_serve(__arg0: axum::extract::State<std::sync::Arc<app::App>>, __arg1: axum::Extension<std::sync::Arc<access::Visit>>, request: axum::extract::Request) { let _: axum::response::Response = http::assets::serve(__arg0, __arg1, request).await; }
    fn assets_url(name: &str) { let _: String = http::assets::url(name); }
    async fn gate_admit_reader(app: &std::sync::Arc<app::App>, visit: &std::sync::Arc<access::Visit>, method: &axum::http::Method) { let _: Result<access::Staff, access::Shut> = http::gate::admit_reader(app, visit, method).await; }
    fn gate_is_get(method: &axum::http::Method) { let _: bool = http::gate::is_get(method); }
    fn gate_is_public(method: &axum::http::Method, path: &str) { let _: bool = http::gate::is_public(method, path); }
    async fn gate_layer(__arg0: axum::extract::State<std::sync::Arc<app::App>>, __arg1: axum::Extension<std::sync::Arc<access::Visit>>, request: axum::extract::Request, next: axum::middleware::Next) { let _: axum::response::Response = http::gate::layer(__arg0, __arg1, request, next).await; }
    fn gate_turn_away(visit: &access::Visit, error: impl Into<model::AppError>) { let _: axum::response::Response = http::gate::turn_away(visit, error); }
    fn leptos_options() { let _: Option<&'static leptos::prelude::LeptosOptions> = http::leptos_options(); }
    fn router(app: &std::sync::Arc<app::App>) { let _: axum::Router = http::router(app); }
    fn routes(app: &std::sync::Arc<app::App>) { let _: axum::Router = http::routes(app); }
    async fn serve(app: std::sync::Arc<app::App>, router: axum::Router, listener: tokio::net::TcpListener) { let _: () = http::serve(app, router, listener).await; }
    async fn serve_metrics(app: std::sync::Arc<app::App>, listener: tokio::net::TcpListener) { let _: () = http::serve_metrics(app, listener).await; }
    fn start_background_work(app: &std::sync::Arc<app::App>) { let _: () = http::start_background_work(app); }
    fn with_edge(app: &std::sync::Arc<app::App>, routes: axum::Router) { let _: axum::Router = http::with_edge(app, routes); }
}

mod of_ui {
    use staffroom::*;

    fn app_component() { let _ = ui::App(); }
    fn app_props_builder() { let _: _ = ui::AppProps::builder(); }
    fn app_props_traits(this: ui::AppProps) -> impl Send + Sync { this }
}
