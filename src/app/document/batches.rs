//! A large document crosses between the page and a worker in batches, so that the page never stalls on one message.

use std::sync::Arc;

use super::Document;
use crate::{Scenario, User};

/// Encoding more users than this in one message would stall the page.
pub const USERS_PER_BATCH: usize = 100_000;

/// How many of the users go ahead in batches. They do not if they are few, or if lists of reach need them.
fn batched(scenario: &Scenario) -> usize {
    let users = scenario.users.len();
    if users > USERS_PER_BATCH && scenario.reach.is_none() {
        users
    } else {
        0
    }
}

impl Document {
    /// The users that are sent first, each batch copied only when it is asked for, and the rest of the document.
    pub fn batches(self: Arc<Self>) -> (impl Iterator<Item = Vec<User>>, Self) {
        let count = batched(&self.scenario);
        let rest = Self {
            scenario: self
                .scenario
                .with_users(self.scenario.users[count..].to_vec()),
            origin: self.origin.clone(),
        };
        let batch =
            move |first| self.scenario.users[first..count.min(first + USERS_PER_BATCH)].to_vec();
        ((0..count).step_by(USERS_PER_BATCH).map(batch), rest)
    }

    /// Puts back the users that have `arrived` from [`Self::batches`].
    pub fn put_batches_back(&mut self, arrived: &mut Vec<User>) {
        if self.scenario.users.is_empty() {
            self.scenario.users = std::mem::take(arrived);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Server;
    use crate::app::document::Credit;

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
            let (sent, rest) = Arc::new(whole.clone()).batches();
            let sent: Vec<_> = sent.collect();
            assert_eq!(sent.len(), batches);
            let message = postcard::to_allocvec(&rest).unwrap();
            let mut received: Document = postcard::from_bytes(&message).unwrap();
            received.put_batches_back(&mut sent.concat());
            assert!(received == whole);
        }
    }
}
