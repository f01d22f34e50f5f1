//! What a query cost, and the statistics of many.

use std::time::Duration;

/// One query, answered once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// From snapping to the unpacked legs.
    pub(crate) micros: f64,
    pub(crate) settled: u64,
    pub(crate) journeys: usize,
    /// The best journey's arrival, or its departure if the arrival was given, in Unix time.
    pub(crate) answer: Option<i64>,
}

/// The mean, which is NaN for no values.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}

/// The percentile by nearest rank, which is NaN for no values.
pub(crate) fn percentile(values: impl IntoIterator<Item = f64>, percent: usize) -> f64 {
    let mut sorted: Vec<_> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    let rank = (sorted.len() * percent).div_ceil(100);
    sorted.get(rank.saturating_sub(1)).copied().unwrap_or(f64::NAN)
}

pub(crate) fn mean_micros(runs: &[Run]) -> f64 {
    mean(runs.iter().map(|run| run.micros))
}

pub(crate) fn p99_micros(runs: &[Run]) -> f64 {
    percentile(runs.iter().map(|run| run.micros), 99)
}

pub(crate) fn mean_settled(runs: &[Run]) -> f64 {
    mean(runs.iter().map(|run| run.settled as f64))
}

/// The share of the queries that have a journey.
pub(crate) fn found(runs: &[Run]) -> f64 {
    mean(runs.iter().map(|run| f64::from(u8::from(run.answer.is_some()))))
}

/// Does `work`, and gives the processor time that this thread spent on it.
#[cfg(unix)]
pub(crate) fn on_processor<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    use rustix::time::{ClockId, clock_gettime};
    let start = clock_gettime(ClockId::ThreadCPUTime);
    let result = work();
    let spent = clock_gettime(ClockId::ThreadCPUTime) - start;
    (result, spent.try_into().unwrap_or(Duration::MAX))
}

/// Does `work`. With no clock for the thread, there is no limit to give for its processor time.
#[cfg(not(unix))]
pub(crate) fn on_processor<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    (work(), Duration::MAX)
}

#[test]
fn percentiles_go_by_nearest_rank() {
    let of = |count: u32, percent| percentile((1..=count).rev().map(f64::from), percent);
    assert_eq!([of(200, 99), of(10, 99), of(5, 50), of(1, 50)], [198.0, 10.0, 3.0, 1.0]);
    assert!(of(0, 50).is_nan() && mean([]).is_nan());
}
