//! Long work: on every core, and with a progress bar.

use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub(crate) fn progress(length: usize, template: &str) -> Result<ProgressBar> {
    let bar = ProgressBar::new(length as u64).with_style(ProgressStyle::with_template(template)?);
    bar.tick();
    Ok(bar.with_finish(ProgressFinish::AndClear))
}

pub(crate) fn on_all_cores<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let queue = Mutex::new(items.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    thread::scope(|scope| {
        for _ in 0..cores {
            scope.spawn(|| std::iter::from_fn(next).for_each(&work));
        }
    });
}
