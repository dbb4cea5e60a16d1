//! How much the map says about each thing, by the room that each has on the screen.

use crate::picture::viewport::Xy;

/// The square pixels that each server of a kind needs for a card, a tag or a name.
const ROOM_FOR_A_CARD: f64 = 60_000.0;
const ROOM_FOR_A_TAG: f64 = 14_000.0;
const ROOM_FOR_A_NAME: f64 = 10_000.0;
/// Idle servers matter less, so they need more room to be told of at all.
const ROOM_FOR_AN_IDLE_TAG: f64 = 28_000.0;
/// The square pixels that each user needs if cards or tags are not to hide many, and for a name of its own.
const USER_ROOM_FOR_CARDS: f64 = 9_000.0;
const USER_ROOM_FOR_TAGS: f64 = 2_600.0;
const USER_ROOM_FOR_NAMES: f64 = 11_000.0;
/// However large the screen, more users than this are a crowd that tags would hide.
const MOST_USERS_UNDER_TAGS: usize = 200;
/// More labels than this are not read, however large the screen, and text is slow to draw.
pub const MOST_LABELLED: usize = 45;

/// What is written beside a server.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Nothing,
    Name,
    /// The name, and how many users fit.
    Tag,
    /// The tag, and the load of each resource.
    Card,
}

/// How many things are in view.
#[derive(Clone, Copy)]
pub struct InView {
    pub hired: usize,
    pub idle: usize,
    pub users: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detail {
    pub hired: Label,
    pub idle: Label,
    /// Whether idle servers are empty boxes, and not small squares.
    pub has_idle_boxes: bool,
    pub names_users: bool,
}

impl Detail {
    /// `scale` is how much larger than usual the type is.
    pub fn of(in_view: InView, (width, height): Xy, scale: f64) -> Self {
        let room = width * height / scale.powi(2);
        let has_room = |count: usize, each: f64| count as f64 * each <= room;
        let label_for = |count: usize, least_room: f64| {
            if count > MOST_LABELLED || !has_room(count, least_room) {
                Label::Nothing
            } else if has_room(count, ROOM_FOR_A_CARD)
                && has_room(in_view.users, USER_ROOM_FOR_CARDS)
            {
                Label::Card
            } else if has_room(count, ROOM_FOR_A_TAG)
                && has_room(in_view.users, USER_ROOM_FOR_TAGS)
                && in_view.users <= MOST_USERS_UNDER_TAGS
            {
                Label::Tag
            } else {
                Label::Name
            }
        };
        let idle = label_for(in_view.hired + in_view.idle, ROOM_FOR_AN_IDLE_TAG);
        Self {
            hired: label_for(in_view.hired, ROOM_FOR_A_NAME),
            idle,
            has_idle_boxes: idle >= Label::Tag,
            names_users: in_view.users <= MOST_LABELLED
                && has_room(in_view.users, USER_ROOM_FOR_NAMES),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROJECTOR: Xy = (960.0, 500.0);
    const PHONE: Xy = (390.0, 360.0);

    fn labels(hired: usize, idle: usize, users: usize, screen: Xy) -> (Label, Label) {
        let detail = Detail::of(InView { hired, idle, users }, screen, 1.0);
        (detail.hired, detail.idle)
    }

    #[test]
    fn the_fewer_things_are_in_view_the_more_is_said() {
        assert_eq!(labels(3, 1, 11, PROJECTOR), (Label::Card, Label::Card));
        assert_eq!(labels(3, 1, 11, PHONE), (Label::Tag, Label::Tag));
        assert_eq!(labels(20, 43, 128, PROJECTOR), (Label::Tag, Label::Nothing));
        assert_eq!(
            labels(32, 93, 512, PROJECTOR),
            (Label::Name, Label::Nothing)
        );
        assert_eq!(labels(20, 43, 128, PHONE), (Label::Nothing, Label::Nothing));
    }
}
