//! The open course's record, which is written to browser storage at each change.

use leptos::prelude::*;

use crate::app::browser::Stored;
use crate::app::course::{Progress, Record};
use crate::app::ui::state::{Notices, read_kept};

const KEY: &str = "progress";

#[derive(Clone, Copy)]
pub struct Records {
    notices: Notices,
    record: RwSignal<Record>,
    has_warned: StoredValue<bool>,
}

impl Records {
    pub fn new() -> Self {
        Self {
            notices: expect_context(),
            record: RwSignal::default(),
            has_warned: StoredValue::new(false),
        }
    }

    fn stored(self) -> Progress {
        let what = "Your progress in lessons, puzzles and exercises";
        read_kept(&Stored::shared(KEY), Progress::unpack, what, self.notices).unwrap_or_default()
    }

    pub fn open(self, course: &str) {
        self.record.set(self.stored().record_mut(course).clone());
    }

    pub fn record(self) -> ReadSignal<Record> {
        self.record.read_only()
    }

    /// Storage is read again, so that what another tab has done in other steps stays.
    pub fn change(self, change: impl Fn(&mut Record)) {
        self.record.update(&change);
        let mut progress = self.stored();
        change(progress.record_mut(&self.record.read_untracked().course));
        let is_lost = Stored::is_in_use() && !Stored::shared(KEY).write(&progress.pack());
        if is_lost && !self.has_warned.get_value() {
            self.notices.problem("Your work here will not survive a reload: the browser’s storage is full or blocked.");
        }
        self.has_warned.set_value(is_lost);
    }
}
