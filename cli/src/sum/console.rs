//! Results, messages and the progress bar, kept in order and out of each other's way.

use super::progress::Progress;
use crate::failure::Failure;
use crate::platform;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

/// Linux writes this much to a pipe in one go, so the lines of parallel runs do not mix.
const ATOMIC_WRITE: usize = 4096;

pub(super) struct Console {
    /// Whole lines that are yet to be written.
    pending: Vec<u8>,
    out_is_terminal: bool,
    /// Opened for the first write: a run that prints nothing needs no standard output.
    out: Option<File>,
    pub(super) progress: Arc<Progress>,
}

impl Console {
    pub(super) fn new(progress_wanted: bool) -> Self {
        Self {
            pending: Vec::new(),
            out_is_terminal: io::stdout().is_terminal(),
            out: None,
            progress: Arc::new(Progress::new(progress_wanted && io::stderr().is_terminal())),
        }
    }

    /// Writes a whole line to standard output, by the next flush.
    pub(super) fn print(&mut self, line: &[u8]) -> Result<(), Failure> {
        if self.pending.len() + line.len() > ATOMIC_WRITE {
            self.flush()?;
        }
        self.pending.extend(line);
        Ok(())
    }

    /// Writes a message to standard error, after the results that came before it.
    pub(super) fn warn(&mut self, message: impl Display) -> Result<(), Failure> {
        self.flush()?;
        let line = format!("unihash: {message}\n");
        // The exit status still tells of the fault if this write fails.
        let _ = (self.progress).hidden_for(|| io::stderr().write_all(line.as_bytes()));
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        if !self.pending.is_empty() {
            self.write_pending().map_err(Failure::output)?;
            self.pending.clear();
        }
        Ok(())
    }

    fn write_pending(&mut self) -> io::Result<()> {
        if self.out_is_terminal {
            // Only this handle turns UTF-8 into what a console of Windows needs.
            let mut out = io::stdout();
            let write = || out.write_all(&self.pending).and_then(|()| out.flush());
            return self.progress.hidden_for(write);
        }
        let out = self.out.take().map_or_else(platform::stdout, Ok)?;
        self.out.insert(out).write_all(&self.pending)
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.progress.disable();
    }
}
