//! The Rust paths of release c9892df, re-exported from the crates that now hold them.
//!
//! The lists are closed: new items are not added. An item that was renamed is hidden from the docs.
//! The `compat` module of each crate holds what a re-export cannot do, such as a renamed method.

pub mod model {
    pub use staffroom_model::compat::ReleasedAction as Action;
    pub use staffroom_model::{
        ActiveWithin, AppError, AppResult, AuditQuery, AuditRow, Blocked, BulkAction, BulkDetail,
        BulkItem, BulkRun, BulkRuns, Change, ConnectedAccount, Countdown, DAY_MS, DayCount,
        ErrorCode, Exportable, Grant, HOUR_MS, Identifier, Inbox, Integrity, ItemState,
        JoinedWithin, MINUTE_MS, Member, Membership, MetadataField, MirrorStatus, Moment, Note,
        Outcome, OutsideChange, Overview, Page, Person, Preferences, ProfileUpdate, RequestRow,
        RequestState, Role, RunState, SavedView, ServedView, Session, Settings, Shell, Sort,
        Status, SweepProgress, Team, Theme, TimelineEvent, TimelineKind, Topic, UserDetail,
        UserList, UserQuery, UserRow, Verification, date, day_and_month, parameter, refuse_if,
        to_the_minute,
    };
    #[doc(hidden)]
    pub use staffroom_model::{
        ApprovalGroup as Guarded, AwaitingApproval as Waiting, BulkPreview as Previewed,
    };

    pub mod input {
        pub use staffroom_model::input::{
            MAX_BULK_USERS, MAX_JSON_BYTES, MAX_JSON_DEPTH, MAX_LIST_BYTES, MAX_NOTE_CHARS,
            MAX_REASON_CHARS, MAX_SEARCH_CHARS, MAX_TAG_CHARS, MAX_TAGS_PER_USER,
            MAX_VIEW_NAME_CHARS, PARSERS_OWN_KEY, any_within, confirms_user, json_object, note,
            reason, tag, view_name, would_be_altered,
        };
    }

    pub mod moment {
        pub use staffroom_model::moment::{
            DAY_MS, HOUR_MS, MINUTE_MS, Moment, date, day_and_month, to_the_minute,
        };
    }

    pub mod text {
        pub use staffroom_model::text::{clipped, count, counted, is_user_id};
    }
}

#[cfg(feature = "ssr")]
pub use server::*;

#[cfg(feature = "ssr")]
mod server {
    pub use staffroom_platform::sql;

    pub mod access {
        #[doc(hidden)]
        pub use staffroom_domain::access::{
            AccessError as Shut, AuditContext as Caller, FollowUp as Sequel,
            PreviousAttempt as Earlier, ReadContext as Reading, previous_attempt as earlier,
        };
        pub use staffroom_domain::access::{Staff, Viewer, admit};
        #[doc(hidden)]
        pub use staffroom_domain::app::AccessCache as Answers;
        pub use staffroom_domain::app::OwnIntents;
        #[doc(hidden)]
        pub use staffroom_domain::auth::{
            AccessKind as Need, RequestInfo as Visit, RoleAssignment as Term,
            check_eligibility as judge_eligibility, check_rule_and_expiry as judge_with_term,
            check_staff_rule as judge,
        };
        pub use staffroom_domain::auth::{Refusal, keep_warm};
        #[doc(hidden)]
        pub use staffroom_domain::worker::{
            keep_recovering as keep_settling, recover_open_intents as settle_abandoned,
        };
    }

    pub mod activity {
        pub use staffroom_domain::audit_log::{
            Erasure, entry, integrity, list, request_verification, verify_routinely,
        };
        #[doc(hidden)]
        pub use staffroom_domain::audit_search::AuditSearch as Selection;
        pub use staffroom_domain::audit_search::keep_indexing;
        pub use staffroom_domain::compat::checked;
        pub use staffroom_domain::compat::latest;
        #[doc(hidden)]
        pub use staffroom_domain::rows::audit_rows as rows;
    }

    pub mod app {
        #[doc(hidden)]
        pub use staffroom_domain::app::AppState as App;
    }

    pub mod approvals {
        pub use staffroom_domain::approvals::{approve, inbox, reject, spend_export, withdraw};
        #[doc(hidden)]
        pub use staffroom_domain::bulk::start_or_request as start_bulk;
        #[doc(hidden)]
        pub use staffroom_domain::exports::request as request_export;
        #[doc(hidden)]
        pub use staffroom_domain::team::{
            add_or_request as add_member, change_role_or_request as change_role,
            grant_or_request as grant,
        };
        #[doc(hidden)]
        pub use staffroom_domain::users::delete_or_request as delete;
        #[doc(hidden)]
        pub use staffroom_domain::worker::advance_request as advance;
    }

    pub mod audit {
        pub use staffroom_platform::audit::{
            Actor, Checker, Checkpoint, KeyFiles, Log, PublicKey, Record, Signing, SigningKey,
            Verdict, last_seq, latest_checkpoint, records_after, report, sign_routinely,
            signing_key, verify, walk,
        };
        #[doc(hidden)]
        pub use staffroom_platform::audit::{IntegrityState as Findings, TrustAnchors as Trust};
        pub use staffroom_platform::compat::{ReleasedEntry as Entry, append};

        pub mod refusals {
            pub use staffroom_platform::audit::refusals::{FLUSH_INTERVAL, Refusals};
        }
    }

    pub mod bulk {
        #[doc(hidden)]
        pub use staffroom_domain::bulk::BulkInput as Chosen;
        pub use staffroom_domain::bulk::{
            await_approval, cancel, detail, needs_approval, preview, runs, start, start_approved,
        };
        pub use staffroom_domain::bulk_runs::stop_waiting;
        #[doc(hidden)]
        pub use staffroom_domain::worker::advance_bulk as advance;
    }

    pub mod changes {
        #[doc(hidden)]
        pub use staffroom_platform::changes::invalidate_access_cache as outdate_access_answers;
        pub use staffroom_platform::changes::{
            AccessEpoch, announcement, between, follow, latest, publish,
        };
    }

    pub mod clerk {
        #[doc(hidden)]
        pub use staffroom_platform::clerk::CallPriority as Lane;
        pub use staffroom_platform::clerk::{Client, Error, Listing, Result, User};
        pub use staffroom_platform::compat::ReleasedWrite as Write;

        pub mod cookies {
            pub use staffroom_platform::clerk::cookies::{
                DEV_BROWSER, Jar, SESSION, SessionCookies,
            };
        }

        pub mod handshake {
            pub use staffroom_platform::clerk::handshake::{Authentication, Outcome, authenticate};
        }

        pub mod tokens {
            #[doc(hidden)]
            pub use staffroom_platform::clerk::tokens::TokenError as Flaw;
            pub use staffroom_platform::clerk::tokens::{
                Claims, SKEW_SECONDS, session_header, unverified,
            };
        }

        pub mod webhook {
            pub use staffroom_platform::clerk::webhook::{Event, is_authentic, read};
        }
    }

    pub mod clock {
        #[doc(hidden)]
        pub use staffroom_platform::clock::to_rfc3339 as written;
        pub use staffroom_platform::clock::{
            DAY_MS, HOUR_MS, LATEST_TIME, Zone, days, now_ms, now_us, timestamp,
        };
    }

    pub mod config {
        #[doc(hidden)]
        pub use staffroom_platform::config::SettingSource as Source;
        pub use staffroom_platform::config::{
            ClerkConfig, Config, OWN_SETTINGS, Oversight, is_loopback,
        };
    }

    pub mod db {
        pub use staffroom_platform::db::{
            Copying, Db, Result, Row, Sql, Tx, Value, copy_tables, local_name,
        };

        pub mod search {
            #[doc(hidden)]
            pub use staffroom_platform::db::search::RowSource as Source;
            pub use staffroom_platform::db::search::Search;
        }

        pub mod state {
            pub use staffroom_platform::db::state::{State, select};
        }
    }

    pub mod exports {
        pub use staffroom_domain::exports::Export;
    }

    pub mod jobs {
        #[doc(hidden)]
        pub use staffroom_platform::jobs::make_due as hasten;
        pub use staffroom_platform::jobs::{
            Job, Kind, Next, Timer, Timers, cancel, due, schedule, schedule_by,
        };
    }

    pub mod metrics {
        pub use staffroom_platform::metrics::{Counts, METRICS, Metrics};
    }

    pub mod mirror {
        #[doc(hidden)]
        pub use staffroom_domain::app::RecentRefreshes as Signals;
        #[doc(hidden)]
        pub use staffroom_domain::mirror::Observation as Seen;
        pub use staffroom_domain::mirror::{
            Facet, Health, People, apply_event, bind_to_instance, check_instance, fill_facets,
            find, find_all, find_within, flag_holders, keep_polling, keep_sweeping, ordinal_at,
            poll, profile, profiles, refresh, refresh_soon, remove, request_sweep, staff_condition,
            status, store, store_in_parts, sweep,
        };
        pub use staffroom_platform::fold::{fold, terms};

        pub mod counts {
            pub use staffroom_domain::mirror::counts::{active_since, joined, total};
        }
    }

    pub mod paging {
        pub use staffroom_platform::paging::{Paging, bad_cursor, decoded, encode};
    }

    pub mod private_file {
        pub use staffroom_platform::private_file::{draft, draft_with, is_exposed, options};
    }

    pub mod runner {
        pub use staffroom_domain::worker::keep_running;
    }

    pub mod settings {
        pub use staffroom_domain::settings::{
            refreshed_shell, sign_out, sync_now, update_preferences, view,
        };
    }

    pub mod team {
        pub use staffroom_domain::compat::{member, users_with_email};
        pub use staffroom_domain::policy::{may_grant, may_revoke};
        #[doc(hidden)]
        pub use staffroom_domain::team::{
            AssignmentChange as NewTerm, change_assignment as change_term,
            grant_assignment as grant_term, read_assignment as read_term,
        };
        pub use staffroom_domain::team::{
            candidate, end_access, grant, grant_by_email, revoke, revoke_by_email, roster,
        };
    }

    pub mod users {
        pub use staffroom_domain::policy::{may_delete, may_schedule_deletion};
        #[doc(hidden)]
        pub use staffroom_domain::rows::user_rows as rows;
        #[doc(hidden)]
        pub use staffroom_domain::user_search::UserSearch as Matches;
        pub use staffroom_domain::user_search::checked;
        #[doc(hidden)]
        pub use staffroom_domain::users::user_export as dossier;
        pub use staffroom_domain::users::{
            add_note, add_tag, ban, ban_as, ban_until, cancel_deletion, confirmed, delete,
            delete_as, detail, end_ban, end_grace_period, grace_period, list, memberships,
            overview, remove_tag, remove_view, save_view, schedule_deletion, sessions, tag_as,
            timeline, unban, unban_as, update_custom_data, update_metadata,
        };
    }
}
