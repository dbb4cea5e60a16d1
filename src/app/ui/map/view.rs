//! The map: one canvas, or two side by side, with the controls that float over it.

use leptos::prelude::*;

use super::canvas::MapCanvas;
use super::widgets::labels::Banners;
use super::widgets::legend::Footer;
use super::widgets::toolbars::{Tools, Zoom};
use crate::app::ui::control_flow::When;
use crate::app::ui::day::time_bar;
use crate::app::ui::state::{Pane, use_annotations, use_shown};

/// `children` go along the top, beside the signs, and `layers` under the zoom buttons.
#[component]
pub fn Maps(layers: AnyView, children: Children) -> impl IntoView {
    let shown = use_shown();
    let is_split = Memo::new(move |_| shown.is_split());
    let annotations = use_annotations();
    view! {
        <section class="maps" class:split=is_split aria-label="Map">
            <div class="map-top">{children()}<Banners /></div>
            <div class="panes">
                <MapCanvas pane=Pane::First />
                <When holds=move || is_split.get()><MapCanvas pane=Pane::Second /></When>
            </div>
            <Tools />
            <Zoom layers />
            <Footer />
            {move || shown.is_day().then(|| untrack(time_bar))}
            {move || annotations.cover().map(|svg| view! { <div class="chart map-cover" data-testid="map-cover" inner_html=svg /> })}
        </section>
    }
}
