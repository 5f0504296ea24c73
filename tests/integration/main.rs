//! Drives the real server against the stand-in for Clerk. Storage is SQLite, or PostgreSQL when
//! `STAFFROOM_TEST_POSTGRES_URL` names a superuser.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod access;
mod actions;
mod annotations;
mod approvals;
mod audit;
mod audit_viewer;
mod breaks;
mod bulk;
mod bulk_lists;
mod checklist;
mod checkpoints;
mod clerk_faults;
mod commands;
mod convergence;
mod crash;
mod crowding;
mod database_faults;
mod doctor;
mod erased_files;
mod erasure;
mod exports;
mod finding;
mod large_records;
mod limits;
mod live;
mod mirror;
mod operations;
mod outsiders;
mod overview;
mod policy;
mod postgres;
mod project;
mod reindexing;
mod replicas;
mod roles;
mod search;
mod sessions;
mod support;
mod syncing;
mod team;
mod timers;
mod trouble;
mod upgrades;
