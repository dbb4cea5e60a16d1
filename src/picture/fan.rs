//! Moves marks that would hide each other a few pixels apart, so that each can be seen and picked.

use std::f64::consts::TAU;

use super::viewport::Xy;
use crate::model::{ServerIndex, UserIndex};

/// More marks than this hide each other wherever they are put.
pub const MOST_FANNED: usize = 1800;
/// No mark moves further than this many pixels.
pub const FARTHEST: f64 = 42.0;
/// The rings of places that are tried are this many pixels apart, and so are the places on a ring.
const STEP: f64 = 3.0;
const STEP_ALONG: f64 = 7.0;
/// Only marks in neighbouring cells of this many pixels are compared.
const CELL: f64 = 48.0;
/// A dot moves if it has less than the first share of its room, and goes where it has the second.
const HIDDEN: f64 = 0.3;
const CLEAR: f64 = 1.0;
/// After so many searches in vain, the map is too full for more to be worth their time.
const MOST_FAILURES: usize = 30;

#[derive(Clone, Copy)]
pub struct Footprint {
    pub at: Xy,
    /// Half of its width and height.
    pub half: Xy,
    /// A hired server, which hides whatever is under it and must be read whole.
    pub is_hired: bool,
}

impl Footprint {
    fn crowds(self, earlier: Self, share: f64) -> bool {
        let across = (self.at.0 - earlier.at.0).abs();
        let down = (self.at.1 - earlier.at.1).abs();
        if earlier.is_hired {
            let share = if self.is_hired { 1.0 } else { share };
            across < earlier.half.0 + share * self.half.0 + 1.5
                && down < earlier.half.1 + share * self.half.1 + 1.5
        } else {
            across * across + down * down < (share * (self.half.0 + earlier.half.0)).powi(2)
        }
    }
}

/// How far each mark is from its true place. Those that have not moved are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fan {
    servers: Vec<(usize, Xy)>,
    users: Vec<(usize, Xy)>,
}

impl Fan {
    /// Hired servers have the first claim to their places, then the other servers, then the users.
    /// Both lists are in the order of their indices.
    pub fn of(screen: Xy, servers: &[(usize, Footprint)], users: &[(usize, Footprint)]) -> Self {
        if servers.len() + users.len() > MOST_FANNED {
            return Self::default();
        }
        let mut grid = Grid::new(screen);
        let mut offsets = vec![None; servers.len()];
        for is_hired in [true, false] {
            for (offset, &(server, mark)) in offsets.iter_mut().zip(servers) {
                if mark.is_hired == is_hired {
                    *offset = grid.place(mark).map(|by| (server, by));
                }
            }
        }
        let place_user = |&(user, mark): &(usize, Footprint)| Some((user, grid.place(mark)?));
        Self {
            servers: offsets.into_iter().flatten().collect(),
            users: users.iter().filter_map(place_user).collect(),
        }
    }

    /// Where a server whose true place is `at` is drawn.
    pub fn server(&self, server: ServerIndex, at: Xy) -> Xy {
        moved(&self.servers, server.get(), at)
    }

    #[inline(always)]
    pub fn user(&self, user: UserIndex, at: Xy) -> Xy {
        moved(&self.users, user.get(), at)
    }

    pub fn release_server(&mut self, server: ServerIndex) {
        self.servers.retain(|offset| offset.0 != server.get());
    }

    pub fn release_user(&mut self, user: UserIndex) {
        self.users.retain(|offset| offset.0 != user.get());
    }
}

#[inline(always)]
fn moved(offsets: &[(usize, Xy)], index: usize, (x, y): Xy) -> Xy {
    if offsets.is_empty() {
        return (x, y);
    }
    match offsets.binary_search_by_key(&index, |offset| offset.0) {
        Ok(found) => (x + offsets[found].1.0, y + offsets[found].1.1),
        Err(_) => (x, y),
    }
}

/// The marks that have their places, by cell.
struct Grid {
    columns: usize,
    rows: usize,
    cells: Vec<Vec<Footprint>>,
    failures: usize,
}

impl Grid {
    fn new((width, height): Xy) -> Self {
        let [columns, rows] = [width, height].map(|pixels| (pixels / CELL) as usize + 3);
        Self {
            columns,
            rows,
            cells: vec![Vec::new(); columns * rows],
            failures: 0,
        }
    }

    /// It is never in the outermost columns or rows, so it has neighbours on every side.
    fn cell(&self, (x, y): Xy) -> usize {
        let along = |pixels: f64, cells: usize| ((pixels / CELL) as usize + 1).min(cells - 2);
        along(y, self.rows) * self.columns + along(x, self.columns)
    }

    fn in_the_way(&self, mark: Footprint, share: f64) -> Option<Footprint> {
        let cell = self.cell(mark.at);
        let middles = [cell, cell - self.columns, cell + self.columns];
        middles.into_iter().find_map(|middle| {
            let mut near = self.cells[middle - 1..=middle + 1].iter().flatten();
            near.find(|&&other| mark.crowds(other, share)).copied()
        })
    }

    /// Says how far the mark had to move, if at all.
    fn place(&mut self, mark: Footprint) -> Option<Xy> {
        if self.failures >= MOST_FAILURES {
            return None;
        }
        let mut at = mark.at;
        if let Some(other) = self.in_the_way(mark, HIDDEN) {
            let away = (at.1 - other.at.1).atan2(at.0 - other.at.0);
            match self.nearest_clear(mark, away) {
                Some(clear) => at = clear,
                None => self.failures += 1,
            }
        }
        let cell = self.cell(at);
        self.cells[cell].push(Footprint { at, ..mark });
        (at != mark.at).then_some((at.0 - mark.at.0, at.1 - mark.at.1))
    }

    /// Each ring is tried from the angle `away`.
    fn nearest_clear(&self, mark: Footprint, away: f64) -> Option<Xy> {
        for ring in 1..=(FARTHEST / STEP) as u32 {
            let radius = STEP * f64::from(ring);
            let places = (TAU * radius / STEP_ALONG).ceil();
            for place in 0..places as u32 {
                let (sine, cosine) = (away + TAU * f64::from(place) / places).sin_cos();
                let at = (mark.at.0 + radius * cosine, mark.at.1 + radius * sine);
                if self.in_the_way(Footprint { at, ..mark }, CLEAR).is_none() {
                    return Some(at);
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPOT: Xy = (200.0, 150.0);

    fn mark(at: Xy, size: f64, is_hired: bool) -> Footprint {
        Footprint {
            at,
            half: (size, size),
            is_hired,
        }
    }

    #[test]
    fn a_pile_is_spread_until_nothing_is_hidden_and_the_rest_stay_put() {
        let servers = [
            mark(SPOT, 3.0, false),
            mark(SPOT, 13.0, true),
            mark(SPOT, 13.0, true),
        ];
        let mut users = vec![mark(SPOT, 4.5, false); 12];
        users.push(mark((20.0, 20.0), 4.5, false));
        let numbered = |marks: &[Footprint]| marks.iter().copied().enumerate().collect::<Vec<_>>();
        let fan = Fan::of((400.0, 300.0), &numbered(&servers), &numbered(&users));

        assert_eq!(fan.server(ServerIndex::new(1), SPOT), SPOT);
        assert_eq!(fan.user(UserIndex::new(12), (20.0, 20.0)), (20.0, 20.0));
        let servers =
            ServerIndex::all(3).map(|server| (fan.server(server, SPOT), servers[server].half.0));
        let users = UserIndex::all(12).map(|user| (fan.user(user, SPOT), 4.5));
        let all: Vec<(Xy, f64)> = servers.chain(users).collect();
        for (place, &(one, size)) in all.iter().enumerate() {
            for &(other, its_size) in &all[..place] {
                assert!((one.0 - other.0).hypot(one.1 - other.1) >= size + its_size);
            }
        }
    }
}
