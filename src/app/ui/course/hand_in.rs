//! Handing an attempt in, and the way to mark a class's.

use leptos::prelude::*;

use crate::app::browser::save_text;
use crate::app::course::Work;
use crate::app::ui::files::Importer;
use crate::app::ui::state::{use_classroom, use_notices};

pub fn form() -> AnyView {
    let classroom = use_classroom();
    let notices = use_notices();
    let hand_in = move |_| {
        if let Some(sitting) = untrack(|| classroom.sitting()) {
            let attempt = classroom.attempt(&sitting.course);
            let name = attempt.file_name();
            save_text(&name, &attempt.write());
            if attempt.steps.iter().all(|work| *work == Work::default()) {
                return notices.inform(format!("Saved as {name}, but it holds no work yet."));
            }
            let steps = if attempt.steps.len() > 1 {
                ", with your work on every step"
            } else {
                ""
            };
            notices.inform(format!(
                "Saved as {name}{steps}. Send that file to your teacher."
            ));
        }
    };
    view! {
        <input type="text" aria-label="Your name, if you like" placeholder="Your name (optional)" maxlength="100" autocomplete="name" data-testid="student-name"
            prop:value=move || classroom.name() on:input=move |event| classroom.set_name(&event_target_value(&event)) />
        <button type="button" class="primary" data-testid="hand-in" on:click=hand_in>"Hand in"</button>
    }
    .into_any()
}

pub fn for_teachers() -> AnyView {
    let importer = expect_context::<Importer>();
    // It is last in a long panel, so what it opens is mostly out of view.
    let bring_into_view = |event: web_sys::Event| {
        event_target::<web_sys::Element>(&event).scroll_into_view_with_bool(false);
    };
    view! {
        <details on:toggle=bring_into_view>
            <summary>"For the teacher"</summary>
            <p class="hint">"Drop the class’s files on this page, or "<button type="button" class="link" on:click=move |_| importer.browse()>"choose files to mark"</button></p>
        </details>
    }
    .into_any()
}
