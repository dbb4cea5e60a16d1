//! A large document crosses between the page and a worker in batches, so that the page never stalls on one message.

use super::Document;
use crate::User;

/// Encoding more users than this in one message would stall the page.
pub const USERS_PER_BATCH: usize = 100_000;

impl Document {
    /// Takes the users out, to be sent first. They stay if they are few, or if lists of reach need them.
    pub fn take_batches(&mut self) -> impl Iterator<Item = Vec<User>> + use<> {
        let scenario = &mut self.scenario;
        let mut users = Vec::new().into_iter();
        if scenario.users.len() > USERS_PER_BATCH && scenario.reach.is_none() {
            users = std::mem::take(&mut scenario.users).into_iter();
        }
        std::iter::from_fn(move || {
            (users.len() > 0).then(|| users.by_ref().take(USERS_PER_BATCH).collect())
        })
    }

    /// Puts back the users that have `arrived` from [`Self::take_batches`].
    pub fn put_batches_back(&mut self, arrived: &mut Vec<User>) {
        if self.scenario.users.is_empty() {
            self.scenario.users = std::mem::take(arrived);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::document::Credit;
    use crate::{Scenario, Server};

    #[test]
    fn a_large_document_crosses_whole_with_or_without_reach() {
        let count = 2 * USERS_PER_BATCH + 1;
        let ids = || (0..count).map(|index| format!("u{index}"));
        let placed = Scenario::new(
            &["cpu"],
            Vec::new(),
            ids().map(|id| User::new(id, 0.0, 0.0, &[1.0])).collect(),
        );
        let listed = Scenario::with_reach(
            &["cpu"],
            vec![Server::unplaced("s", &[1.0])],
            ids().map(|id| User::unplaced(id, &[1.0])).collect(),
            &vec![vec![0]; count],
        );
        for (scenario, batches) in [(placed, 3), (listed, 0)] {
            let whole = Document::standalone(scenario.unwrap(), Credit::Own);
            let mut rest = whole.clone();
            let sent: Vec<_> = rest.take_batches().collect();
            assert_eq!(sent.len(), batches);
            let message = postcard::to_allocvec(&rest).unwrap();
            let mut received: Document = postcard::from_bytes(&message).unwrap();
            received.put_batches_back(&mut sent.concat());
            assert!(received == whole);
        }
    }
}
