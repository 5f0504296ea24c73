//! Drives the real server against the stand-in for Clerk. Storage is SQLite, or PostgreSQL when
//! `STAFFROOM_TEST_POSTGRES_URL` names a superuser.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod access;
mod actions;
mod annotations;
mod audit;
mod checklist;
mod clerk_faults;
mod commands;
mod convergence;
mod crash;
mod database_faults;
mod doctor;
mod limits;
mod live;
mod mirror;
mod outsiders;
mod overview;
mod project;
mod replicas;
mod search;
mod support;
mod team;
