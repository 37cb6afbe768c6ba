//! The programs that a model has compiled so far.

use std::any::Any;
use std::sync::OnceLock;

use super::program::Program;

/// A list that only grows, so threads read it without locks and borrow from it freely.
#[derive(Default)]
pub(crate) struct Cache(OnceLock<Box<Entry>>);

struct Entry {
    key: Box<dyn Any + Send + Sync>,
    program: Program,
    rest: Cache,
}

impl Cache {
    pub(super) fn get<K: Any + Copy + PartialEq + Send + Sync>(
        &self,
        key: K,
        compile: impl Fn() -> Program,
    ) -> &Program {
        let mut list = self;
        loop {
            let entry = list.0.get_or_init(|| {
                Box::new(Entry { key: Box::new(key), program: compile(), rest: Self::default() })
            });
            if entry.key.downcast_ref() == Some(&key) {
                return &entry.program;
            }
            list = &entry.rest;
        }
    }
}
