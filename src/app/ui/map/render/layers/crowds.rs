//! Crowds that are split among servers or partly left out: a slice for each server, and a hollow one for the cloud.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::app::ui::map::render::frame::Frame;
use crate::model::{ServerIndex, UserIndex};
use crate::picture::colours::css;
use crate::picture::viewport::Xy;

impl Frame<'_> {
    /// The shares of a crowd that one colour cannot show.
    fn slices_of(&self, user: UserIndex) -> Option<Vec<(ServerIndex, u32)>> {
        let shares = self.allocation?.shares_of(user);
        let is_whole =
            matches!(shares[..], [(_, people)] if people >= self.scenario.users[user].count);
        (!shares.is_empty() && !is_whole).then_some(shares)
    }

    /// The links to all but each crowd's main server, which has its link as any user's has.
    pub(super) fn paint_other_links(&self, users: &[(UserIndex, Xy)], opacity: f64) {
        for &(user, at) in users {
            for (server, _) in self.slices_of(user).unwrap_or_default() {
                if self.server_of(user) != Some(server) {
                    let colour = css(self.theme.hired[self.usage.colour_of[server]]);
                    self.ctx
                        .path(|| self.ctx.segment(at, self.server_at(server)))
                        .stroked(&colour, 0.7 * opacity, 0.3 * self.dot_size);
                }
            }
        }
    }

    pub(super) fn paint_slices(&self, users: &[(UserIndex, Xy)], opacity: f64) {
        let ctx = &self.ctx;
        for &(user, at) in users {
            let Some(shares) = self.slices_of(user) else {
                continue;
            };
            let radius = self.user_size(user);
            let count = f64::from(self.scenario.users[user].count.max(1));
            let is_short = shares.iter().map(|share| f64::from(share.1)).sum::<f64>() < count;
            ctx.path(|| ctx.circle(at, radius))
                .filled(self.theme.background, 1.0);
            if is_short {
                ctx.stroked(&css(self.theme.stranded), opacity, 1.3);
            }
            let mut angle = -FRAC_PI_2;
            for (server, people) in shares {
                let end = angle + TAU * f64::from(people) / count;
                ctx.begin_path();
                ctx.move_to(at.0, at.1);
                let _ = ctx.arc(at.0, at.1, radius, angle, end);
                ctx.filled(
                    &css(self.theme.hired[self.usage.colour_of[server]]),
                    opacity,
                );
                angle = end;
            }
        }
    }
}
