//! Figures about this process, for Prometheus. No label ever holds what a visitor sent.

use std::sync::LazyLock;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

pub static METRICS: LazyLock<Metrics> = LazyLock::new(Metrics::register);

type Labels = Vec<(&'static str, String)>;

/// A Prometheus counter with labels.
#[derive(Default)]
pub struct Counts(Family<Labels, Counter>);

impl Counts {
    pub fn count(&self, label: &'static str, value: &str) {
        self.count_by(&[(label, value)]);
    }

    pub fn count_by(&self, labels: &[(&'static str, &str)]) {
        let labels = labels.iter().map(|&(name, value)| (name, value.to_owned()));
        self.0.get_or_create(&labels.collect()).inc();
    }
}

pub struct Metrics {
    registry: Registry,
    pub requests: Counts,
    pub request_seconds: Histogram,
    pub refusals: Counts,
    pub clerk_calls: Counts,
    pub clerk_call_seconds: Histogram,
    pub audit_commit_seconds: Histogram,
    pub job_runs: Counts,
    pub jobs: Gauge,
    pub jobs_failing: Gauge,
    pub mirror_lag_seconds: Gauge,
    pub audit_damaged: Gauge,
}

impl Metrics {
    fn register() -> Self {
        let mut registry = Registry::with_prefix("staffroom");
        let mut counts = |name: &str, help: &str| {
            let counts = Counts::default();
            registry.register(name, help, counts.0.clone());
            counts
        };
        let requests = counts("requests", "Requests answered, by status");
        let refusals = counts("refusals", "Visitors turned away at a staff path, by code");
        let clerk_calls = counts("clerk_calls", "Calls to Clerk, by lane and status");
        let job_runs = counts(
            "job_runs",
            "Runs of timers and bulk actions, by kind and result",
        );
        let mut seconds = |name: &str, help: &str| {
            let histogram = Histogram::new(exponential_buckets(0.000_25, 2.0, 16));
            registry.register(name, help, histogram.clone());
            histogram
        };
        let request_seconds = seconds("request_seconds", "Time to answer a request");
        let clerk_call_seconds = seconds("clerk_call_seconds", "Time for Clerk to answer");
        let audit_commit_seconds = seconds("audit_commit_seconds", "Time to make entries durable");
        let mut gauge = |name: &str, help: &str| {
            let gauge = Gauge::default();
            registry.register(name, help, gauge.clone());
            gauge
        };
        Self {
            jobs: gauge("jobs", "Jobs that are scheduled or running"),
            jobs_failing: gauge("jobs_failing", "Jobs whose last attempt failed"),
            mirror_lag_seconds: gauge("mirror_lag_seconds", "Time since the last good poll, or -1"),
            audit_damaged: gauge("audit_damaged", "1 if the last verification found damage"),
            registry,
            requests,
            request_seconds,
            refusals,
            clerk_calls,
            clerk_call_seconds,
            audit_commit_seconds,
            job_runs,
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        // Writing to a `String` cannot fail.
        let _ = encode(&mut text, &self.registry);
        text
    }
}
