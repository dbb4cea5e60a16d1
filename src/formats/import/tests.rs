use std::io::{Cursor, Write};

use super::*;
use crate::generate::Settings;
use crate::model::Position;
use crate::{Error, Scenario};

/// One file as a scenario, with every note.
pub fn read(bytes: &[u8], choices: Choices) -> Result<(Scenario, String), Error> {
    let sheet = match open(bytes, &choices)? {
        Content::Scenario(scenario, notes) => return Ok((scenario, notes.concat())),
        Content::Sheet(sheet) => sheet,
    };
    let layout = Layout::detect(&sheet.sample, "", &choices)?;
    let table = sheet.read(&layout, &|_| ())?;
    let notes = table.notes.clone();
    let (sites, users) = if layout.role == Role::Servers {
        (table, Table::default())
    } else {
        (Table::default(), table)
    };
    let (pool, more_notes) = assemble("", sites, users, &Settings::default())?;
    Ok((
        pool.whole(&Settings::default())?,
        [notes, more_notes].concat().join("; "),
    ))
}

pub fn as_servers() -> Choices {
    Choices {
        role: Some(Role::Servers),
        ..Choices::default()
    }
}

pub fn servers(text: &str) -> (Scenario, String) {
    read(text.as_bytes(), as_servers()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

const CLEAN: &str = "id,lat,lon,radius\nSüdtor,47.25,8.5,600\nWest,47.5,8.75,1500\n";

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    let expected = servers(CLEAN).0;
    assert_eq!(
        (expected.servers[1].at, expected.servers[1].radius_m),
        (Position::new(47.5, 8.75), 1500.0)
    );
    let texts = [
        "\u{feff}ID,LATITUDE,LONGITUDE,RANGE\r\nSüdtor,47.25,8.5,600\r\n\r\n,,,\r\nWest,47.5,8.75,\"1,500\"\r\n",
        "Masts by latitude, longitude\n\nName;Breitengrad;Längengrad;Radius (km)\nSüdtor;47,25;8,5;0,6\nWest;47,5;8,75;1,5\n",
        "sep=;\nid;lat;lon;radius\nSüdtor;47,25;8,5;600\nWest;47,5;8,75;1.500\n",
        ",id,id,note,SiteLng_WGS84,SiteLat_WGS84,coverage_m\r0,Südtor,x,\"a,\nb\",8.5,47.25,600\r1,West,y,,8.75,47.5,1500",
        "name\tx\ty\tlong\tlat\tr\nSüdtor\t2680000\t1240000\t8.5\t47.25\t0.6 km\nWest\t1\t2\t8.75\t47.5\t1500m\n",
        "code|location|radius\nSüdtor|(47.25, 8.5)|600\nWest|(47.5, 8.75)|1500\n",
        "WKT,name,radius\nPOINT (8.5 47.25),Südtor,600\nPOINT (8.75 47.5),West,1500\n",
        "# a comment\nid   lat  lon  radius\nSüdtor 47°15'N 8°30'E  600\n#another\nWest  47.5 8.75 1500\n",
        r#"{"type":"FeatureCollection","features":[
            {"type":"Feature","id":"Südtor","geometry":{"type":"Point","coordinates":[8.5,47.25,9]},"properties":{"Radius":600}},
            {"type":"Feature","id":"West","geometry":{"type":"Point","coordinates":[8.75,47.5]},"properties":{"Radius":"1500"}}]}"#,
    ];
    texts
        .into_iter()
        .for_each(|text| assert_eq!(servers(text).0, expected, "{text}"));
    let encoded: [Vec<u8>; 4] = [
        format!("\u{feff}{CLEAN}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
        include_bytes!("../../../tests/fixtures/workbook.xlsx").into(),
    ];
    encoded
        .into_iter()
        .for_each(|bytes| assert_eq!(read(&bytes, as_servers()).unwrap().0, expected));
}

#[test]
fn files_without_a_header_say_what_was_assumed() {
    for (text, note) in [
        ("-33.5,151.25\n", "latitude, then longitude"),
        ("151.25 -33.5\n", "longitude, then latitude"),
        ("7;-33,5;151,25\n", "columns 2 and 3"),
        (
            "NR,505,1,2,3,0,151.25,-33.5,800,1,1,0,0,0\n",
            "capacity of 1 server",
        ),
    ] {
        let (scenario, notes) = servers(text);
        assert!(
            scenario.servers[0].at == Position::new(-33.5, 151.25) && notes.contains(note),
            "{text}: {notes}"
        );
    }
}

#[test]
fn amounts_are_used_and_gaps_are_filled_with_a_note() {
    let (scenario, notes) =
        servers("id,lat,lon,capacity,radius\na,1,1,7,\na,1,1,,5\n,1,1,2,5\na-2,1,1,2,5\n");
    assert_eq!(scenario.servers[0].capacity, [7.0, 7.0, 3.5, 28.0]);
    assert_eq!(
        scenario
            .servers
            .iter()
            .map(|server| &*server.id)
            .collect::<Vec<_>>(),
        ["a", "a-3", "s3", "a-2"]
    );
    assert!(
        [
            "made up 1 id",
            "1 repeated id",
            "radius of 1 server",
            "capacity of 1 server"
        ]
        .iter()
        .all(|note| notes.contains(note)),
        "{notes}"
    );
    let scenario = servers("lat,lon,CPU,RAM (GB),capacity_widgets\n1,1,4,16,3\n").0;
    assert_eq!(
        (scenario.resources.join(" "), &*scenario.servers[0].capacity),
        ("cpu memory widgets".into(), &[4.0, 16.0, 3.0][..])
    );
}

#[test]
fn doubt_is_refused_with_row_column_and_cause() {
    for (text, place, cause) in [
        (
            "lat,lon\n\n151.2,-33.5\n",
            "row 3, column 1 (lat)",
            "swapped",
        ),
        (
            "x,y\n8.5,47.25\n",
            "row 1, column 1 (x) and column 2 (y)",
            "metres or degrees",
        ),
        (
            "lat,lon,radius\r1,1,5\r1,1,far\r",
            "row 3, column 3 (radius)",
            "\"far\" is not a radius",
        ),
        (
            "lat,lon,capacity\n1,1,-2\n",
            "row 2, column 3 (capacity)",
            "negative",
        ),
        (
            "lat,lon\n1.5,1.5\n1.5,east\n",
            "row 3, column 2 (lon)",
            "\"east\" is not a longitude",
        ),
        (
            "lat,lon\n47,25,8,5\n",
            "row 2, column 3",
            "more cells than the header",
        ),
        (
            "lat,lon,name\n1,1,\"a\n2,2,b\n",
            "row 2, column 3",
            "never closed",
        ),
        ("name,age\nada,36\n", "row 1", "no coordinates"),
        (
            r#"{"type":"Feature","geometry":{"type":"LineString","coordinates":[]}}"#,
            "the file",
            "must be points",
        ),
    ] {
        let refusal = read(text.as_bytes(), as_servers()).unwrap_err().to_string();
        assert!(
            refusal.starts_with(&format!("{place}: ")) && refusal.contains(cause),
            "{refusal}"
        );
    }
}

#[test]
fn choices_correct_the_reader() {
    let columns = vec![("lat".into(), "lon".into()), ("lon".into(), "1".into())];
    assert_eq!(
        read(
            b"lat,lon\n151.25,-33.5\n",
            Choices {
                columns,
                ..as_servers()
            }
        )
        .unwrap()
        .0
        .servers[0]
            .at,
        Position::new(-33.5, 151.25)
    );
    let plane = Choices {
        coordinates: Some(Coordinates::Metres),
        ..as_servers()
    };
    let sites = read(b"easting,northing\n320000,5812000\n320300,5812400\n", plane)
        .unwrap()
        .0
        .servers;
    assert!((sites[0].at.distance_m(sites[1].at) - 500.0).abs() < 1e-3);
}

#[test]
fn too_many_rows_and_an_inflating_workbook_are_refused() {
    let rows = "lat,lon\n".to_string() + &"1,1\n".repeat(200_001);
    assert_eq!(
        read(rows.as_bytes(), as_servers()),
        Err(Error::too_many("servers", 200_000))
    );

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file(
            "xl/sharedStrings.xml",
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    (0..129).for_each(|_| archive.write_all(&vec![b' '; 1 << 20]).unwrap());
    assert_eq!(
        read(&archive.finish().unwrap().into_inner(), as_servers()),
        Err(Error::too_many("MiB when inflated", 128))
    );
}

#[test]
fn a_price_column_is_read_like_any_other() {
    let (scenario, _) = servers("lat;lon;Price\n1;1;2,5\n2;2;0\n3;3;\n");
    assert_eq!(
        scenario
            .servers
            .iter()
            .map(|server| server.price)
            .collect::<Vec<_>>(),
        [2.5, 0.0, 1.0]
    );
    let refusal = read(b"lat,lon,cost\n1,1,-2\n", as_servers())
        .unwrap_err()
        .to_string();
    assert!(refusal.starts_with("row 2, column 3 (cost)"), "{refusal}");
}

#[test]
fn a_population_is_suggested_as_the_count_and_used_once_chosen() {
    let as_users = |columns: &[(&str, &str)]| Choices {
        role: Some(Role::Users),
        columns: columns
            .iter()
            .map(|&(field, column)| (field.into(), column.into()))
            .collect(),
        ..Choices::default()
    };
    let table = b"lat,lon,POP2000\n1,1,250\n2,2,0\n";
    let (scenario, notes) = read(table, as_users(&[])).unwrap();
    assert!(
        !scenario.has_counts() && notes.contains("count=POP2000"),
        "{notes}"
    );

    let chosen = || as_users(&[("count", "POP2000")]);
    let (scenario, _) = read(table, chosen()).unwrap();
    assert_eq!((scenario.users[0].count, scenario.users[1].count), (250, 0));
    for bad in ["2.5", "-3"] {
        let refusal = read(
            format!("lat,lon,POP2000\n1,1,7\n2,2,{bad}\n").as_bytes(),
            chosen(),
        )
        .unwrap_err()
        .to_string();
        assert!(
            refusal.starts_with("row 3, column 3 (POP2000)"),
            "{refusal}"
        );
    }
}

#[test]
fn the_people_of_a_feature_with_several_points_are_shared_among_them() {
    let features = br#"{"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"TOTPOP": 101}, "geometry": {"type": "MultiPoint", "coordinates": [[1, 1], [1, 2]]}},
        {"type": "Feature", "properties": {"TOTPOP": 101}, "geometry": {"type": "Point", "coordinates": [2, 2]}}]}"#;
    let mut choices = Choices {
        role: Some(Role::Users),
        ..Choices::default()
    };
    let (_, notes) = read(features, choices.clone()).unwrap();
    assert!(notes.contains("count=TOTPOP"), "{notes}");

    choices.columns.push(("count".into(), "TOTPOP".into()));
    let (scenario, notes) = read(features, choices).unwrap();
    let counts: Vec<u32> = scenario.users.iter().map(|user| user.count).collect();
    assert_eq!(counts, [51, 50, 101]);
    assert!(
        notes.contains("202 people") && notes.contains("people of 1 feature"),
        "{notes}"
    );
}
