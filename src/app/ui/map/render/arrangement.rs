//! Where each mark is on the screen, and how large. Painting and picking both ask here.

use leptos::prelude::*;

use crate::app::scene::geometry::distance;
use crate::app::scene::hit::{Item, Projected};
use crate::app::ui::state::{
    Usage, use_camera, use_editor, use_playback, use_selection, use_shown, use_solver,
};
use crate::model::{ServerIndex, UserIndex};
use crate::picture::fan::{FARTHEST, Fan, Footprint, MOST_FANNED};
use crate::picture::glyphs::Glyph;
use crate::picture::label_places::Area;
use crate::picture::mark_sizes::{InView, MarkSizes, is_small};
use crate::picture::user_sizes::UserSizes;
use crate::picture::viewport::{Viewport, Xy};

/// The users in view are estimated from about this many, since that is done in every frame.
pub const USERS_SAMPLED: usize = 2000;
/// An item this many pixels outside the view may still have its mark in it.
const MARK_REACH: f64 = 24.0;

/// What is worked out once for a view.
#[derive(Clone, Default, PartialEq)]
pub struct Spacing {
    pub in_view: InView,
    pub sizes: MarkSizes,
    pub fan: Fan,
}

#[derive(Clone, Copy)]
pub struct Arrangement<'a> {
    pub view: Viewport,
    pub projected: &'a Projected,
    pub usage: &'a Usage,
    pub user_sizes: &'a UserSizes,
    pub spacing: &'a Spacing,
}

impl Arrangement<'_> {
    fn count_in_view(self) -> InView {
        let is_in_view = |point: Xy| self.view.shows(self.view.to_screen(point), 0.0);
        let stride = 1 + self.projected.users.len() / USERS_SAMPLED;
        let sample = self.projected.users.iter().step_by(stride);
        let mut in_view = InView {
            users: stride * sample.filter(|&&point| is_in_view(point)).count(),
            ..InView::default()
        };
        for (&point, &is_hired) in self
            .projected
            .servers
            .iter()
            .zip(self.usage.occupancy.hired_flags())
        {
            match is_hired {
                _ if !is_in_view(point) => (),
                false => in_view.idle += 1,
                true => in_view.hired += 1,
            }
        }
        in_view
    }

    /// For a spacing that has its sizes, and no fan yet.
    fn fanned_out(self) -> Fan {
        let InView { hired, idle, users } = self.spacing.in_view;
        if hired + idle + users > MOST_FANNED {
            return Fan::default();
        }
        let servers = self.visible_servers().into_iter();
        let servers = servers.map(|server| (server.get(), self.footprint(Item::Server(server))));
        let users = self
            .visible_users()
            .map(|(user, _)| (user.get(), self.footprint(Item::User(user))));
        Fan::of(
            self.view.size,
            &servers.collect::<Vec<_>>(),
            &users.collect::<Vec<_>>(),
        )
    }

    pub fn is_hired(&self, server: ServerIndex) -> bool {
        self.usage.occupancy.is_hired(server)
    }

    pub fn server_at(&self, server: ServerIndex) -> Xy {
        self.spacing
            .fan
            .server(server, self.view.to_screen(self.projected.servers[server]))
    }

    pub fn user_at(&self, user: UserIndex) -> Xy {
        self.spacing
            .fan
            .user(user, self.view.to_screen(self.projected.users[user]))
    }

    pub fn at(&self, item: Item) -> Xy {
        match item {
            Item::Server(server) => self.server_at(server),
            Item::User(user) => self.user_at(user),
        }
    }

    pub fn visible_servers(&self) -> Vec<ServerIndex> {
        let is_in_view =
            |&server: &ServerIndex| self.view.shows(self.server_at(server), MARK_REACH);
        ServerIndex::all(self.projected.servers.len())
            .filter(is_in_view)
            .collect()
    }

    /// Each with its place.
    pub fn visible_users(&self) -> impl Iterator<Item = (UserIndex, Xy)> + Clone {
        UserIndex::all(self.projected.users.len())
            .filter_map(|user| Some((user, self.visible_place(user)?)))
    }

    #[inline(always)]
    pub fn visible_place(&self, user: UserIndex) -> Option<Xy> {
        let at = self.view.to_screen(self.projected.users[user]);
        match self.view.shows(at, MARK_REACH) {
            true => Some(self.spacing.fan.user(user, at)),
            false => None,
        }
    }

    /// A user's radius.
    pub fn user_size(&self, user: UserIndex) -> f64 {
        self.user_sizes.radius(user, self.spacing.sizes.dot)
    }

    /// What a hired server has written on it.
    pub fn figure_of(&self, server: ServerIndex) -> String {
        if self.spacing.sizes.has_counts {
            self.usage.figure(server)
        } else {
            String::new()
        }
    }

    fn footprint(&self, item: Item) -> Footprint {
        let sizes = self.spacing.sizes;
        let is_hired = matches!(item, Item::Server(server) if self.is_hired(server));
        let half = match item {
            Item::Server(server) if is_hired => {
                Glyph::hired(0, 0.0, false, self.figure_of(server).len()).half_size(sizes.hired)
            }
            Item::Server(_) => (sizes.idle, sizes.idle),
            Item::User(user) => (self.user_size(user), self.user_size(user)),
        };
        Footprint {
            at: self.at(item),
            half,
            is_hired,
        }
    }

    /// An item's mark, with `gap` pixels around it.
    pub fn area_of(&self, item: Item, gap: f64) -> Area {
        let Footprint { at, half, .. } = self.footprint(item);
        Area::around(at, (2.0 * half.0, 2.0 * half.1)).grown(gap)
    }

    /// The item whose mark is nearest, within `reach` pixels. A hired server lies over everything else.
    pub fn item_at(&self, pointer: Xy, reach: f64) -> Option<Item> {
        // There can be a million users, and a box is far cheaper to test than a distance.
        let nearby = |point: &&Xy| {
            let (x, y) = self.view.to_screen(**point);
            (x - pointer.0).abs().max((y - pointer.1).abs()) <= reach + FARTHEST + MARK_REACH
        };
        let near = |points: &[Xy]| -> Vec<usize> {
            points
                .iter()
                .enumerate()
                .filter(|(_, point)| nearby(point))
                .map(|(index, _)| index)
                .collect()
        };
        let servers = near(&self.projected.servers)
            .into_iter()
            .map(|index| Item::Server(ServerIndex::new(index)));
        let users = near(&self.projected.users)
            .into_iter()
            .map(|index| Item::User(UserIndex::new(index)));
        let within_reach = |item: Item| {
            let Footprint { at, half, is_hired } = self.footprint(item);
            let to_centre = distance(at, pointer);
            let to_edge = distance(self.area_of(item, 0.0).nearest_to(pointer), pointer);
            if is_hired {
                // Of two that overlap, the one whose centre is nearer.
                let pixels = if to_edge == 0.0 {
                    -1.0 / to_centre
                } else {
                    to_edge
                };
                (to_edge <= reach).then_some((pixels, item))
            } else {
                (to_centre <= reach.max(half.0 + 2.0)).then_some((to_centre, item))
            }
        };
        let hits = servers.chain(users).filter_map(within_reach);
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, item)| item)
    }
}

/// During a drag it stays as it was, so that only what is dragged moves, and the cached users stay true.
pub fn spacing(usage: Memo<Usage>, scale: Memo<f64>) -> Memo<Spacing> {
    let (shown, camera, editor) = (use_shown(), use_camera(), use_editor());
    let (solver, selection) = (use_solver(), use_selection());
    let playback = use_playback();
    Memo::new(move |before: Option<&Spacing>| {
        let is_dragging = solver.is_dragging();
        if let Some(before) = before.filter(|_| is_dragging) {
            let mut kept = before.clone();
            match selection.pointed() {
                Some(Item::Server(server)) => kept.fan.release_server(server),
                Some(Item::User(user)) => kept.fan.release_user(user),
                None => (),
            }
            return kept;
        }
        let view = camera.view();
        let unspaced = Arrangement {
            view,
            projected: &shown.projected.read(),
            usage: &usage.read(),
            user_sizes: &shown.user_sizes.read(),
            spacing: &Spacing::default(),
        };
        let mut in_view = unspaced.count_in_view();
        // In a day the marks keep the size that suits its peak, and nothing moves aside, since both would flicker.
        let peak = playback
            .timetable
            .read()
            .as_ref()
            .map(|timetable| timetable.peak());
        if let Some(peak) = peak {
            let servers = in_view.hired + in_view.idle;
            let share = (1 + servers) as f64 / (1 + unspaced.projected.servers.len()) as f64;
            let users = (peak.min(unspaced.projected.users.len() as f64) * share) as usize;
            in_view = InView {
                hired: servers / 2,
                idle: servers - servers / 2,
                users,
            };
        }
        let is_small = is_small(&editor.document().read().scenario);
        let sizes = MarkSizes::of(in_view, view.size, scale.get(), is_small);
        let sized = Spacing {
            in_view,
            sizes,
            ..Spacing::default()
        };
        if peak.is_some() {
            return sized;
        }
        Spacing {
            fan: Arrangement {
                spacing: &sized,
                ..unspaced
            }
            .fanned_out(),
            ..sized
        }
    })
}
