//! `eua simulate` and traces, through the binary.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

const SITES: &str = "id,lat,lon,radius_m,capacity\nwest,0,0,120,2\neast,0,0.002,120,2\n";
/// Ada walks from one server to the other in two minutes, and Bo comes for the last.
const TRACE: &str = "id,time,lat,lon\nada,0,0,0\nada,120,0,0.002\nbo,120,0.0001,0.002\n";

/// A folder for one test, with these files in it.
fn folder(test: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, text) in files {
        std::fs::write(folder.join(name), text).unwrap();
    }
    folder
}

/// The output and the notes, or the error.
fn eua(folder: &PathBuf, arguments: &str) -> Result<(String, String), String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eua"));
    let ran = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let [output, notes] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if ran.status.success() {
        Ok((output, notes))
    } else {
        Err(notes)
    }
}

fn played(test: &str, trace: &str, flags: &str) -> Result<(Value, String), String> {
    let folder = folder(test, &[("sites.csv", SITES), ("trace", trace)]);
    let (output, notes) = eua(
        &folder,
        &format!("simulate --servers sites.csv --users trace --policy stay --json {flags}"),
    )?;
    Ok((serde_json::from_str(&output).unwrap(), notes))
}

fn assignments(day: &Value) -> Value {
    let steps = day["steps"].as_array().unwrap();
    steps
        .iter()
        .map(|step| step["assignment"].clone())
        .collect()
}

#[test]
fn a_trace_is_the_same_day_however_its_times_are_written() {
    let (clean, _) = played("times", TRACE, "--step 60").unwrap();
    assert_eq!(
        assignments(&clean),
        json!([["west", null], ["west", null], ["east", "east"]])
    );
    assert_eq!(
        [
            &clean["served"],
            &clean["cost"],
            &clean["handovers"],
            &clean["total"]
        ],
        [4, 3, 1, 3]
    );
    for (first, last) in [
        ("1700000000", "1700000120"),
        ("1700000000500", "1700000120500"),
        ("2031-05-04T23:59:00", "2031-05-05T00:01:00"),
        ("2031-05-04 08:00:00+10:00", "2031-05-03T22:02:00Z"),
        ("2031/05/04 08:00", "2031/05/04 08:02"),
        ("2031-05-04 08:00:00.250 UTC", "2031-05-04 08:02:00.250 UTC"),
        ("9:59", "10:01:00"),
    ] {
        let trace = format!(
            "id,time,lat,lon\nada,{last},0,0.002\nbo,{last},0.0001,0.002\nada,{first},0,0\n"
        );
        let (day, notes) = played("times", &trace, "--step 60").unwrap();
        assert_eq!(day, clean, "{first}");
        assert!(notes.contains("1 user had rows out of order"), "{notes}");
    }
    let apart = "vehicle;date;time;lat;lon\nada;2031-05-04;23:59:00;0;0\nada;2031-05-05;00:01:00;0;0,002\nbo;2031-05-05;00:01:00;0,0001;0,002\n";
    assert_eq!(played("times", apart, "--step 60").unwrap().0, clean);
    let unusual = TRACE.replace("id,time", "who,tick");
    assert_eq!(
        played(
            "times",
            &unusual,
            "--step 60 --user-columns id=who,time=tick"
        )
        .unwrap()
        .0,
        clean
    );
}

#[test]
fn each_track_of_a_gpx_file_is_a_user() {
    let point = |lat: f64, lon: f64, minute: u8| {
        format!(
            r#"<trkpt lat="{lat}" lon="{lon}"><time>2031-05-04T08:0{minute}:00Z</time></trkpt>"#
        )
    };
    let gpx = format!(
        r#"<gpx><wpt lat="1" lon="1"><name>home</name></wpt><trk><trkseg>{}{}</trkseg></trk><trk><trkseg>{}</trkseg></trk></gpx>"#,
        point(0.0, 0.0, 0),
        point(0.0, 0.002, 2),
        point(0.0001, 0.002, 2)
    );
    assert_eq!(
        played("gpx", &gpx, "--step 60").unwrap().0,
        played("gpx", TRACE, "--step 60").unwrap().0
    );
}

#[test]
fn a_long_silence_is_an_absence_and_no_handover() {
    let trace = "id,t,lat,lon\na,0,0,0\na,60,0,0\na,3600,0,0.002\na,3660,0,0.002\n";
    let (day, notes) = played("silence", trace, "--step 60").unwrap();
    assert_eq!([&day["present"], &day["handovers"]], [4, 0]);
    assert!(notes.contains("1 silence of more than 600 s"), "{notes}");
    let (unbroken, _) = played("silence", trace, "--step 60 --silence 4000").unwrap();
    assert_eq!([&unbroken["present"], &unbroken["handovers"]], [62, 1]);
}

#[test]
fn a_bad_trace_is_refused_with_its_place_and_cause() {
    for (trace, flags, words) in [
        (
            TRACE.replace("bo,120", "bo,soon"),
            "--step 60",
            r#"row 4, column 2 (time): "soon" is not a time"#,
        ),
        (
            TRACE.replace("bo,120", "bo,"),
            "--step 60",
            "row 4, column 2 (time): the time is missing",
        ),
        (
            TRACE.replace("bo,120", "bo,2031-02-30T08:00"),
            "--step 60",
            "row 4, column 2 (time)",
        ),
        (
            TRACE.replace("bo,120", "bo,2031-02-03T08:00"),
            "--step 60",
            "is a date, but the first time is a number",
        ),
        (
            TRACE.replace("bo,", ","),
            "--step 60",
            "row 4, column 1 (id): the id is missing",
        ),
        (
            TRACE.replace("time", "colour"),
            "--step 60",
            "needs a column of times",
        ),
        (TRACE.into(), "--step 0", "step_s must be more than 0"),
        (TRACE.into(), "--step 0.001", "limit of 100,000 steps"),
        (TRACE.into(), "--seed 1", "--step SECONDS reads a trace"),
    ] {
        let error = played("refusals", &trace, flags).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_drawn_day_is_saved_whole_and_its_steps_are_scenarios() {
    let here = folder("drawn", &[]);
    let (file, _) = eua(
        &here,
        "generate --preset worked-example --day waypoints --steps 5 --handover-price 0.5",
    )
    .unwrap();
    folder("drawn", &[("day.json", &file)]);
    assert_eq!(eua(&here, "convert day.json").unwrap().0, file);
    let (output, _) = eua(
        &here,
        "simulate day.json --policy hindsight --time-limit 100 --json --csv steps.csv",
    )
    .unwrap();
    let best: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(
        [&best["status"], &best["total_lower_bound"]],
        [&json!("optimal"), &best["total"]]
    );
    let table = std::fs::read_to_string(here.join("steps.csv")).unwrap();
    let served = |line: &str| line.split(',').nth(4).unwrap().parse::<u64>().unwrap();
    assert_eq!(
        best["served"],
        table.lines().skip(1).map(served).sum::<u64>()
    );

    assert!(
        eua(&here, "solve day.json")
            .unwrap_err()
            .contains("this scenario is a day")
    );
    let step: Value =
        serde_json::from_str(&eua(&here, "solve day.json --at-step 3 --json").unwrap().0).unwrap();
    assert_eq!(step["users_allocated"], best["steps"][3]["users_allocated"]);
    assert!(
        eua(&here, "simulate --day weekday --radius 100")
            .unwrap_err()
            .contains("--radius: cannot change")
    );
}
