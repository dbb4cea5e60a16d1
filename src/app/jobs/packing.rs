//! Packs large work for storage, away from the page's thread.

use serde::{Deserialize, Serialize};

use crate::User;
use crate::app::document::{Document, KeptAnswers, stored};
use crate::app::session::Content;

#[derive(Debug, Serialize, Deserialize)]
pub enum Parcel {
    /// The first users of the document that comes last.
    Users(Vec<User>),
    Document(Box<Document>),
    Answers(KeptAnswers),
}

impl Parcel {
    /// The parcels, in order, of which the last gives `content` packed.
    pub fn all_of(content: Content) -> Box<dyn Iterator<Item = Self>> {
        match content {
            Content::Document(document) => {
                let (batches, rest) = document.batches();
                Box::new(
                    batches
                        .map(Self::Users)
                        .chain([Self::Document(Box::new(rest))]),
                )
            }
            Content::Answers(answers) => Box::new([Self::Answers((*answers).clone())].into_iter()),
            Content::Packed(_) => unreachable!("what is packed is never sent to be"),
        }
    }

    /// `None` asks for the next parcel. `gathered` lasts from one to the next.
    pub fn pack(self, gathered: &mut Vec<User>) -> Option<String> {
        match self {
            Self::Users(users) => {
                gathered.extend(users);
                None
            }
            Self::Document(mut document) => {
                document.put_batches_back(gathered);
                Some(stored::pack(&document))
            }
            Self::Answers(answers) => Some(answers.pack()),
        }
    }
}
