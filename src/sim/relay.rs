//! Plays clocks into a device in batches. In a long run a second thread plays one batch, while this one checks the
//! last and prepares the next.

use std::slice::ChunksExactMut;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use anyhow::{Context, Result};

use super::device::Device;
use super::pins::Pins;

/// The clocks played at once: enough to hide the hand-over between threads.
const BATCH: usize = 16384;

/// The most clocks to queue before a look at whether the batch is full.
pub const RUN: usize = 128;

/// What judges the clocks that were played.
pub trait Check {
    /// Checks the first rows, and returns their number. The next call starts with the rest.
    fn check(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<usize>;
}

/// Rows of inputs, and the outputs of those that were played.
#[derive(Default)]
pub struct Rows {
    pub inputs: Vec<u32>,
    pub outputs: Vec<u32>,
}

impl Rows {
    fn extend(&mut self, more: &Self) {
        self.inputs.extend(&more.inputs);
        self.outputs.extend(&more.outputs);
    }

    fn play(mut self, device: &Mutex<Device>) -> Result<Self> {
        lock(device).play_in_loop(&mut self.inputs, &mut self.outputs).map(|()| self)
    }
}

fn lock(device: &Mutex<Device>) -> MutexGuard<'_, Device> {
    device.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The second thread. Dropping this waits for it to end.
struct Worker {
    batches: Option<Sender<Rows>>,
    played: Receiver<Result<Rows>>,
    thread: Option<thread::JoinHandle<()>>,
}

impl Worker {
    fn new(device: Arc<Mutex<Device>>) -> Self {
        let ((batches, inbox), (outbox, played)) = (mpsc::channel::<Rows>(), mpsc::channel());
        let work = move || drop(inbox.iter().try_for_each(|rows| outbox.send(rows.play(&device))));
        Self { batches: Some(batches), played, thread: Some(thread::spawn(work)) }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.batches = None;
        drop(self.thread.take().map(thread::JoinHandle::join));
    }
}

pub struct Relay<C> {
    pub pins: Pins,
    pub checker: C,
    device: Arc<Mutex<Device>>,
    worker: Option<Worker>,
    /// The batches that the worker has.
    underway: usize,
    queued: Rows,
    /// A batch that is done with, kept for its memory.
    spare: Rows,
    /// Played, but within the checker's lookahead.
    unchecked: Rows,
    #[cfg(test)]
    pub history: Option<Rows>,
}

impl<C: Check> Relay<C> {
    pub fn new(device: Device, checker: C) -> Self {
        Self {
            pins: device.pins().clone(),
            checker,
            device: Arc::new(device.into()),
            worker: None,
            underway: 0,
            queued: Rows::default(),
            spare: Rows::default(),
            unchecked: Rows::default(),
            #[cfg(test)]
            history: None,
        }
    }

    /// The device. It has played every clock only after `flush`.
    pub fn device(&self) -> MutexGuard<'_, Device> {
        lock(&self.device)
    }

    /// Queues a clock.
    pub fn push(&mut self, row: &[u32]) {
        self.queued.inputs.extend_from_slice(row);
    }

    /// Queues so many clocks of `row`, and returns each one's inputs.
    pub fn repeat(&mut self, row: &[u32], clocks: usize) -> ChunksExactMut<'_, u32> {
        let inputs = &mut self.queued.inputs;
        let (start, words) = (inputs.len(), clocks * row.len());
        inputs.extend_from_slice(&row[..words.min(row.len())]);
        while inputs.len() < start + words {
            let done = inputs.len() - start;
            inputs.extend_from_within(start..start + done.min(words - done));
        }
        inputs[start..].chunks_exact_mut(row.len())
    }

    /// Plays the queue if it holds a batch.
    #[inline]
    pub fn play_if_full(&mut self) -> Result<()> {
        if self.queued.inputs.len() >= BATCH * self.pins.input_words { self.hand_over() } else { Ok(()) }
    }

    /// Plays the queue, and checks all but the checker's lookahead.
    pub fn flush(&mut self) -> Result<()> {
        self.collect(0)?;
        let rows = self.take_queue().play(&self.device)?;
        self.check(rows)
    }

    fn take_queue(&mut self) -> Rows {
        mem::replace(&mut self.queued, mem::take(&mut self.spare))
    }

    fn hand_over(&mut self) -> Result<()> {
        let rows = self.take_queue();
        let worker = self.worker.get_or_insert_with(|| Worker::new(self.device.clone()));
        worker.batches.as_ref().and_then(|it| it.send(rows).ok()).context("the simulation has stopped")?;
        self.underway += 1;
        // With one batch in play and one waiting, the worker never idles.
        self.collect(2)
    }

    /// Checks the worker's batches until it has only `left`.
    fn collect(&mut self, left: usize) -> Result<()> {
        while let Some(worker) = self.worker.as_ref().filter(|_| self.underway > left) {
            let rows = worker.played.recv().context("the simulation has stopped")?;
            self.underway -= 1;
            self.check(rows?)?;
        }
        Ok(())
    }

    fn check(&mut self, mut rows: Rows) -> Result<()> {
        #[cfg(test)]
        if let Some(history) = &mut self.history {
            history.extend(&rows);
        }
        if self.unchecked.inputs.is_empty() {
            mem::swap(&mut self.unchecked, &mut rows);
        } else {
            self.unchecked.extend(&rows);
        }
        let checked = self.checker.check(&self.unchecked.inputs, &self.unchecked.outputs)?;
        self.unchecked.inputs.drain(..checked * self.pins.input_words);
        self.unchecked.outputs.drain(..checked * self.pins.output_words);
        rows.inputs.clear();
        rows.outputs.clear();
        self.spare = rows;
        Ok(())
    }
}
