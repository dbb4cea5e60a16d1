use sha2::{Digest, Sha256};

use super::*;
use crate::model::Coverage;

#[test]
fn capacity_is_the_stated_multiple_in_whole_users() {
    for users in [4, 128, 512] {
        let scenario = cbd::pool()
            .draw(&Settings {
                users,
                ..Settings::default()
            })
            .unwrap();
        let heads: Vec<f64> = scenario
            .servers
            .iter()
            .map(|server| server.capacity[3] / 4.0)
            .collect();
        assert!(heads.iter().all(|heads| heads.fract() == 0.0));
        assert_eq!(
            (scenario.users.len(), heads.iter().sum::<f64>()),
            (users, 3.0 * users as f64)
        );
        let coverage = Coverage::of(&scenario).unwrap();
        assert!(scenario.each_server().all(|server| {
            scenario
                .each_user()
                .any(|user| coverage.covers(server, user))
        }));
    }
}

#[test]
fn offering_fewer_servers_leaves_the_rest_as_they_were() {
    let [all, some] = [100.0, 40.0].map(|offered_pct| {
        cbd::pool()
            .draw(&Settings {
                offered_pct,
                ..Settings::default()
            })
            .unwrap()
    });
    assert_eq!((all.servers.len(), some.servers.len()), (125, 50));
    assert!(
        some.servers
            .iter()
            .all(|server| all.servers.contains(server))
            && some.users == all.users
    );
}

/// Links store settings in place of a scenario, so what settings draw must never change.
#[test]
fn a_seed_gives_the_same_scenario_in_every_release() {
    let distinct = Settings {
        demands: Demands::Distinct,
        offered_pct: 50.0,
        seed: 7,
        ..Settings::default()
    };
    let draws = [
        (cbd::pool(), Settings::default()),
        (cbd::pool(), Preset::MixedDemands.settings()),
        (metro::pool(2000), distinct),
        (cbd::pool(), Preset::AsRun.settings()),
    ];
    let fingerprints = draws.map(|(pool, settings)| {
        let digest = Sha256::digest(pool.draw(&settings).unwrap().to_json());
        u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]])
    });
    assert_eq!(
        fingerprints,
        [3_457_327_804, 892_862_038, 1_034_461_029, 1_355_676_644]
    );

    let priced = cbd::pool()
        .draw(&Preset::LaterWork.settings())
        .unwrap()
        .priced_by_size(7);
    assert_eq!(Sha256::digest(priced.to_json())[..4], [21, 47, 75, 125]);

    let still = cbd::pool().draw(&Preset::FirstLook.settings()).unwrap();
    let days = [
        super::weekday(300, super::Event::Concert, 1),
        still.wandering(30, 60.0, 7),
    ];
    let fingerprints = days.map(|day| Sha256::digest(day.unwrap().to_json())[..4].to_vec());
    assert_eq!(fingerprints, [[137, 55, 157, 13], [225, 86, 41, 163]]);
}
