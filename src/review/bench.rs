//! The pages that a reviewer has in hand, kept as they were traced so that a correction shows at once.

use crate::corrections::Corrections;
use crate::pipeline::{self, Marked};
use crate::timing::Stopwatch;
use crate::{Conversion, Document, Error, Options, Page};
use std::path::PathBuf;
use std::time::SystemTime;

/// The sheet in hand, and the one before it. A large scan takes some hundred megabytes.
const MOST_PAGES: usize = 2;

/// A page of a file as it now stands, and how it is to be converted.
#[derive(Clone, PartialEq)]
pub struct Job {
    input: PathBuf,
    page: usize,
    options: Options,
    modified: Option<SystemTime>,
}

impl Job {
    pub fn new(input: PathBuf, page: usize, options: Options) -> Self {
        Self { modified: input.metadata().and_then(|own| own.modified()).ok(), input, page, options }
    }
}

/// The latest comes last.
#[derive(Default)]
pub struct Bench(Vec<(Job, Page, Option<Marked>)>);

impl Bench {
    fn take_up(&mut self, job: &Job) -> Result<&mut (Job, Page, Option<Marked>), Error> {
        let own = match self.0.iter().position(|own| own.0 == *job) {
            Some(i) => self.0.remove(i),
            None => (job.clone(), Document::open(&job.input)?.page(job.page)?, None),
        };
        self.0.drain(..(self.0.len() + 1).saturating_sub(MOST_PAGES));
        let last = self.0.len();
        self.0.push(own);
        Ok(&mut self.0[last])
    }

    /// Traces a page ahead of its first correction, which will say what is wrong with it if anything is.
    pub fn prepare(&mut self, job: &Job) {
        if let Ok((_, page, marked @ None)) = self.take_up(job) {
            *marked = pipeline::marked(page, &job.options);
        }
    }

    pub fn convert(&mut self, job: &Job, corrections: Corrections, watch: &mut Stopwatch) -> Result<Conversion, Error> {
        let (_, page, marked) = self.take_up(job)?;
        Ok(pipeline::corrected(page, &job.options, corrections, marked, watch))
    }
}
