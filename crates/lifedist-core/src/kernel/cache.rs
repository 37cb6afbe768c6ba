//! The programs that a model has compiled so far.

use std::any::Any;
use std::sync::OnceLock;

/// A list that only grows, so threads read it without locks and borrow from it freely.
#[derive(Default)]
pub(crate) struct Cache(OnceLock<Box<Entry>>);

struct Entry {
    key_and_value: Box<dyn Any + Send + Sync>,
    rest: Cache,
}

impl Cache {
    pub(super) fn get<K: Any + Copy + PartialEq + Send + Sync, V: Any + Send + Sync>(
        &self,
        key: K,
        compile: impl Fn() -> V,
    ) -> &V {
        let mut list = self;
        loop {
            let entry = list.0.get_or_init(|| {
                Box::new(Entry { key_and_value: Box::new((key, compile())), rest: Self::default() })
            });
            match entry.key_and_value.downcast_ref::<(K, V)>() {
                Some((found, value)) if *found == key => return value,
                _ => list = &entry.rest,
            }
        }
    }
}
