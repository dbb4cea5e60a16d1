//! The card that tells of the item under the pointer.

use leptos::prelude::*;

use crate::app::scene::hit::Item;
use crate::app::ui::amount_bars::AmountBars;
use crate::app::ui::map::render::renderer::Renderer;
use crate::app::ui::state::{
    Mode, Pane, use_activity, use_camera, use_editor, use_practice, use_selection, use_shown,
    use_solver,
};
use crate::picture::label_places::{Area, place_tip};
use crate::picture::viewport::Xy;

/// The card's rough size in pixels, at the usual size of type. The style sheet keeps it inside the map whatever it is.
const WIDTH: f64 = 238.0;
const HEIGHT_OF_WORDS: f64 = 100.0;
const HEIGHT_OF_A_ROW: f64 = 18.0;
/// The room that is left around each server that the map gives a reason for.
const REASON_ROOM: Xy = (60.0, 56.0);

/// `at` is the pointer, while it is over this pane and not pressed.
#[component]
pub fn MapTip(pane: Pane, renderer: Renderer, at: RwSignal<Option<Xy>>) -> impl IntoView {
    let selection = use_selection();
    let activity = use_activity();
    let practice = use_practice();
    let editor = use_editor();
    let solver = use_solver();
    let subject = Memo::new(move |_| {
        let is_hovering = at.read().is_some();
        if activity.mode() != Mode::Practising && editor.rules().is_free() {
            return selection.pointed().filter(|_| is_hovering);
        }
        // There is no inspector in a course or while practising, and a user being placed needs to know of the room.
        let is_placing = practice.pull.read().is_some();
        let pointed = selection.pointed().filter(|_| is_hovering || is_placing);
        pointed.or(selection
            .selected()
            .filter(|_| !is_placing && !solver.is_dragging()))
    });
    move || {
        subject
            .get()
            .map(|item| untrack(|| card(pane, renderer, item)))
    }
}

fn card(pane: Pane, renderer: Renderer, item: Item) -> AnyView {
    let shown = use_shown();
    let camera = use_camera();
    let story = Memo::new(move |_| shown.story(pane, item).unwrap_or_default());
    let place = Memo::new(move |_| {
        let view = camera.view();
        let scale = renderer.scale();
        let scenario = &*shown.scenario();
        let anchor = view.locate(item.find(scenario)?.1);
        let spoken_of = match item {
            Item::User(user) => shown.servers_around(pane, user),
            Item::Server(_) => Vec::new(),
        };
        let room = (REASON_ROOM.0 * scale, REASON_ROOM.1 * scale);
        let to_spare: Vec<Area> = spoken_of
            .into_iter()
            .map(|server| Area::around(view.locate(scenario.servers[server].at), room))
            .collect();
        let height = HEIGHT_OF_WORDS + HEIGHT_OF_A_ROW * scenario.resources.len() as f64;
        let size = (WIDTH * scale, height * scale);
        Some((anchor, place_tip(anchor, size, view.size, &to_spare)))
    });
    Effect::new(move || renderer.tip_area.set(place.get().map(|(_, area)| area)));
    on_cleanup(move || {
        renderer.tip_area.try_set(None);
    });
    let style = move || {
        let view = camera.view();
        let (anchor, area) = place.get()?;
        // It grows away from the item.
        let (edge, offset, inwards) = if area.centre().1 < anchor.1 {
            ("bottom", view.size.1 - area.bottom(), -1)
        } else {
            ("top", area.top, 1)
        };
        let left = area.left;
        let room_left = view.size.1 - offset;
        Some(format!(
            "--left:{left}px;{edge}:{offset}px;--room:{room_left}px;--inwards:{inwards}"
        ))
    };
    view! {
        <div class="map-tip" data-testid="map-tip" style=move || style().unwrap_or_default()>
            <div data-testid="tooltip"><b>{move || story.get().0}</b><p>{move || story.get().1}</p></div>
            {matches!(item, Item::User(_)).then(|| view! { <small>"It needs"</small> })}
            <AmountBars pane item />
        </div>
    }
    .into_any()
}
