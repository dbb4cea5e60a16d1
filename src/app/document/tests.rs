use std::sync::Arc;

use base64::Engine;
use proptest::prelude::*;

use super::*;
use crate::formats::tests::{
    SAMPLES, WITH_DISTANCES, arbitrary_bytes, config, damaged_files, scenarios,
};
use crate::generate::{Pool, Preset, Settings, cbd};
use crate::model::ServerIndex;
use crate::solve::tests::{solved, solved_after};
use crate::{Method, Scenario, SecondGoal, Solution};

fn packed(json: &[u8]) -> String {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, json).unwrap();
    base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(encoder.finish().unwrap())
}

fn view() -> View {
    View {
        method: Method::Greedy,
        rival: Some(Method::Ilp),
        framing: Framing::Window {
            centre: (0.9027, 0.6136),
            extent: (6e-5, 4e-5),
        },
        ..View::default()
    }
}

fn link_to(document: &Document, dataset: Option<&Arc<Pool>>) -> String {
    let packed = link::pack(document, view(), KeptAnswers::default(), dataset);
    packed.unwrap().text
}

fn opened(packed: &str, dataset: Option<&Arc<Pool>>) -> (Document, View) {
    let shared = link::unpack(packed, dataset).unwrap().unwrap();
    (shared.document, shared.view)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn links_round_trip(scenario in scenarios()) {
        let mut document = Document::standalone(scenario, Credit::Own);
        document.origin.source = document.source();
        prop_assert_eq!(&stored::unpack(&stored::pack(&document))?, &document);
        prop_assert_eq!(opened(&link_to(&document, None), None).0.scenario, document.scenario);
    }

    #[test]
    fn no_link_or_backdrop_makes_its_reader_panic(arbitrary in arbitrary_bytes(), damaged in damaged_files()) {
        for bytes in [arbitrary, damaged] {
            let text = String::from_utf8_lossy(&bytes);
            let _ = (backdrop::read(&text), link::unpack(&packed(&bytes), None));
            for document in [stored::unpack(&text), stored::unpack(&packed(&bytes))].into_iter().flatten() {
                prop_assert_eq!(document.scenario.validate(), Ok(()));
            }
        }
    }
}

#[test]
fn links_of_version_1_open_whole() {
    let links: Vec<Document> = include_str!("../../../tests/fixtures/stored-v1.txt")
        .lines()
        .inspect(|line| {
            assert_eq!(
                opened(line, None),
                (stored::unpack(line).unwrap(), View::default())
            )
        })
        .map(|line| stored::unpack(line).unwrap())
        .collect();
    assert_eq!(
        links[0],
        Document::drawn(Source::Cbd, Credit::Synthetic, Settings::default()).unwrap()
    );
    assert_eq!(
        links[1].scenario,
        Scenario::from_json(include_str!("../../../tests/fixtures/scenario-v1.json")).unwrap()
    );
    assert_eq!(
        (
            links[2].scenario.servers[0].radius_m,
            links[2].origin.source.users()
        ),
        (5.0, Some(1))
    );
}

#[test]
fn a_link_to_the_paper_as_run_draws_it_again() {
    let document =
        stored::unpack(include_str!("../../../tests/fixtures/stored-v1-as-run.txt").trim())
            .unwrap();
    assert_eq!(
        document,
        Document::drawn(Source::Cbd, Credit::Synthetic, Preset::AsRun.settings()).unwrap()
    );
}

fn lightly_edited(source: Source, credit: Credit) -> Document {
    let mut document = Document::drawn(source, credit, Preset::MixedDemands.settings()).unwrap();
    let scenario = &mut document.scenario;
    let at = cbd::on_grid(1.0, 2.0);
    scenario.users[40].at = at;
    scenario.users.remove(7);
    scenario.servers[3].radius_m = 333.0;
    scenario.servers[9].off = true;
    scenario.servers.push(new_items::server(scenario, at));
    document.origin.is_as_drawn = false;
    document
}

#[test]
fn an_edited_draw_makes_a_short_link_that_names_the_dataset() {
    let dataset = Arc::new(Pool {
        name: "Stand-in".into(),
        ..cbd::pool()
    });
    let document = lightly_edited(Source::Pool(dataset.clone()), Credit::Eua);
    let packed = link_to(&document, Some(&dataset));
    assert!(packed.len() < 800, "{}", packed.len());
    assert_eq!(link::unpack(&packed, None), Ok(None));
    assert_eq!(opened(&packed, Some(&dataset)), (document, view()));
}

#[test]
fn a_link_with_changes_and_a_view_opens_whole() {
    let fixture = include_str!("../../../tests/fixtures/link-v1.txt").trim();
    let expected = lightly_edited(Source::Cbd, Credit::Synthetic);
    assert_eq!(opened(fixture, None), (expected, view()));
}

#[test]
fn links_that_are_newer_cut_short_or_inflate_are_refused() {
    let refusal = |link: &str| stored::unpack(link).unwrap_err().to_string();
    assert!(refusal(&packed(br#"{"version": 5}"#)).contains("newer"));
    assert!(refusal(&packed(SAMPLES[6])[..80]).contains("cut short"));
    assert!(refusal(&packed(&vec![b' '; 20 << 20])).contains("when inflated"));
}

#[test]
fn links_are_short_and_an_edit_moves_few_users() {
    let scenario = cbd::pool().draw(&Settings::default()).unwrap();
    let first = solved(&scenario, Method::Optimal);
    let length = |solution: &Solution| {
        solution
            .allocation
            .links()
            .map(|(user, server)| {
                scenario.servers[server]
                    .at
                    .distance_m(scenario.users[user].at)
            })
            .sum::<f64>()
    };
    assert!(length(&first) < 0.5 * length(&solved(&scenario, Method::Mcf)));
    assert_eq!(solved_after(&scenario, &first).allocation, first.allocation);
    let day = scenario.clone().wandering(151, 5.0, 1).unwrap();
    let mut last = [first.clone(), first];
    let mut handovers = [0, 0];
    for step in 1..=150 {
        let scenario = day.at_step(step).unwrap();
        let now = [
            solved_after(&scenario, &last[0]),
            solved(&scenario, Method::Optimal),
        ];
        assert_eq!(now[0].score, now[1].score);
        for way in 0..2 {
            handovers[way] += now[way].allocation.handovers_since(&last[way].allocation);
        }
        last = now;
    }
    assert!(
        handovers[0] > 0 && 5 * handovers[0] <= handovers[1],
        "{handovers:?}"
    );
}

fn version_2_documents() -> [Document; 2] {
    [
        include_str!("../../../tests/fixtures/scenario-v2-priced.json"),
        include_str!("../../../tests/fixtures/scenario-v2.json"),
    ]
    .map(|file| Document::standalone(Scenario::from_json(file).unwrap(), Credit::Own))
}

#[test]
fn work_of_many_deflate_blocks_opens_whole() {
    let settings = Settings {
        users: 30_000,
        ..Preset::Metro.settings()
    };
    let drawn = Document::drawn(Source::Metro, Credit::Synthetic, settings).unwrap();
    let document = Document::standalone(drawn.scenario, Credit::Own);
    assert_eq!(stored::unpack(&stored::pack(&document)).unwrap(), document);
}

#[test]
fn work_and_links_of_version_2_open_whole() {
    let [works, links] = [
        include_str!("../../../tests/fixtures/stored-v2.txt"),
        include_str!("../../../tests/fixtures/link-v2.txt"),
    ]
    .map(|fixture| fixture.lines().collect::<Vec<_>>());
    for (index, document) in version_2_documents().into_iter().enumerate() {
        let file = document.scenario.to_json();
        let fresh = [stored::pack(&document), link_to(&document, None)];
        for packed in [works[index], links[index], &fresh[0], &fresh[1]] {
            assert!(
                stored::inflated(packed)
                    .unwrap()
                    .starts_with(r#"{"version":2,"#)
            );
            let scenario = opened(packed, None).0.scenario;
            assert_eq!(
                (scenario.to_json(), scenario.is_laid_out),
                (file.clone(), index == 1)
            );
        }
    }
}

#[test]
fn work_without_money_or_reach_is_stored_as_the_first_release_stored_it() {
    let document = stored::unpack(
        include_str!("../../../tests/fixtures/stored-v1.txt")
            .lines()
            .nth(2)
            .unwrap(),
    )
    .unwrap();
    for packed in [stored::pack(&document), link_to(&document, None)] {
        let text = stored::inflated(&packed).unwrap();
        assert!(
            text.starts_with(r#"{"version":1,"#) && !text.contains("price"),
            "{text}"
        );
    }
}

#[test]
fn a_stored_algorithm_of_version_1_opens_whole() {
    let code = "const allocate = ({ users }) => users.map(() => -1); // ☁";
    for packed in [
        include_str!("../../../tests/fixtures/algorithm-v1.txt").trim(),
        &algorithm::pack(code),
    ] {
        assert_eq!(algorithm::unpack(packed).as_deref(), Ok(code));
    }
}

#[test]
fn stored_placements_of_version_1_open_whole() {
    let scenario = Preset::WorkedExample.fixed().unwrap();
    let fixture = include_str!("../../../tests/fixtures/placements-v1.txt").trim();
    let by_name = |packed: &str| {
        let stored = StoredPlacements::unpack(packed).unwrap();
        stored.by_name().collect::<Vec<_>>()
    };
    let stored = by_name(fixture);
    let (name, placements) = &stored[1];
    assert_eq!(*name, scenario.name);
    let allocation = placements.allocation(&scenario);
    let links: Vec<_> = allocation
        .links()
        .map(|(user, server)| (&*scenario.users[user].id, &*scenario.servers[server].id))
        .collect();
    assert_eq!(links, [("u6", "s3"), ("u11", "s4")]);

    let others = StoredPlacements::unpack(fixture).unwrap();
    let again = by_name(&others.pack_with("Another", placements));
    assert_eq!([&again[0].0, &again[1].0], [name, "Another"]);
    assert_eq!(again[1].1.allocation(&scenario), allocation);
}

#[test]
fn only_what_no_preset_gives_again_is_hand_made() {
    for preset in Preset::ALL
        .into_iter()
        .filter(|&preset| preset != Preset::Metro)
    {
        let mut document = Document::preset(preset, (Source::Cbd, Credit::Synthetic)).unwrap();
        assert!(!document.is_hand_made(), "{preset:?}");
        let mut edited = document.scenario.clone();
        edited.budget = Some(12_345.0);
        History::default().apply(&mut document, Edit::Replace(edited));
        assert!(document.is_hand_made(), "{preset:?}");
    }
}

#[test]
fn work_and_links_of_version_3_keep_their_counts() {
    let file = include_str!("../../../tests/fixtures/scenario-v3.json");
    let document = Document::standalone(Scenario::from_json(file).unwrap(), Credit::Own);
    let fresh = [stored::pack(&document), link_to(&document, None)];
    let kept = [
        include_str!("../../../tests/fixtures/stored-v3.txt"),
        include_str!("../../../tests/fixtures/link-v3.txt"),
    ];
    for packed in [&fresh[0], &fresh[1], kept[0].trim(), kept[1].trim()] {
        assert!(
            stored::inflated(packed)
                .unwrap()
                .starts_with(r#"{"version":3,"#)
        );
        assert_eq!(opened(packed, None).0.scenario.to_json(), file);
    }
}

/// With a table and required servers; and drawn, with nothing changed but its goal.
fn version_4_documents() -> [Document; 2] {
    let mut drawn = Document::first_look(None);
    for edit in [
        Edit::SetGoal(SecondGoal::CostAndDistance),
        Edit::SetDistancePrice(0.002),
    ] {
        History::default().apply(&mut drawn, edit);
    }
    let listed = Scenario::from_json(WITH_DISTANCES).unwrap();
    [Document::standalone(listed, Credit::Own), drawn]
}

#[test]
fn work_and_links_of_version_4_keep_their_goal_distances_and_required_servers() {
    let [works, links] = [
        include_str!("../../../tests/fixtures/stored-v4.txt"),
        include_str!("../../../tests/fixtures/link-v4.txt"),
    ]
    .map(|fixture| fixture.lines().collect::<Vec<_>>());
    for (index, document) in version_4_documents().into_iter().enumerate() {
        let fresh = [stored::pack(&document), link_to(&document, None)];
        for packed in [&fresh[0], &fresh[1], works[index], links[index]] {
            assert!(
                stored::inflated(packed)
                    .unwrap()
                    .starts_with(r#"{"version":4,"#)
            );
            assert_eq!(opened(packed, None).0, document);
        }
    }
}

#[test]
fn work_and_links_keep_a_day_whether_it_is_drawn_or_from_a_file() {
    let recipe = DayRecipe {
        people: 10,
        ..DayRecipe::BUILT_IN
    };
    let mut drawn =
        Document::drawn(Source::Day(recipe), Credit::Synthetic, Settings::default()).unwrap();
    for edit in [
        Edit::SetHandoverPrice(2.0),
        Edit::RemoveServer(ServerIndex::new(3)),
    ] {
        History::default().apply(&mut drawn, edit);
    }
    let file = include_str!("../../../tests/fixtures/day-v4.json");
    let own = Document::standalone(Scenario::from_json(file).unwrap(), Credit::Own);
    assert_eq!(own.scenario.to_json(), file);
    let mut kept = include_str!("../../../tests/fixtures/day-links-v4.txt").lines();
    for document in [drawn, own] {
        let fresh = [stored::pack(&document), link_to(&document, None)];
        for packed in [&fresh[0], &fresh[1], kept.next().unwrap()] {
            assert_eq!(opened(packed, None).0, document);
        }
    }
}

#[test]
fn a_goal_is_no_work_by_hand_and_outlasts_a_new_draw() {
    let [_, document] = version_4_documents();
    assert!(!document.is_hand_made());
    let next = document.redrawn(Settings::default()).unwrap().scenario;
    assert_eq!(
        (next.users.len(), next.goal, next.distance_price),
        (512, SecondGoal::CostAndDistance, 0.002)
    );
}

#[test]
fn edits_of_the_goal_and_of_required_servers_are_undone_and_never_break_the_budget() {
    let [mut document, _] = version_4_documents();
    let first = document.clone();
    let [harbour, hill] = [1, 2].map(ServerIndex::new);
    let mut history = History::default();
    for edit in [
        Edit::SetGoal(SecondGoal::Farthest),
        Edit::SetDistancePrice(3.0),
        Edit::SetRequired(harbour, true),
        Edit::Revise(new_items::without_resource(&first.scenario, 0)),
        Edit::SetRequired(harbour, true),
    ] {
        assert_eq!(edit.check(&document.scenario), Ok(()));
        history.apply(&mut document, edit);
        assert_eq!(document.scenario.distances, first.scenario.distances);
    }

    let scenario = &document.scenario;
    let dearer = scenario.servers[harbour].clone().with_price(7.0);
    for edit in [
        Edit::SetRequired(hill, true),
        Edit::SetBudget(Some(6.0)),
        Edit::SetServer(harbour, dearer),
        Edit::Revise(scenario.clone().priced_by_size(1)),
    ] {
        let refusal = edit.check(scenario).unwrap_err().to_string();
        assert!(
            refusal.ends_with("that the required servers cost"),
            "{refusal}"
        );
    }
    let [_, laid_out] = version_2_documents();
    assert!(
        Edit::SetGoal(SecondGoal::Distance)
            .check(&laid_out.scenario)
            .is_err()
    );

    history.step(
        &mut document,
        Direction::Undo,
        |_| Aside::Framing(Framing::Fitted),
        |_| (),
    );
    assert_eq!(document, first);
}

#[test]
fn a_new_server_is_never_required() {
    let scenario = Preset::WorkedExample.fixed().unwrap();
    let scenario = scenario.with_required(&[true; 4]).unwrap();
    assert!(!new_items::server(&scenario, scenario.users[0].at).required);
}

#[test]
fn a_kept_proof_does_not_pass_to_another_problem() {
    let scenario = Scenario::from_json(WITH_DISTANCES).unwrap();
    let kept = solved(&scenario, Method::Ilp);
    assert_eq!(
        answers::verified(&scenario, kept.clone()).as_ref(),
        Some(&kept)
    );
    for edit in [
        Edit::SetGoal(SecondGoal::Cost),
        Edit::SetGoal(SecondGoal::Distance),
        Edit::SetDistancePrice(0.02),
        Edit::SetRequired(ServerIndex::new(3), false),
    ] {
        let mut other = scenario.clone();
        edit.apply(&mut other);
        let carried = answers::verified(&other, kept.clone());
        assert!(carried.is_none_or(|carried| carried.bounds.is_none()));
    }
}
