//! Work on every core, with its results in order.

use std::num::NonZero;
use std::sync::mpsc::sync_channel;
use std::sync::{Arc, Mutex};
use std::thread;

/// How far the quick items may get ahead of a slow one, which bounds the memory.
const MOST_WAITING: usize = 256;

/// Like `items.map(work)`. Each result comes as soon as it and all earlier ones are done.
///
/// The threads are not waited for, so that a reader who has had enough can leave at once.
pub(crate) fn map<T, R: Send + 'static>(
    items: impl Iterator<Item = T> + Send + 'static,
    work: impl Fn(T) -> R + Clone + Send + 'static,
) -> impl Iterator<Item = R> {
    let (queue, promises) = sync_channel(MOST_WAITING);
    // Whoever takes an item queues the promise of its result in the same step, which keeps the order.
    let promised = Arc::new(Mutex::new(items.fuse().map_while(move |item| {
        let (fulfil, promise) = sync_channel(1);
        queue.send(promise).ok().map(|()| (item, fulfil))
    })));
    for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
        let (promised, work) = (Arc::clone(&promised), work.clone());
        let take = move || promised.lock().ok()?.next();
        thread::spawn(move || {
            while let Some((item, fulfil)) = take() {
                fulfil.send(work(item)).ok();
            }
        });
    }
    promises.into_iter().map(|promise| promise.recv().expect("no work panics"))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn results_keep_their_order_when_early_items_are_slow() {
        let results = map(0..1000_u64, |item| {
            thread::sleep(Duration::from_millis(20_u64.saturating_sub(5 * item)));
            item
        });
        assert!(results.eq(0..1000));
    }

    #[test]
    fn an_endless_source_gives_its_first_results() {
        assert!(map(0_u64.., |item| 2 * item).take(3).eq([0, 2, 4]));
    }
}
