//! Reads a versioned value from browser storage.

use super::Notices;
use crate::Error;
use crate::app::browser::Stored;

/// What cannot be read is set aside, with a notice that starts with `what`.
pub fn read_kept<T>(
    stored: &Stored,
    unpack: fn(&str) -> Result<T, Error>,
    what: &str,
    notices: Notices,
) -> Option<T> {
    let restored = unpack(&stored.read_whole()?);
    if let Err(error) = &restored {
        stored.set_aside();
        notices.problem(format!(
            "{what} could not be opened ({error}). It has been set aside."
        ));
    }
    restored.ok()
}
