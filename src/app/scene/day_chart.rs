//! The chart in the time bar: the day's people, servers and handovers.

use super::timetable::Timetable;
use crate::Step;

/// A longer day is drawn from every so manyth step.
const MOST_POINTS: usize = 800;
/// The share of the height that the handovers' bars may take.
const BAR_HEIGHT: f64 = 0.45;

/// Each series has its own scale, from 0. `steps` may be only the first few.
pub fn svg(timetable: &Timetable, steps: &[Step]) -> String {
    let (last, stride) = (
        timetable.last_step().max(1),
        1 + timetable.time.steps / MOST_POINTS,
    );
    let points = |values: &[f64], height: f64, point: &dyn Fn(usize, f64) -> String| -> String {
        let most = values.iter().copied().fold(1.0, f64::max);
        let each = values.iter().enumerate().step_by(stride);
        each.map(|(step, value)| point(step, 100.0 - 96.0 * height * value / most))
            .collect()
    };
    let of_steps =
        |figure: fn(&Step) -> usize| Vec::from_iter(steps.iter().map(|step| figure(step) as f64));
    let corner = |step, y: f64| format!("{step},{y:.0} ");
    let people = points(&timetable.people, 1.0, &corner);
    let servers = points(&of_steps(|step| step.servers_hired), 0.85, &corner);
    let handovers = points(&of_steps(|step| step.handovers), BAR_HEIGHT, &|step, y| {
        format!("M{step} 100V{y:.0}")
    });
    let is_unproved = |(_, step): &(usize, &Step)| step.is_proved == Some(false);
    let unproved: String = steps
        .iter()
        .enumerate()
        .filter(is_unproved)
        .map(|(step, _)| format!("M{step} 0v12"))
        .collect();
    let width = (0.6 * stride as f64).min(last as f64 / 60.0);
    format!(
        r#"<svg viewBox="0 0 {last} 100" preserveAspectRatio="none" aria-hidden="true"><polygon class="people" points="0,100 {people}{last},100"/><path class="handovers" stroke-width="{width}" d="{handovers}"/><polyline class="servers" points="{servers}"/><path class="unproved" d="{unproved}"/></svg>"#
    )
}
