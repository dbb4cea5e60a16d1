//! What the page keeps in the browser.

use leptos::prelude::window;
use web_sys::Storage;

use super::large_values;
use super::page::is_embedded;

/// Of the keys of the first copy of the site to run on a host, and of every copy's in earlier releases.
const FIRST_PREFIX: &str = "eua-explorer/";
/// Holds when that copy first ran, a space, and its folder.
const FIRST_COPY: &str = "eua-explorer/first-copy";

thread_local! {
    static PREFIX: String = prefix();
}

fn local_storage() -> Option<Storage> {
    Stored::is_in_use().then(|| window().local_storage().ok()?)?
}

/// All the pages of a host share one storage, so each further copy of the site has its folder in its keys.
fn prefix() -> String {
    let path = window().location().pathname().unwrap_or_default();
    let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
    match first_copy() {
        Some((_, first)) if first != folder => return format!("eua-explorer at {folder} /"),
        Some(_) => (),
        None => drop(local_storage().map(|storage| {
            storage.set_item(FIRST_COPY, &format!("{} {folder}", js_sys::Date::now()))
        })),
    }
    FIRST_PREFIX.into()
}

fn first_copy() -> Option<(f64, String)> {
    let claim = local_storage()?.get_item(FIRST_COPY).ok()??;
    let (time, folder) = claim.split_once(' ')?;
    Some((time.parse().ok()?, folder.into()))
}

fn keys(storage: &Storage) -> impl Iterator<Item = String> {
    (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?)
}

/// A value under one key, either for every tab or for this one alone.
#[derive(Clone)]
pub struct Stored {
    key: String,
    is_for_this_tab: bool,
}

impl Stored {
    pub fn shared(name: &str) -> Self {
        Self {
            key: PREFIX.with(|prefix| format!("{prefix}{name}")),
            is_for_this_tab: false,
        }
    }

    pub fn of_this_tab(name: &str) -> Self {
        Self {
            is_for_this_tab: true,
            ..Self::shared(name)
        }
    }

    /// A shared value of the host's first copy of the site.
    pub fn of_first_copy(name: &str) -> Self {
        Self {
            key: format!("{FIRST_PREFIX}{name}"),
            is_for_this_tab: false,
        }
    }

    /// If this is a further copy of the site, the time until which it shared its keys with the first.
    pub fn shared_keys_until() -> Option<f64> {
        PREFIX
            .with(|prefix| prefix != FIRST_PREFIX)
            .then(|| Some(first_copy()?.0))?
    }

    /// The names of all the values that `place` gives the keys of.
    pub fn names(place: fn(&str) -> Self) -> Vec<String> {
        let prefix = place("").key;
        let all = local_storage().map_or(Vec::new(), |storage| keys(&storage).collect());
        all.iter()
            .filter_map(|key| Some(key.strip_prefix(&prefix)?.into()))
            .collect()
    }

    /// Deletes the large values that no copy of the site refers to any more.
    pub async fn sweep() {
        let references = || {
            let storages = [Self::shared(""), Self::of_this_tab("")]
                .into_iter()
                .filter_map(|place| place.storage());
            let values_in = |storage: Storage| {
                keys(&storage)
                    .filter_map(|key| storage.get_item(&key).ok()?)
                    .collect::<Vec<_>>()
            };
            storages
                .flat_map(values_in)
                .filter(|value| large_values::is_reference(value))
                .collect()
        };
        large_values::sweep(references).await;
    }

    /// Whether this page uses storage at all. One that is framed in a course page neither reads nor writes it.
    pub fn is_in_use() -> bool {
        !is_embedded()
    }

    /// `None` where the browser blocks it.
    fn storage(&self) -> Option<Storage> {
        if !Self::is_in_use() {
            return None;
        }
        let storage = if self.is_for_this_tab {
            window().session_storage()
        } else {
            window().local_storage()
        };
        storage.ok()?
    }

    pub fn read(&self) -> Option<String> {
        self.storage()?.get_item(&self.key).ok()?
    }

    /// As [`Self::read`], with a large value in place of its reference, once that is loaded.
    pub fn read_whole(&self) -> Option<String> {
        large_values::at_hand(self.read()?)
    }

    /// Fetches a large value. False if it is lost.
    pub async fn load(&self) -> bool {
        match self
            .read()
            .filter(|stored| large_values::is_reference(stored))
        {
            Some(reference) => large_values::load(reference).await,
            None => true,
        }
    }

    /// Moves a large value out to the database.
    pub async fn stow(&self) {
        if let Some(value) = self.read().filter(|value| large_values::is_large(value)) {
            let reference = large_values::stow(value.clone()).await;
            if self.read() == Some(value) {
                self.write(&reference);
            }
        }
    }

    /// Says whether the browser took it.
    pub fn write(&self, value: &str) -> bool {
        self.storage()
            .is_some_and(|storage| storage.set_item(&self.key, value).is_ok())
    }

    pub fn remove(&self) {
        if let Some(storage) = self.storage() {
            let _ = storage.remove_item(&self.key);
        }
    }

    /// Says whether the value, if there is one, is now under the other key. If not, it is where it was.
    pub fn move_to(&self, other: &Self) -> bool {
        let Some(value) = self.read() else {
            return true;
        };
        // Removed first, so that a nearly full store has room for it.
        self.remove();
        let is_moved = other.write(&value);
        if !is_moved {
            self.write(&value);
        }
        is_moved
    }

    /// Tries `write`, and again after deleting each group of `spares` in turn. If that is no help, they are put back.
    pub fn make_room(
        spares: impl FnOnce() -> Vec<Vec<Self>>,
        mut write: impl FnMut() -> bool,
    ) -> bool {
        if write() {
            return true;
        }
        let mut deleted = Vec::new();
        for group in spares() {
            for stored in group {
                if let Some(value) = stored.read() {
                    stored.remove();
                    deleted.push((stored, value));
                }
            }
            if write() {
                return true;
            }
        }
        for (stored, value) in deleted.into_iter().rev() {
            stored.write(&value);
        }
        false
    }

    /// Moves an unreadable value to where it will not be overwritten: a newer release may have written it.
    pub fn set_aside(&self) {
        self.move_to(&Self {
            key: format!("{}-unreadable", self.key),
            is_for_this_tab: false,
        });
    }
}
