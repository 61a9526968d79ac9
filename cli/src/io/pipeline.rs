//! Runs work on several threads, and delivers the results in the order of the input, in bounded memory.

use std::sync::mpsc::sync_channel;
use std::thread;

use crate::failure::{Failure, Outcome};

/// How many items may wait before, and after, each worker.
const QUEUE: usize = 4;

/// Each worker has its own state. Items are dealt out in turn and collected in the same turn, which keeps their order.
pub fn run<State: Send, Item: Send, Done: Send>(
    mut states: Vec<State>,
    mut next: impl FnMut() -> Outcome<Option<Item>> + Send,
    work: impl Fn(&mut State, Item) -> Done + Sync,
    mut deliver: impl FnMut(Done),
) -> Outcome {
    if let [state] = &mut states[..] {
        while let Some(item) = next()? {
            deliver(work(state, item));
        }
        return Ok(());
    }
    thread::scope(|scope| {
        let (mut inboxes, mut outboxes, work) = (Vec::new(), Vec::new(), &work);
        for mut state in states {
            let ((inbox, items), (results, outbox)) = (sync_channel(QUEUE), sync_channel(QUEUE));
            let worker = move || items.iter().try_for_each(|item| results.send(work(&mut state, item)));
            if let Err(error) = thread::Builder::new().spawn_scoped(scope, worker) {
                return Err(Failure::usage(format!("cannot start a thread: {error}; lower --jobs")));
            }
            inboxes.push(inbox);
            outboxes.push(outbox);
        }
        let reader = scope.spawn(move || {
            for inbox in inboxes.iter().cycle() {
                if next()?.is_none_or(|item| inbox.send(item).is_err()) {
                    break;
                }
            }
            Ok(())
        });
        outboxes.iter().cycle().map_while(|outbox| outbox.recv().ok()).for_each(deliver);
        reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
