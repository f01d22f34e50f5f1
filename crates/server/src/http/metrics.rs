//! The counts that `/metrics` gives Prometheus.

use std::time::Duration;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

type Labels<const N: usize> = [(&'static str, String); N];

pub(crate) struct Metrics {
    registry: Registry,
    requests: Family<Labels<2>, Counter>,
    durations: Family<Labels<1>, Histogram>,
    reloads: Family<Labels<1>, Counter>,
    waiting: Gauge,
}

impl Metrics {
    pub(super) fn new() -> Self {
        let mut this = Self {
            registry: Registry::with_prefix("wayweave"),
            requests: Family::default(),
            durations: Family::new_with_constructor(|| {
                Histogram::new(exponential_buckets(0.0005, 2.0, 16))
            }),
            reloads: Family::default(),
            waiting: Gauge::default(),
        };
        let Self { registry, requests, durations, reloads, waiting } = &mut this;
        registry.register("requests", "Requests answered", requests.clone());
        registry.register(
            "request_duration_seconds",
            "Time from request to reply",
            durations.clone(),
        );
        registry.register("reloads", "Attempts to load a new snapshot", reloads.clone());
        registry.register(
            "queued_requests",
            "Requests that wait for a search thread",
            waiting.clone(),
        );
        this
    }

    pub(super) fn count_request(&self, route: &str, status: u16, elapsed: Duration) {
        let route = ("route", route.to_owned());
        self.requests.get_or_create(&[route.clone(), ("status", status.to_string())]).inc();
        self.durations.get_or_create(&[route]).observe(elapsed.as_secs_f64());
    }

    pub(crate) fn count_reload(&self, outcome: &str) {
        self.reloads.get_or_create(&[("outcome", outcome.to_owned())]).inc();
    }

    pub(super) fn text(&self, waiting: usize) -> String {
        self.waiting.set(waiting as i64);
        let mut text = String::new();
        encode(&mut text, &self.registry).expect("writing to a string cannot fail");
        text
    }
}
