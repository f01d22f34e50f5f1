//! Running the library's work on a thread of its own, while the calling thread lets go of the GIL,
//! reports progress and listens for Ctrl-C.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use wayweave::{Error, Progress, Task};

const TICK: Duration = Duration::from_millis(50);

/// A function of a task's name, the units done and their total.
pub(crate) type Report<'py> = Option<Bound<'py, PyAny>>;

#[derive(Default)]
struct Monitor {
    cancelled: AtomicBool,
    tasks: Mutex<Vec<Weak<Count>>>,
}

struct Count {
    name: String,
    done: AtomicU64,
    total: u64,
}

struct Counted(Arc<Count>);

impl Monitor {
    fn tasks(&self) -> MutexGuard<'_, Vec<Weak<Count>>> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reports the oldest task that is under way.
    fn report(&self, report: &Report) -> PyResult<()> {
        let oldest = self.tasks().iter().find_map(Weak::upgrade);
        let Some((report, task)) = report.as_ref().zip(oldest) else { return Ok(()) };
        report.call1((&task.name, task.done.load(Relaxed), task.total)).map(drop)
    }
}

impl Progress for Monitor {
    fn begin(&self, name: &str, total: u64) -> Box<dyn Task> {
        let name = wayweave::text::printable(name).into_owned();
        let count = Arc::new(Count { name, done: AtomicU64::new(0), total });
        self.tasks().push(Arc::downgrade(&count));
        Box::new(Counted(count))
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

impl Task for Counted {
    fn advance(&self, units: u64) {
        self.0.done.fetch_add(units, Relaxed);
    }
}

/// The result of `work`. An exception, such as that of Ctrl-C, returns at once, and the work ends
/// by itself at its next step.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    report: &Report,
    work: impl FnOnce(&dyn Progress) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let monitor = Arc::new(Monitor::default());
    let (shared, (sender, mut receiver)) = (Arc::clone(&monitor), mpsc::channel());
    thread::Builder::new().spawn(move || sender.send(work(&*shared)).ok())?;
    loop {
        // A receiver may move between threads but not be shared, hence the exclusive borrow.
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(TICK)) {
            Ok(result) => return result.map_err(|error| exception(py, &error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "wayweave failed; please report this as a bug",
                ));
            }
            Err(RecvTimeoutError::Timeout) => {
                let heard = py.check_signals().and_then(|()| monitor.report(report));
                heard.inspect_err(|_| monitor.cancelled.store(true, Relaxed))?;
            }
        }
    }
}

/// The package's exception for `error`, with the command line's message.
pub(crate) fn exception(py: Python, error: &Error) -> PyErr {
    let details = (format!("{:?}", error.kind()), error.to_string(), error.parameter());
    let made = py.import("wayweave._errors").and_then(|it| it.call_method1("from_native", details));
    made.map_or_else(|failure| failure, PyErr::from_value)
}
