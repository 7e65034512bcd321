//! Where the file is written: beside the typesetting, or in turn with it if the host has one thread.

use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::document::Document;
use super::drawing::Drawing;
use crate::diagnostic::Result;
use crate::parallel::Threads;

const WAITING_PAGES: usize = 8;

pub enum Worker<'scope, 'a> {
    Beside(SyncSender<Drawing>, ScopedJoinHandle<'scope, Result<Document<'a>>>),
    InTurn(Box<Document<'a>>),
}

impl<'scope, 'a: 'scope> Worker<'scope, 'a> {
    pub fn start(
        scope: &'scope Scope<'scope, '_>,
        new_document: impl Fn() -> Document<'a> + Send + Copy + 'scope,
        threads: Threads,
    ) -> Self {
        let (pages, received) = mpsc::sync_channel(WAITING_PAGES);
        let write = move || {
            let mut document = new_document();
            received.into_iter().try_for_each(|drawing| document.add(drawing))?;
            Ok(document)
        };
        if threads.most() > 1
            && let Ok(thread) = thread::Builder::new().spawn_scoped(scope, write)
        {
            return Self::Beside(pages, thread);
        }
        Self::InTurn(Box::new(new_document()))
    }

    /// A failure on the other thread shows in [`Self::finish`].
    pub fn add(&mut self, drawing: Drawing) -> Result<()> {
        match self {
            Self::Beside(pages, _) => drop(pages.send(drawing)),
            Self::InTurn(document) => document.add(drawing)?,
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Document<'a>> {
        match self {
            Self::Beside(pages, thread) => {
                drop(pages);
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Self::InTurn(document) => Ok(*document),
        }
    }
}
