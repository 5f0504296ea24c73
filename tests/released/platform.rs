//! The released signatures, fields, variants and traits of `clerk`, `clock`, `config`, `db`, `metrics`, `private_file`.

mod of_clerk {
    use staffroom::*;

    fn client_fields(clerk::Client { config, .. }: clerk::Client) { let _: (config::ClerkConfig,) = (config,); }
    async fn client_user(this: &clerk::Client, lane: clerk::Lane, id: &str) { let _: clerk::Result<Option<clerk::User>> = clerk::Client::user(this, lane, id).await; }
    async fn client_users(this: &clerk::Client, lane: clerk::Lane, query: &[(&str, String)]) { let _: clerk::Result<clerk::Listing> = clerk::Client::users(this, lane, query).await; }
    async fn client_users_with_ids(this: &clerk::Client, lane: clerk::Lane, ids: &[String]) { let _: clerk::Result<Vec<clerk::User>> = clerk::Client::users_with_ids(this, lane, ids).await; }
    async fn client_users_with_email(this: &clerk::Client, email: &str) { let _: clerk::Result<Vec<clerk::User>> = clerk::Client::users_with_email(this, email).await; }
    async fn client_count_users(this: &clerk::Client, lane: clerk::Lane, query: &[(&str, String)]) { let _: clerk::Result<u64> = clerk::Client::count_users(this, lane, query).await; }
    async fn client_write(this: &clerk::Client, id: &str, write: &clerk::Write) { let _: clerk::Result<Option<clerk::User>> = clerk::Client::write(this, id, write).await; }
    async fn client_write_in(this: &clerk::Client, lane: clerk::Lane, id: &str, write: &clerk::Write) { let _: clerk::Result<Option<clerk::User>> = clerk::Client::write_in(this, lane, id, write).await; }
    async fn client_sessions(this: &clerk::Client, user_id: &str, zone: &clock::Zone) { let _: clerk::Result<Vec<model::Session>> = clerk::Client::sessions(this, user_id, zone).await; }
    async fn client_memberships(this: &clerk::Client, user_id: &str) { let _: clerk::Result<Option<Vec<model::Membership>>> = clerk::Client::memberships(this, user_id).await; }
    fn client_new(config: config::ClerkConfig, sync_share_percent: u32) { let _: anyhow::Result<clerk::Client> = clerk::Client::new(config, sync_share_percent); }
    async fn client_clock(this: &clerk::Client) { let _: clerk::Result<i64> = clerk::Client::clock(this).await; }
    async fn client_load_signing_keys(this: &clerk::Client) { let _: clerk::Result<Vec<String>> = clerk::Client::load_signing_keys(this).await; }
    async fn client_keys_belong_together(this: &clerk::Client) { let _: clerk::Result<bool> = clerk::Client::keys_belong_together(this).await; }
    async fn client_verify_session(this: &clerk::Client, token: &str, origin: &str) { let _: Result<clerk::tokens::Claims, clerk::tokens::Flaw> = clerk::Client::verify_session(this, token, origin).await; }
    fn client_traits(this: clerk::Client) -> impl Send + Sync { this }
    fn error_variants(this: clerk::Error) { use clerk::Error as E; match this { E::Refused { status, code } => { let _: (u16, String,) = (status, code,); } E::RateLimited { seconds } => { let _: (u64,) = (seconds,); } E::Garbled(a) => { let _: (String,) = (a,); } E::NotFound | E::Unreachable | E::TimedOut => {} } }
    fn error_leaves_doubt(this: &clerk::Error) { let _: bool = clerk::Error::leaves_doubt(this); }
    fn error_traits(this: clerk::Error) -> impl Send + Sync + Clone + std::fmt::Debug + std::error::Error + std::fmt::Display + From<reqwest::Error> { this }
    fn lane_variants(this: clerk::Lane) { use clerk::Lane as E; match this { E::Access | E::Outsider | E::Staff | E::Background => {} } }
    fn lane_traits(this: clerk::Lane) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq { this }
    fn listing_fields(clerk::Listing { users, unreadable }: clerk::Listing) { let _: (Vec<clerk::User>, Vec<String>,) = (users, unreadable,); }
    fn listing_size(this: &clerk::Listing) { let _: usize = clerk::Listing::size(this); }
    fn listing_traits(this: clerk::Listing) -> impl Send + Sync + Default { this }
    fn result_alias<T>(this: clerk::Result<T>) -> Result<T, clerk::Error> { this }
    fn user_fields(clerk::User { id, first_name, last_name, username, external_id, image_url, emails, phones, connected_accounts, has_password, two_factor, banned, locked, state_unknown, locked_until, flagged, created_at, updated_at, last_sign_in_at, last_active_at, public_metadata, unsafe_metadata }: clerk::User) { let _: (String, Option<String>, Option<String>, Option<String>, Option<String>, Option<String>, Vec<model::Identifier>, Vec<model::Identifier>, Vec<model::ConnectedAccount>, bool, bool, bool, bool, bool, Option<i64>, bool, i64, i64, Option<i64>, Option<i64>, serde_json::Map<String, serde_json::Value>, serde_json::Map<String, serde_json::Value>,) = (id, first_name, last_name, username, external_id, image_url, emails, phones, connected_accounts, has_password, two_factor, banned, locked, state_unknown, locked_until, flagged, created_at, updated_at, last_sign_in_at, last_active_at, public_metadata, unsafe_metadata,); }
    fn user_name(this: &clerk::User) { let _: Option<String> = clerk::User::name(this); }
    fn user_primary_email(this: &clerk::User) { let _: Option<&model::Identifier> = clerk::User::primary_email(this); }
    fn user_email(this: &clerk::User) { let _: Option<&str> = clerk::User::email(this); }
    fn user_is_unverified(this: &clerk::User) { let _: bool = clerk::User::is_unverified(this); }
    fn user_verified_domain(this: &clerk::User) { let _: Option<String> = clerk::User::verified_domain(this); }
    fn user_metadata(this: &clerk::User, field: model::MetadataField) { let _: &serde_json::Map<String, serde_json::Value> = clerk::User::metadata(this, field); }
    fn user_metadata_is_partial(this: &clerk::User, field: model::MetadataField) { let _: bool = clerk::User::metadata_is_partial(this, field); }
    fn user_person(this: &clerk::User) { let _: model::Person = clerk::User::person(this); }
    fn user_traits(this: clerk::User) -> impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    fn write_variants(this: clerk::Write) { use clerk::Write as E; match this { E::Banned(a) => { let _: (bool,) = (a,); } E::Flagged(a) => { let _: (bool,) = (a,); } E::Metadata(a, b) => { let _: (model::MetadataField, serde_json::Map<String, serde_json::Value>,) = (a, b,); } E::Deleted => {} } }
    fn write_holds_for(this: &clerk::Write, user: Option<&clerk::User>) { let _: bool = clerk::Write::holds_for(this, user); }
    fn write_traits(this: clerk::Write) -> impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { this }
    const _: &str = clerk::cookies::DEV_BROWSER;
    fn cookies_jar_from_headers(headers: &axum::http::HeaderMap) { let _: clerk::cookies::Jar = clerk::cookies::Jar::from_headers(headers); }
    fn cookies_jar_get(this: &clerk::cookies::Jar, name: &str) { let _: Option<&str> = clerk::cookies::Jar::get(this, name); }
    fn cookies_jar_traits(this: clerk::cookies::Jar) -> impl Send + Sync { this }
    const _: &str = clerk::cookies::SESSION;
    fn cookies_session_cookies_fields<'a>(clerk::cookies::SessionCookies { suffixed, token, client_uat, dev_browser }: clerk::cookies::SessionCookies<'a>) { let _: (bool, Option<&'a str>, i64, Option<&'a str>,) = (suffixed, token, client_uat, dev_browser,); }
    fn cookies_session_cookies_choose<'a>(jar: &'a clerk::cookies::Jar, config: &config::ClerkConfig) { let _: clerk::cookies::SessionCookies<'a> = clerk::cookies::SessionCookies::choose(jar, config); }
    fn handshake_authentication_fields(clerk::handshake::Authentication { outcome, cookies }: clerk::handshake::Authentication) { let _: (clerk::handshake::Outcome, Vec<String>,) = (outcome, cookies,); }
    fn handshake_authentication_traits(this: clerk::handshake::Authentication) -> impl Send + Sync + From<clerk::handshake::Outcome> { this }
    fn handshake_outcome_variants(this: clerk::handshake::Outcome) { use clerk::handshake::Outcome as E; match this { E::SignedIn(a) => { let _: (clerk::tokens::Claims,) = (a,); } E::SignedOut(a) => { let _: (&'static str,) = (a,); } E::Redirect(a) => { let _: (String,) = (a,); } } }
    fn handshake_outcome_traits(this: clerk::handshake::Outcome) -> impl Send + Sync { this }
    async fn handshake_authenticate(clerk: &clerk::Client, origin: &str, method: &axum::http::Method, uri: &axum::http::Uri, headers: &axum::http::HeaderMap) { let _: clerk::handshake::Authentication = clerk::handshake::authenticate(clerk, origin, method, uri, headers).await; }
    fn tokens_claims_fields(clerk::tokens::Claims { sub, iss, exp, iat, .. }: clerk::tokens::Claims) { let _: (String, String, i64, Option<i64>,) = (sub, iss, exp, iat,); }
    fn tokens_claims_is_impersonated(this: &clerk::tokens::Claims) { let _: bool = clerk::tokens::Claims::is_impersonated(this); }
    fn tokens_claims_disclaims_staff(this: &clerk::tokens::Claims) { let _: bool = clerk::tokens::Claims::disclaims_staff(this); }
    fn tokens_claims_traits(this: clerk::tokens::Claims) -> impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned { this }
    fn tokens_flaw_variants(this: clerk::tokens::Flaw) { use clerk::tokens::Flaw as E; match this { E::Invalid(a) => { let _: (&'static str,) = (a,); } E::Expired | E::NotYetValid | E::IssuedInFuture => {} } }
    fn tokens_flaw_traits(this: clerk::tokens::Flaw) -> impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq { this }
    const _: i64 = clerk::tokens::SKEW_SECONDS;
    fn tokens_session_header(token: &str) { let _: Option<jsonwebtoken::Header> = clerk::tokens::session_header(token); }
    fn tokens_unverified(token: &str) { let _: Option<serde_json::Value> = clerk::tokens::unverified(token); }
    fn webhook_event_variants(this: clerk::webhook::Event) { use clerk::webhook::Event as E; match this { E::Changed(a) => { let _: (Box<clerk::User>,) = (a,); } E::Deleted(a) => { let _: (String,) = (a,); } E::Unclear(a) => { let _: (String,) = (a,); } E::Other => {} } }
    fn webhook_event_traits(this: clerk::webhook::Event) -> impl Send + Sync { this }
    fn webhook_is_authentic(key: &[u8], headers: &axum::http::HeaderMap, body: &[u8], now_seconds: i64) { let _: bool = clerk::webhook::is_authentic(key, headers, body, now_seconds); }
    fn webhook_read(body: &[u8]) { let _: Option<clerk::webhook::Event> = clerk::webhook::read(body); }
}

mod of_clock {
    use staffroom::*;

    const _: i64 = clock::LATEST_TIME;
    const _: clock::Zone = clock::Zone::UTC;
    fn zone_named(name: &str) { let _: Option<clock::Zone> = clock::Zone::named(name); }
    fn zone_all_names() { let _: Vec<String> = clock::Zone::all_names(); }
    fn zone_name(this: &clock::Zone) { let _: &str = clock::Zone::name(this); }
    fn zone_moment(this: &clock::Zone, unix_ms: i64) { let _: model::Moment = clock::Zone::moment(this, unix_ms); }
    fn zone_day_of(this: &clock::Zone, unix_ms: i64) { let _: jiff::civil::Date = clock::Zone::day_of(this, unix_ms); }
    fn zone_deadline(this: &clock::Zone, typed: &str) { let _: model::AppResult<Option<i64>> = clock::Zone::deadline(this, typed); }
    fn zone_end_of(this: &clock::Zone, day: jiff::civil::Date) { let _: i64 = clock::Zone::end_of(this, day); }
    fn zone_start_of(this: &clock::Zone, day: jiff::civil::Date) { let _: i64 = clock::Zone::start_of(this, day); }
    fn zone_traits(this: clock::Zone) -> impl Send + Sync + Clone + std::fmt::Debug { this }
    fn days(from: (&str, &str), to: (&str, &str)) { let _: model::AppResult<(Option<jiff::civil::Date>, Option<jiff::civil::Date>)> = clock::days(from, to); }
    fn now_ms() { let _: i64 = clock::now_ms(); }
    fn now_us() { let _: i64 = clock::now_us(); }
    fn timestamp(unix_ms: i64) { let _: jiff::Timestamp = clock::timestamp(unix_ms); }
    fn written(unix_ms: i64) { let _: String = clock::written(unix_ms); }
}

mod of_config {
    use staffroom::*;

    fn clerk_config_fields(config::ClerkConfig { secret_key, publishable_key, webhook_key, production, instance, api_url, frontend_url, sign_in_url }: config::ClerkConfig) { let _: (String, String, Option<Vec<u8>>, bool, String, String, String, url::Url,) = (secret_key, publishable_key, webhook_key, production, instance, api_url, frontend_url, sign_in_url,); }
    fn clerk_config_traits(this: config::ClerkConfig) -> impl Send + Sync + Clone { this }
    fn config_fields(config::Config { clerk, database_url, staff_domains, listen, origin, trusted_proxies, writes_per_minute, sync_share_percent, poll_interval, sweep_interval, default_role, guarded, approval_hours, bulk_per_day, signing_key_file, checkpoint_seconds, metrics_listen }: config::Config) { let _: (config::ClerkConfig, String, Vec<String>, std::net::SocketAddr, String, Vec<ipnet::IpNet>, u32, u32, std::time::Duration, std::time::Duration, model::Role, Vec<model::Guarded>, u32, u32, std::path::PathBuf, u32, Option<std::net::SocketAddr>,) = (clerk, database_url, staff_domains, listen, origin, trusted_proxies, writes_per_minute, sync_share_percent, poll_interval, sweep_interval, default_role, guarded, approval_hours, bulk_per_day, signing_key_file, checkpoint_seconds, metrics_listen,); }
    fn config_read(source: &config::Source) { let _: anyhow::Result<config::Config> = config::Config::read(source); }
    fn config_traits(this: config::Config) -> impl Send + Sync + Clone { this }
    const _: &[&str] = config::OWN_SETTINGS;
    fn source_from_environment() { let _: anyhow::Result<config::Source> = config::Source::from_environment(); }
    fn source_set(this: &mut config::Source, name: &str, value: &str) { let _: () = config::Source::set(this, name, value); }
    fn source_get(this: &config::Source, name: &str) { let _: Option<&str> = config::Source::get(this, name); }
    fn source_is_untidy(this: &config::Source, name: &str) { let _: bool = config::Source::is_untidy(this, name); }
    fn source_names(this: &config::Source) { fn yields<'a, T>(_: impl Iterator<Item = &'a str>) {} yields::<()>(config::Source::names(this)) }
    fn source_database_url(this: &config::Source) { let _: &str = config::Source::database_url(this); }
    fn source_signing_key_file(this: &config::Source) { let _: std::path::PathBuf = config::Source::signing_key_file(this); }
    fn source_traits(this: config::Source) -> impl Send + Sync + Clone + Default + FromIterator<(String, String)> { this }
    fn is_loopback(url: &url::Url) { let _: bool = config::is_loopback(url); }
}

mod of_db {
    use staffroom::*;

    fn copying_variants(this: db::Copying) { use db::Copying as E; match this { E::Total(a) => { let _: (u64,) = (a,); } E::Rows(a) => { let _: (u64,) = (a,); } E::Table(a, b) => { let _: (&'static str, u64,) = (a, b,); } } }
    fn copying_traits(this: db::Copying) -> impl Send + Sync { this }
    async fn db_backup_size(this: &db::Db) { let _: db::Result<Option<u64>> = db::Db::backup_size(this).await; }
    async fn db_back_up(this: &db::Db, url: &str, file: &std::path::Path) { let _: anyhow::Result<()> = db::Db::back_up(this, url, file).await; }
    async fn db_open(url: &str) { let _: anyhow::Result<db::Db> = db::Db::open(url).await; }
    async fn db_open_existing(url: &str) { let _: anyhow::Result<db::Db> = db::Db::open_existing(url).await; }
    async fn db_is_blank(this: &db::Db) { let _: db::Result<bool> = db::Db::is_blank(this).await; }
    fn db_keeps_subquery_order(this: &db::Db) { let _: bool = db::Db::keeps_subquery_order(this); }
    fn db_plans_by_statistics(this: &db::Db) { let _: bool = db::Db::plans_by_statistics(this); }
    fn db_texts_as_rows(this: &db::Db, texts: &[String]) { let _: db::Sql = db::Db::texts_as_rows(this, texts); }
    fn db_entries_containing(this: &db::Db, terms: &[String], index_may_lead: bool) { let _: db::search::Source = db::Db::entries_containing(this, terms, index_may_lead); }
    async fn db_drain_journal(this: &db::Db) { let _: db::Result<()> = db::Db::drain_journal(this).await; }
    async fn db_scrub(this: &db::Db) { let _: db::Result<()> = db::Db::scrub(this).await; }
    fn db_can_have_replicas(this: &db::Db) { let _: bool = db::Db::can_have_replicas(this); }
    async fn db_hear_other_processes(this: &db::Db) { let _: () = db::Db::hear_other_processes(this).await; }
    async fn db_as_leader<F: Future<Output = ()>>(this: &db::Db, work: impl Fn() -> F) { let _: () = db::Db::as_leader(this, work).await; }
    async fn db_search(this: &db::Db, terms: Vec<String>) { let _: db::Result<db::search::Search> = db::Db::search(this, terms).await; }
    async fn db_compact_search(this: &db::Db) { let _: db::Result<bool> = db::Db::compact_search(this).await; }
    async fn db_state<T: db::state::State>(this: &db::Db) { let _: db::Result<T> = db::Db::state(this).await; }
    fn db_name(this: &db::Db) { let _: &'static str = db::Db::name(this); }
    async fn db_all(this: &db::Db, sql: db::Sql) { let _: db::Result<Vec<db::Row>> = db::Db::all(this, sql).await; }
    async fn db_first(this: &db::Db, sql: db::Sql) { let _: db::Result<Option<db::Row>> = db::Db::first(this, sql).await; }
    async fn db_one(this: &db::Db, sql: db::Sql) { let _: db::Result<db::Row> = db::Db::one(this, sql).await; }
    async fn db_number(this: &db::Db, sql: db::Sql) { let _: db::Result<i64> = db::Db::number(this, sql).await; }
    async fn db_count(this: &db::Db, sql: db::Sql) { let _: db::Result<u64> = db::Db::count(this, sql).await; }
    async fn db_count_up_to(this: &db::Db, source: db::Sql, cap: u64) { let _: db::Result<u64> = db::Db::count_up_to(this, source, cap).await; }
    async fn db_texts(this: &db::Db, sql: db::Sql) { let _: db::Result<Vec<String>> = db::Db::texts(this, sql).await; }
    async fn db_write(this: &db::Db) { let _: db::Result<db::Tx> = db::Db::write(this).await; }
    async fn db_execute(this: &db::Db, sql: db::Sql) { let _: db::Result<u64> = db::Db::execute(this, sql).await; }
    async fn db_next_commit(this: &db::Db) { let _: () = db::Db::next_commit(this).await; }
    async fn db_close(this: &db::Db) { let _: () = db::Db::close(this).await; }
    fn db_traits(this: db::Db) -> impl Send + Sync + Clone { this }
    fn result_alias<T>(this: db::Result<T>) -> sqlx::Result<T> { this }
    fn row_variants(this: db::Row) { use db::Row as E; match this { E::Sqlite(a) => { let _: (sqlx::sqlite::SqliteRow,) = (a,); } E::Postgres(a) => { let _: (sqlx::postgres::PgRow,) = (a,); } } }
    fn row_get<T>(this: &db::Row, column: &str) where T: for<'r> sqlx::Decode<'r, sqlx::Sqlite> + sqlx::Type<sqlx::Sqlite> + for<'r> sqlx::Decode<'r, sqlx::Postgres> + sqlx::Type<sqlx::Postgres> { let _: db::Result<T> = db::Row::get(this, column); }
    fn row_json<T: serde::de::DeserializeOwned>(this: &db::Row, column: &str) { let _: db::Result<T> = db::Row::json(this, column); }
    fn row_choice<T>(this: &db::Row, column: &str, from_name: fn(&str) -> Option<T>) { let _: db::Result<T> = db::Row::choice(this, column, from_name); }
    fn row_json_or_default<T: serde::de::DeserializeOwned + Default>(this: &db::Row, column: &str) { let _: db::Result<T> = db::Row::json_or_default(this, column); }
    fn row_number(this: &db::Row) { let _: db::Result<i64> = db::Row::number(this); }
    fn row_text(this: &db::Row) { let _: db::Result<String> = db::Row::text(this); }
    fn row_traits(this: db::Row) -> impl Send + Sync { this }
    fn sql_new(text: &'static str, values: Vec<db::Value>) { let _: db::Sql = db::Sql::new(text, values); }
    fn sql_push(this: &mut db::Sql, more: db::Sql) { let _: () = db::Sql::push(this, more); }
    fn sql_then(this: db::Sql, more: db::Sql) { let _: db::Sql = db::Sql::then(this, more); }
    fn sql_join(parts: impl IntoIterator<Item = db::Sql>, separator: &'static str) { let _: db::Sql = db::Sql::join(parts, separator); }
    fn sql_and(conditions: impl IntoIterator<Item = db::Sql>) { let _: db::Sql = db::Sql::and(conditions); }
    fn sql_among<T: Into<db::Value>>(this: db::Sql, values: impl IntoIterator<Item = T>) { let _: db::Sql = db::Sql::among(this, values); }
    fn sql_traits(this: db::Sql) -> impl Send + Sync + Clone + std::fmt::Debug + Default { this }
    async fn tx_delete_thoroughly(this: &mut db::Tx) { let _: db::Result<()> = db::Tx::delete_thoroughly(this).await; }
    async fn tx_state<T: db::state::State>(this: &mut db::Tx) { let _: db::Result<T> = db::Tx::state(this).await; }
    async fn tx_update_state<T: db::state::State>(this: &mut db::Tx, change: impl FnOnce(&mut T)) { let _: db::Result<()> = db::Tx::update_state(this, change).await; }
    async fn tx_all(this: &mut db::Tx, sql: db::Sql) { let _: db::Result<Vec<db::Row>> = db::Tx::all(this, sql).await; }
    async fn tx_first(this: &mut db::Tx, sql: db::Sql) { let _: db::Result<Option<db::Row>> = db::Tx::first(this, sql).await; }
    async fn tx_number(this: &mut db::Tx, sql: db::Sql) { let _: db::Result<i64> = db::Tx::number(this, sql).await; }
    async fn tx_finds(this: &mut db::Tx, sql: db::Sql) { let _: db::Result<bool> = db::Tx::finds(this, sql).await; }
    async fn tx_execute(this: &mut db::Tx, sql: db::Sql) { let _: db::Result<u64> = db::Tx::execute(this, sql).await; }
    async fn tx_execute_together(this: &mut db::Tx, statements: Vec<db::Sql>) { let _: db::Result<()> = db::Tx::execute_together(this, statements).await; }
    async fn tx_commit(this: db::Tx) { let _: db::Result<()> = db::Tx::commit(this).await; }
    fn tx_traits(this: db::Tx) -> impl Send + Sync { this }
    fn value_variants(this: db::Value) { use db::Value as E; match this { E::Number(a) => { let _: (Option<i64>,) = (a,); } E::Text(a) => { let _: (Option<String>,) = (a,); } } }
    fn value_storable(text: &str) { let _: String = db::Value::storable(text); }
    fn value_traits(this: db::Value) -> impl Send + Sync + Clone + std::fmt::Debug + From<Option<i64>> + From<i64> + From<bool> + From<Option<&'static str>> + From<&'static Option<String>> + From<&'static str> + From<&'static String> + From<String> { this }
    async fn copy_tables(source: &mut db::Tx, target: &mut db::Tx, report: impl Fn(db::Copying)) { let _: anyhow::Result<()> = db::copy_tables(source, target, report).await; }
    fn local_name(url: &str) { let _: std::path::PathBuf = db::local_name(url); }
    fn search_search_is_empty(this: &db::search::Search) { let _: bool = db::search::Search::is_empty(this); }
    fn search_search_is_found_in(this: &db::search::Search, folded: &str) { let _: bool = db::search::Search::is_found_in(this, folded); }
    fn search_search_by_index(this: &db::search::Search) { let _: db::search::Source = db::search::Search::by_index(this); }
    fn search_search_by_any_index(this: &db::search::Search) { let _: db::search::Source = db::search::Search::by_any_index(this); }
    fn search_search_candidates(this: &db::search::Search) { let _: Option<(db::Sql, bool)> = db::search::Search::candidates(this); }
    fn search_search_conditions(this: &db::search::Search) { let _: db::Sql = db::search::Search::conditions(this); }
    fn search_search_traits(this: db::search::Search) -> impl Send + Sync { this }
    fn search_source_fields(db::search::Source { sql, ordinal }: db::search::Source) { let _: (db::Sql, &'static str,) = (sql, ordinal,); }
    fn search_source_traits(this: db::search::Source) -> impl Send + Sync { this }
    fn state_state_trait<T: db::state::State>() -> &'static str { T::NAME }
    fn state_select<T: db::state::State>() { let _: db::Sql = db::state::select::<T>(); }
}

mod of_metrics {
    use staffroom::*;

    fn counts_count(this: &metrics::Counts, label: &'static str, value: &str) { let _: () = metrics::Counts::count(this, label, value); }
    fn counts_count_by(this: &metrics::Counts, labels: &[(&'static str, &str)]) { let _: () = metrics::Counts::count_by(this, labels); }
    fn counts_traits(this: metrics::Counts) -> impl Send + Sync + Default { this }
    fn metrics_static() { let _: &std::sync::LazyLock<metrics::Metrics> = &metrics::METRICS; }
    fn metrics_fields(metrics::Metrics { requests, request_seconds, refusals, clerk_calls, clerk_call_seconds, audit_commit_seconds, job_runs, jobs, jobs_failing, mirror_lag_seconds, audit_damaged, .. }: metrics::Metrics) { let _: (metrics::Counts, prometheus_client::metrics::histogram::Histogram, metrics::Counts, metrics::Counts, prometheus_client::metrics::histogram::Histogram, prometheus_client::metrics::histogram::Histogram, metrics::Counts, prometheus_client::metrics::gauge::Gauge, prometheus_client::metrics::gauge::Gauge, prometheus_client::metrics::gauge::Gauge, prometheus_client::metrics::gauge::Gauge,) = (requests, request_seconds, refusals, clerk_calls, clerk_call_seconds, audit_commit_seconds, job_runs, jobs, jobs_failing, mirror_lag_seconds, audit_damaged,); }
    fn metrics_text(this: &metrics::Metrics) { let _: String = metrics::Metrics::text(this); }
    fn metrics_traits(this: metrics::Metrics) -> impl Send + Sync { this }
}

mod of_private_file {
    use staffroom::*;

    fn draft(path: &std::path::Path) { let _: std::io::Result<tempfile::NamedTempFile> = private_file::draft(path); }
    fn draft_with(path: &std::path::Path, text: &str) { let _: std::io::Result<tempfile::NamedTempFile> = private_file::draft_with(path, text); }
    fn is_exposed(path: &std::path::Path) { let _: bool = private_file::is_exposed(path); }
    fn options() { let _: std::fs::OpenOptions = private_file::options(); }
}
