//! Line icons on a 24-unit square.

use leptos::prelude::*;

pub const UNDO: &str = "M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3";
pub const REDO: &str = "m15 5 5 5-5 5m5-5H10a5 5 0 0 0 0 10h3";
pub const CLOSE: &str = "m6 6 12 12M18 6 6 18";
pub const PLUS: &str = "M12 5v14M5 12h14";
pub const MINUS: &str = "M5 12h14";
pub const FIT: &str = "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5";
pub const POINTER: &str = "M6 4v15l4.2-4 2.8 5.5 2.5-1.3-2.7-5.2H18z";
pub const ADD_USER: &str = "M6.5 14a3 3 0 1 0 6 0 3 3 0 1 0-6 0M17.5 4v6m-3-3h6";
pub const ADD_SERVER: &str = "M17 14a7 7 0 1 1-7-7M8.5 12.5h3v3h-3zM17.5 3.5v6m-3-3h6";
pub const CROWD: &str = "M6 8h1v1H6zm6-3h1v1h-1zm5 4h1v1h-1zm-6 2.5h1v1h-1zM5 15h1v1H5zm11 0h1v1h-1zm-6 3h1v1h-1z";
pub const ERASE: &str = "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13";
pub const LINK: &str = "m9 15 6-6m-4-2 2-2a4.2 4.2 0 0 1 6 6l-2 2m-4 4-2 2a4.2 4.2 0 0 1-6-6l2-2";
pub const HELP: &str = "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0m6.5-2.5a2.5 2.5 0 1 1 3.6 2.2c-.8.4-1.1 1-1.1 1.8m0 3v.1";
pub const THEME: &str = "M20 14.5A8.5 8.5 0 1 1 9.5 4a7 7 0 0 0 10.5 10.5z";
pub const PLAY: &str = "M8 5v14l11-7z";
pub const PAUSE: &str = "M8.5 5v14m7-14v14";
pub const BACK: &str = "m14 6-6 6 6 6";
pub const FORWARD: &str = "m10 6 6 6-6 6";

#[component]
pub fn Icon(#[prop(into)] path: Signal<&'static str>) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }
}

#[component]
pub fn IconButton(icon: &'static str, #[prop(into)] label: String) -> impl IntoView {
    view! { <button type="button" class="quiet" title=label.clone() aria-label=label><Icon path=icon /></button> }
}
