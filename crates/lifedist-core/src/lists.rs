//! Sorting and mapping lists through code that is compiled once.
//!
//! The standard sort and rayon's iterators are compiled anew for each closure, which came to an eighth
//! of the build. They remain the choice where a list has an item for each row of the data.

use std::cmp::Ordering;
use std::sync::Mutex;

use rayon::prelude::*;

/// Sorts numbers, however many, in the order of [`f64::total_cmp`].
pub fn sort_numbers(numbers: &mut [f64]) {
    numbers.sort_unstable_by(f64::total_cmp);
}

/// As the stable [`slice::sort_by`], for a short list.
pub fn sort_by<T>(items: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_places(items.len(), &|a, b| compare(&items[a], &items[b]));
    let mut unsorted = Vec::from_iter(items.drain(..).map(Some));
    items.extend(order.into_iter().filter_map(|place| unsorted[place].take()));
}

/// As the stable [`slice::sort_by_key`], for a short list.
pub fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// The result of `job` for each item, in order, computed on all threads. Each item is a task of its own.
pub fn in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    for_each_place(slots.len(), &|place| {
        let result = slots[place].lock().ok().and_then(|mut slot| slot.0.take()).map(&job);
        if let Ok(mut slot) = slots[place].lock() {
            slot.1 = result;
        }
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

fn for_each_place(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(job);
}

#[cfg(test)]
mod tests {
    #[test]
    fn equal_items_keep_their_order() {
        let mut words = vec!["ccc", "b", "aa", "a", "dd", ""];
        super::sort_by_key(&mut words, |word| word.len());
        assert_eq!(words, ["", "b", "a", "aa", "dd", "ccc"]);
    }
}
