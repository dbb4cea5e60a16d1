//! Collecting into a B-tree without adding to the page's download.

/// As `collect`, which for a B-tree brings a whole copy of the standard sort for each type of item.
pub fn by_insertion<C: Default + Extend<T>, T>(items: impl Iterator<Item = T>) -> C {
    let mut collection = C::default();
    collection.extend(items);
    collection
}
