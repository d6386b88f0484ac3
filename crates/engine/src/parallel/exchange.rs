//! Parcels of clauses on their way between threads.
//!
//! Each thread has a queue that all the others append to, so neither sending nor receiving waits. A
//! parcel is sent only after the proof steps that derive its clauses have reached the common proof.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use crate::core::database::{Database, Parcel};
use crate::core::search::Search;

/// One thread's end of the exchange.
pub(super) struct Exchange {
    incoming: Receiver<Arc<Parcel>>,
    others: Vec<Sender<Arc<Parcel>>>,
}

impl Exchange {
    /// An end for each of this many threads.
    pub fn connect(count: usize) -> Vec<Self> {
        let (senders, receivers): (Vec<_>, Vec<_>) = (0..count).map(|_| mpsc::channel()).unzip();
        let others = |own: usize| [&senders[..own], &senders[own + 1..]].concat();
        receivers
            .into_iter()
            .enumerate()
            .map(|(own, incoming)| Self { incoming, others: others(own) })
            .collect()
    }

    /// Sends what this thread has found since the last time, and takes in what the others have sent.
    pub fn trade(&self, database: &mut Database, search: &mut Search) {
        if let Some(parcel) = database.pack() {
            let parcel = Arc::new(parcel);
            // A thread that has ended, or never started, misses nothing.
            self.others.iter().for_each(|other| _ = other.send(Arc::clone(&parcel)));
        }
        for parcel in self.incoming.try_iter() {
            search.adopt(database, &parcel);
        }
    }
}
