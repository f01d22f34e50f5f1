//! Progress bars on standard error, which show only on a terminal.

use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use wayweave::text::printable;
use wayweave::{Progress, Task};

#[derive(Default)]
pub(crate) struct Bars(MultiProgress);

struct Bar(ProgressBar);

impl Progress for Bars {
    fn begin(&self, name: &str, total: u64) -> Box<dyn Task> {
        let template = match total {
            0 => "{spinner:.cyan} {msg}",
            _ => "{spinner:.cyan} {msg:40!} {bar:24.cyan/dim} {percent:>3}%",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are fixed");
        let bar = self.0.add(ProgressBar::new(total)).with_style(style.progress_chars("━╸─"));
        let bar =
            bar.with_message(printable(name).into_owned()).with_finish(ProgressFinish::AndClear);
        if !self.0.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Box::new(Bar(bar))
    }
}

impl Task for Bar {
    fn advance(&self, units: u64) {
        self.0.inc(units);
    }
}
