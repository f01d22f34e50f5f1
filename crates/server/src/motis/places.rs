//! MOTIS's ways of writing a place, and ours.

use wayweave::Planner;

use crate::snapshot::Snapshot;

/// The id by which MOTIS knows a stop.
pub(super) fn stop_id(feed: &str, id: &str) -> String {
    format!("{feed}_{id}")
}

/// Our text for `LAT,LON,LEVEL` or `FEED_ID`. Any other text is taken to be ours already.
pub(super) fn place(snapshot: &Snapshot, text: &str) -> String {
    if let [lat, lon, _level] = text.split(',').collect::<Vec<_>>()[..]
        && text.split(',').all(|number| number.trim().parse::<f64>().is_ok())
    {
        return format!("{lat},{lon}");
    }
    // The names of feeds may hold underscores too, so each feed is tried.
    let mut stops = snapshot.info.feeds.iter().filter_map(|feed| {
        Some(format!("stop:{}:{}", feed.name, text.strip_prefix(&feed.name)?.strip_prefix('_')?))
    });
    stops.find(|stop| exists(&snapshot.planner, stop)).unwrap_or_else(|| text.to_owned())
}

/// The places in one value of `via`, which may be a list with commas, or a place that has one.
pub(super) fn places(snapshot: &Snapshot, text: &str) -> Vec<String> {
    let whole = place(snapshot, text);
    if exists(&snapshot.planner, &whole) {
        return vec![whole];
    }
    text.splitn(100, ',').map(|part| place(snapshot, part)).collect()
}

fn exists(planner: &Planner, place: &str) -> bool {
    planner.locate(place).is_ok()
}

/// Whether one of our places is a position, not a stop.
pub(super) fn is_position(place: &str) -> bool {
    place.split(',').map(|number| number.trim().parse::<f64>().is_ok()).eq([true, true])
}
