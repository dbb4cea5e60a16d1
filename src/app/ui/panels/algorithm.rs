//! The editor of the visitor's own algorithm.

mod keys;

use leptos::prelude::*;

use crate::Method;
use crate::app::browser::save_text;
use crate::app::document::Planner;
use crate::app::document::algorithm::STARTER;
use crate::app::ui::control_flow::When;
use crate::app::ui::controls::button;
use crate::app::ui::state::{Algorithm, use_activity, use_algorithm, use_planning};

pub fn panel() -> AnyView {
    view! {
        {algorithm_editor()}
        <p class="hint">"In a day it is called at every step. Each user’s previous is then its last server, -1 for the cloud or null for a newcomer, and the problem has a handoverPrice."</p>
        <p class="hint">"Once it has run, Yours is in Compare and in the experiments too."</p>
    }
    .into_any()
}

pub fn algorithm_editor() -> AnyView {
    let algorithm = use_algorithm();
    let (activity, planning) = (use_activity(), use_planning());
    let run = move || {
        algorithm.run();
        match planning.is_day.get_untracked() {
            true => planning.choose(Planner::Yours),
            false => activity.choose(Method::Yours),
        }
    };
    let state = Memo::new(move |_| match algorithm.approved() {
        None => "Nothing runs until you press Run.",
        Some(code) if code == algorithm.code() => "It follows every change to the scenario.",
        Some(_) => "Press Run to use your changes.",
    });
    let bring_back =
        move || algorithm.replace(untrack(|| algorithm.replaced_code()).unwrap_or_default());
    view! {
        <div class="row wide">
            <button type="button" class="primary" data-testid="run-algorithm" title="Ctrl Enter" on:click=move |_| run()><span>"Run"</span></button>
            <p class="hint">{state}</p>
        </div>
        <p class="error" role="alert" data-testid="algorithm-error">{move || algorithm.failure().map(|failure| failure.why)}</p>
        {editor(algorithm, run)}
        <p class="hint" id="editor-keys">"Tab indents. To leave the editor, press Esc and then Tab."</p>
        <When holds=move || !algorithm.printed().is_empty()>
            <section class="printed" aria-labelledby="printed-title">
                <h3 id="printed-title">"Printed in the last run"</h3>
                <pre tabindex="0" data-testid="algorithm-output">{move || algorithm.printed()}</pre>
            </section>
        </When>
        <div class="row">
            {button("Save as a file", move || save_text("algorithm.js", &untrack(|| algorithm.code())))}
            <When holds=move || algorithm.own_code().is_some()>{button("Start again from greedy", move || algorithm.replace(STARTER.into()))}</When>
            <When holds=move || algorithm.replaced_code().is_some()>{button("Bring back the code from before", bring_back)}</When>
        </div>
        <p class="hint">
            "JavaScript, in a sandbox with no network, storage or page. What console.log prints is shown here. A user’s reach holds server indices, and its distances are metres in the same order. \
            The budget is Infinity if there is none."
        </p>
    }
    .into_any()
}

fn editor(algorithm: Algorithm, run: impl Fn() + 'static) -> impl IntoView {
    let lines = Memo::new(move |_| algorithm.code().split('\n').count());
    let numbers = move || {
        (1..=lines.get())
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    };
    let faulty_line = Memo::new(move |_| algorithm.failure()?.line);
    let marker = NodeRef::<leptos::html::Mark>::new();
    Effect::new(move || {
        let Some((marker, _)) = marker.get().zip(faulty_line.get()) else {
            return;
        };
        request_animation_frame(move || {
            if let Some(frame) = marker.parent_element() {
                frame.set_scroll_top(marker.offset_top() - frame.client_height() / 2);
            }
        });
    });
    let keys = keys::Keys::default();
    let on_key = move |event: web_sys::KeyboardEvent| {
        keys.on_key_down(&event);
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            run();
        }
    };
    view! {
        <div class="code">
            <mark node_ref=marker hidden=move || faulty_line.get().is_none() style=move || format!("--line:{}", faulty_line.get().unwrap_or(1)) />
            <pre aria-hidden="true">{numbers}</pre>
            <textarea
                aria-label="Your algorithm’s code"
                aria-describedby="editor-keys"
                rows=move || lines.get() + 1
                wrap="off"
                spellcheck="false"
                autocapitalize="off"
                prop:value=move || algorithm.code()
                on:input=move |event| algorithm.edit(event_target_value(&event))
                on:keydown=on_key
                on:keyup=move |event| keys.on_key_up(&event)
                on:focus=move |_| keys.reset()
                on:pointerdown=move |_| keys.reset()
            />
        </div>
    }
}
