//! Own work and links, case by case.

use std::rc::Rc;

use super::browser::*;
use crate::app::document::{Edit, KeptAnswers, stored};
use crate::app::session::*;
use crate::solve::tests::solved;
use crate::{Method, Scenario};

const WORK: &str = "eua-explorer/work";

fn first_release_work() -> &'static str {
    include_str!("../../../../tests/fixtures/stored-v1.txt")
        .lines()
        .nth(1)
        .unwrap()
}

fn answers_to(scenario: &Scenario, method: Method) -> KeptAnswers {
    KeptAnswers {
        solutions: vec![solved(scenario, method)],
        point: None,
    }
}

fn titles(tab: &Tab) -> Vec<String> {
    let mut titles: Vec<_> = tab
        .session
        .earlier_work()
        .into_iter()
        .map(|label| label.title)
        .collect();
    titles.sort();
    titles
}

fn with_work(name: &str, size: Size) -> (Browser, Tab) {
    let mut browser = Browser::default();
    let mut tab = browser.open(HOME);
    tab.replace(own_file(name, size));
    tab.send(Event::Save);
    browser.settle(&mut tab);
    (browser, tab)
}

#[test]
fn a_reload_keeps_the_answer_and_the_view_of_each_place_even_if_nothing_was_edited() {
    for address in [HOME.into(), link_to("A")] {
        let mut browser = Browser::default();
        let mut tab = browser.open(&address);
        tab.answers = answers_to(&tab.document.scenario, Method::Optimal);
        tab.view.task = Some("curve".into());
        let before = (tab.answers.clone(), tab.view.clone());
        browser.reload(&mut tab);
        assert_eq!((tab.answers, tab.view), before);
        assert_eq!(browser.disk.get(WORK), None, "looking is no work");
    }
}

#[test]
fn an_answer_goes_to_a_new_tab_and_to_earlier_work_but_not_with_another_scenario() {
    let mut browser = Browser::default();
    let mut tab = browser.open(HOME);
    tab.replace(preset());
    tab.rename("Mine");
    tab.send(Event::Save);
    let answers = answers_to(&tab.document.scenario, Method::Optimal);
    tab.answers = answers.clone();
    tab.send(Event::Save);
    assert_eq!(browser.open(HOME).answers, answers);

    let mut older_release = browser.healthy_copy();
    older_release.disk.set(WORK, first_release_work());
    assert_eq!(older_release.open(HOME).answers, KeptAnswers::default());

    tab.replace(preset());
    browser.reload(&mut tab);
    assert_eq!(tab.answers, KeptAnswers::default());
    tab.send(Event::OpenEarlier(tab.session.earlier_work().remove(0)));
    assert_eq!((tab.name(), &tab.answers), ("Mine", &answers));
}

#[test]
fn changes_to_links_are_kept_apart_and_leave_own_work_alone() {
    let (mut browser, mut tab) = with_work("Mine", Size::Small);
    for name in ["A", "B"] {
        browser.go(&mut tab, &link_to(name));
        tab.rename(&format!("{name} changed"));
    }
    browser.reload(&mut tab);
    browser.go(&mut tab, &link_to("A"));
    assert_eq!(tab.name(), "A changed");
    assert_eq!(browser.open(&link_to("A")).name(), "A");
    let other = browser.open(HOME);
    assert_eq!(other.name(), "Mine");
    assert_eq!(
        titles(&other),
        ["A changed", "B changed", "Mine"].map(|name| format!("{name}: 1 user, 0 servers"))
    );
}

#[test]
fn the_third_releases_changes_to_a_link_open() {
    let disk = Rc::new(Disk::default());
    disk.set(
        "eua-explorer/visit",
        &format!("{} {}", link_to("A"), first_release_work()),
    );
    let mut browser = Browser::default();
    let mut tab = browser.load(disk, &link_to("A"));
    assert_eq!(tab.name(), "Fixture");
    browser.reload(&mut tab);
    assert_eq!(tab.name(), "Fixture");
}

#[test]
fn an_edit_that_is_still_with_the_worker_survives_the_end_of_the_page() {
    let (mut browser, mut tab) = with_work("Many", Size::Crowded);
    tab.rename("Edited");
    tab.send(Event::Save);
    assert!(matches!(tab.slow.front(), Some(Command::Pack(..))) && !tab.session.is_safe());
    tab.send(Event::Leaving);
    assert_eq!(browser.open(HOME).name(), "Edited");
}

#[test]
fn work_outlives_a_database_that_does_not_answer() {
    let (mut browser, mut tab) = with_work("Large", Size::Bulky);
    assert!(is_reference(&browser.disk.get(WORK).unwrap()));
    for is_edited_meanwhile in [false, true] {
        browser.is_database_down = true;
        browser.reload(&mut tab);
        assert!(tab.name() == "Synthetic CBD" && tab.problems[0].contains("It is safe"));
        tab.view.task = Some("files".into());
        if is_edited_meanwhile {
            tab.rename("Meanwhile");
        }
        browser.is_database_down = false;
        browser.reload(&mut tab);
        assert_eq!(
            tab.name(),
            if is_edited_meanwhile {
                "Meanwhile"
            } else {
                "Large"
            }
        );
    }
    assert!(browser.reachable().contains(&"Large".into()));
}

#[test]
fn work_that_the_third_release_misfiled_is_found_again() {
    let mut browser = Browser::default();
    browser.database.insert(
        "database 1 f00".into(),
        stored::pack(&own_file("Large", Size::Bulky)),
    );
    browser
        .disk
        .set("eua-explorer/work-unreadable", "database 1 f00");
    assert!(browser.reachable().contains(&"Large".into()));
}

#[test]
fn the_first_releases_work_opens_and_is_not_overwritten_and_damaged_work_is_set_aside() {
    let mut browser = Browser::default();
    let mut tab = browser.open(HOME);
    browser.disk.set(WORK, first_release_work());
    assert_eq!(browser.open(HOME).name(), "Fixture");
    tab.replace(preset());
    browser.reload(&mut tab);
    assert_eq!(titles(&tab), ["Work from before"]);

    browser.disk.set(WORK, "rubbish");
    let tab = browser.open(HOME);
    assert!(tab.name() == "Synthetic CBD" && tab.problems[0].contains("could not be opened"));
    assert_eq!(
        browser.disk.get("eua-explorer/work-unreadable").unwrap(),
        "rubbish"
    );
}

#[test]
fn replaced_work_is_listed_once_and_stays_deleted_and_presets_are_not_listed() {
    let (mut browser, mut tab) = with_work("Mine", Size::Small);
    for next in [preset(), own_file("Mine", Size::Small), preset(), preset()] {
        tab.replace(next);
        tab.send(Event::Save);
    }
    assert_eq!(titles(&tab), ["Mine: 1 user, 0 servers"]);
    tab.send(Event::DeleteEarlier(tab.session.earlier_work().remove(0)));
    browser.reload(&mut tab);
    assert_eq!(titles(&tab), [""; 0]);
}

#[test]
fn an_entry_opens_its_own_work_although_a_save_has_just_moved_that() {
    let (mut browser, mut tab) = with_work("Mine", Size::Small);
    let mut other = browser.open(HOME);
    other.rename("Theirs");
    other.send(Event::Leaving);
    let entry = tab.session.earlier_work().remove(0);
    tab.rename("Mine again");
    tab.send(Event::Save);
    tab.send(Event::OpenEarlier(entry));
    assert_eq!(tab.name(), "Theirs");
}

#[test]
fn replaced_work_gives_way_to_the_work_on_the_map_and_the_visitor_is_told() {
    let (mut browser, mut tab) = with_work("Old", Size::Small);
    tab.replace(own_file("New", Size::Small));
    tab.send(Event::Save);
    browser.disk.quota.set(browser.disk.used());
    tab.rename("New, and with a longer name");
    tab.send(Event::Save);
    assert_eq!(
        tab.problems,
        ["To make room, the oldest earlier work was deleted: “Old: 1 user, 0 servers”."]
    );
    assert_eq!(browser.open(HOME).name(), "New, and with a longer name");
}

#[test]
fn storage_that_refuses_gives_one_warning_and_loses_nothing_that_it_had() {
    let (mut browser, _) = with_work("Theirs", Size::Small);
    let mut tab = browser.open(HOME);
    browser.disk.is_refusing.set(true);
    for name in ["One", "Two"] {
        tab.rename(name);
        tab.send(Event::Save);
    }
    assert!(tab.problems.len() == 1 && tab.problems[0].contains("will not survive a reload"));
    assert!(!tab.session.is_safe() && browser.reachable().contains(&"Theirs".into()));
    browser.disk.is_refusing.set(false);
    tab.send(Event::Hidden);
    assert!(tab.session.is_safe() && browser.reachable().contains(&"Two".into()));
}

#[test]
fn code_that_is_written_during_a_first_visit_is_the_visitors_own() {
    let mut browser = Browser::default();
    let mut tab = browser.open(&link_to("A"));
    tab.code = Some("mine".into());
    tab.send(Event::Leaving);
    let next = browser.open(HOME);
    assert_eq!(
        (next.name(), next.code.as_deref()),
        ("Synthetic CBD", Some("mine"))
    );
}

#[test]
fn a_link_that_is_damaged_or_lacks_its_dataset_leaves_the_map_as_it_is() {
    let (mut browser, mut tab) = with_work("Mine", Size::Small);
    browser.go(&mut tab, "#/s/damaged");
    assert!(tab.name() == "Mine" && tab.problems[0].contains("Your own work is untouched"));
    let of_dataset = stored::inflated(&link_to("A")[LINK_PREFIX.len()..]).unwrap();
    let of_dataset = stored::deflated(&of_dataset.replace(r#""base":"none""#, r#""base":"eua""#));
    browser.go(&mut tab, &format!("{LINK_PREFIX}{of_dataset}"));
    assert!(tab.name() == "Mine" && tab.session.awaits_dataset());
}
