//! How a build tells its caller what it is doing.

/// Receives news of a build's tasks, several of which may run at once.
pub trait Progress: Sync {
    /// A task begins that has `total` units of work. It ends when the result is dropped.
    fn begin(&self, name: &str, total: u64) -> Box<dyn Task>;
}

/// One task under way.
pub trait Task: Send + Sync {
    /// `units` more of its work are done.
    fn advance(&self, units: u64);
}

/// Progress that nobody watches.
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Progress for Silent {
    fn begin(&self, _: &str, _: u64) -> Box<dyn Task> {
        Box::new(Self)
    }
}

impl Task for Silent {
    fn advance(&self, _: u64) {}
}
