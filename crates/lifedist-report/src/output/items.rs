//! Sequences that are made as they are written, so that a long one is never held.

use std::fmt;
use std::sync::Arc;

/// One pass over a sequence.
pub type Pass<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// A sequence that can be gone through any number of times. Its clones share what it is made from.
pub struct Items<T>(Arc<dyn Source<T>>);

trait Source<T>: Send + Sync {
    fn pass(&self) -> Pass<'_, T>;
}

impl<T, D: Send + Sync, F: Fn(&D) -> Pass<'_, T> + Send + Sync> Source<T> for (D, F) {
    fn pass(&self) -> Pass<'_, T> {
        self.1(&self.0)
    }
}

impl<T: 'static> Items<T> {
    /// The items that each call of `pass` makes from `data`.
    pub fn of<D: Send + Sync + 'static>(
        data: D,
        pass: impl Fn(&D) -> Pass<'_, T> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new((data, pass)))
    }

    /// What `make` gives for each of `data`.
    pub fn of_each<D: Send + Sync + 'static>(
        data: Arc<Vec<D>>,
        make: impl Fn(&D) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::of((data, make), |(data, make)| Box::new(data.iter().map(make)))
    }

    pub fn iter(&self) -> Pass<'_, T> {
        self.0.pass()
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn map<U: 'static>(&self, change: impl Fn(T) -> U + Send + Sync + 'static) -> Items<U> {
        Items::of((self.clone(), change), |(items, change)| Box::new(items.iter().map(change)))
    }
}

impl<T: Clone + Send + Sync + 'static> FromIterator<T> for Items<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::of_each(Arc::new(Vec::from_iter(items)), T::clone)
    }
}

impl<T: 'static> Default for Items<T> {
    fn default() -> Self {
        Self::of((), |()| Box::new(std::iter::empty()))
    }
}

impl<T> Clone for Items<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Items<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Items")
    }
}
