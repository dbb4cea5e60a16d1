//! Files as they are found in the field, each with its right reading.

use std::io::{Cursor, Write};

use super::tests::{as_servers, read, servers};
use super::*;
use crate::generate::Settings;
use crate::model::Position;
use crate::{Error, Scenario};

pub const KML: &str = r#"<?xml version="1.0"?><kml xmlns="x"><Document><name>Doc</name>
    <Placemark><name>a &amp; b</name><LookAt><longitude>1</longitude><latitude>2</latitude></LookAt>
      <ExtendedData><Data name="radius"><value>70</value></Data></ExtendedData><Point><coordinates> -70.25,20.5,9 </coordinates></Point></Placemark>
    <Placemark><name>road</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
    <Placemark><name><![CDATA[c]]></name><Point><coordinates>-70.75,21</coordinates></Point></Placemark></Document></kml>"#;
pub const GPX: &str = r#"<gpx><wpt lat="20.5" lon="-70.25"><name>a</name></wpt><wpt lat="21" lon="-70.75"/><trk><trkseg><trkpt lat="1" lon="1"/></trkseg></trk></gpx>"#;
pub const KEYED: &str = r#"{"a": {"place": {"latitude": 20.5, "longitude": -70.25}}, "b": {"place": {"latitude": 21, "longitude": -70.75}}}"#;

pub fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive
            .start_file(
                *name,
                zip::write::SimpleFileOptions::default().compression_level(Some(1)),
            )
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn assert_two_places(bytes: &[u8], choices: Choices) -> String {
    let shown = String::from_utf8_lossy(bytes);
    let (scenario, notes) =
        read(bytes, choices).unwrap_or_else(|error| panic!("{error} in {shown}"));
    let places: Vec<Position> = scenario.servers.iter().map(|server| server.at).collect();
    let is_near = |at: Position, lat, lon| at.distance_m(Position::new(lat, lon)) < 0.5;
    assert!(
        places.len() == 2 && is_near(places[0], 20.5, -70.25) && is_near(places[1], 21.0, -70.75),
        "{places:?} from {shown}"
    );
    notes
}

fn geojson(crs: &str, points: [&str; 2]) -> String {
    let features = points.map(|point| {
        format!(
            r#"{{"type": "Feature", "geometry": {{"type": "Point", "coordinates": [{point}]}}}}"#
        )
    });
    format!(
        r#"{{"type": "FeatureCollection", "crs": {{"properties": {{"name": "{crs}"}}}}, "features": [{}]}}"#,
        features.join(",")
    )
}

#[test]
fn every_way_of_writing_two_places_gives_them() {
    let texts = [
        r#"[{"lat": 20.5, "lng": -70.25}, {"lat": "21", "lng": "-70.75"}]"#,
        "{\"lat\": 20.5, \"lon\": -70.25}\n{\"lat\": 21, \"lon\": -70.75}\n",
        r#"[["lon", "lat"], [-70.25, 20.5], [-70.75, 21]]"#,
        r#"{"lat": {"0": 20.5, "1": 21}, "lon": {"0": -70.25, "1": -70.75}}"#,
        r#"{"columns": ["lon", "lat"], "index": [0, 1], "data": [[-70.25, 20.5], [-70.75, 21]]}"#,
        r#"{"ok": true, "data": {"stations": [{"at": {"type": "Point", "coordinates": [-70.25, 20.5]}, "geom": [-70.25, 20.5]}, {"geom": [-70.75, 21]}]}}"#,
        r#"{"version": 0.6, "elements": [{"lat": 20.5, "lon": -70.25, "tags": {"a": "b"}}, {"type": "way", "center": {"lat": 21, "lon": -70.75}}]}"#,
        KEYED,
        KML,
        GPX,
        "LAT_DEG,LAT_MIN,LAT_SEC,LAT_DIR,LON_DEG,LON_MIN,LON_SEC,LON_DIR\n20,30,0,N,70,15,0,W\n21,0,0,N,70,44,60,W\n",
        "lat,lon\n20N30'00\",70W15'00\"\n21 00 00 N,70:45:00 W\n",
        "name,geometry\na,\"c(-70.25, 20.5)\"\nb,\"c(-70.75, 21)\"\n",
        "\"place (lng/lat) position\"\n\"-70.25, 20.5\"\n\"-70.75, 21.0\"\n",
        "POINT (-70.25 20.5)\nPOINT (-70.75 21)\n",
        "站点经度,站点纬度\n－７０．２５,２０．５\n-70.75,２１\n",
        "lat_rad,lon_rad\n0.357792497,-1.226093800\n0.366519143,-1.234820446\n",
        &geojson(
            "EPSG:3857",
            ["-7820194.23, 2332357.81", "-7875853.97, 2391878.59"],
        ),
        &geojson(
            "urn:ogc:def:crs:EPSG::32619",
            ["369653.42, 2267310.88", "318103.42, 2323143.35"],
        ),
    ];
    texts
        .into_iter()
        .for_each(|text| drop(assert_two_places(text.as_bytes(), as_servers())));
    let table = b"lat,lon\n20.5,-70.25\n21,-70.75\n";
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(table).unwrap();
    for bytes in [
        zipped(&[("doc.kml", KML.as_bytes())]),
        zipped(&[
            ("README.txt", b"Hello"),
            ("__MACOSX/._a.csv", b"\0"),
            ("a.csv", table),
        ]),
        gzip.finish().unwrap(),
    ] {
        assert_two_places(&bytes, as_servers());
    }
    let marked = servers(KML).0;
    assert_eq!(
        (marked.servers[0].id(), marked.servers[0].radius_m),
        ("a & b", 70.0)
    );
}

#[test]
fn rows_and_columns_that_are_passed_over_are_named() {
    let text = "name,lat,lon,radius,colour\n,deg,deg,km,\nTotal,20.5,-70.25,2,red\nb,NA,n/a,1,\nname,lat,lon,radius,colour\nc,21,-70.75,1,\nSum,41.5,-141,3,\n";
    let notes = assert_two_places(text.as_bytes(), as_servers());
    for note in [
        "row 2 read as the columns’ units",
        "no position: row 4",
        "repeating the header: row 5",
        "of totals: row 7",
        "not used: colour",
    ] {
        assert!(notes.contains(note), "{note} is not in {notes}");
    }
    assert_eq!(servers(text).0.servers[0].radius_m, 2000.0);
    assert!(servers(KML).1.contains("passed over 1 line"));
}

#[test]
fn guesses_can_be_corrected() {
    assert_two_places(
        b"where,position\na,\"-70.25, 20.5\"\nb,\"-70.75, 21.0\"\n",
        Choices {
            order: Some(PairOrder::LonLat),
            ..as_servers()
        },
    );
    let cyrillic = encoding_rs::KOI8_R.encode("id,lat,lon\nя,1,1\n").0;
    assert_eq!(
        read(
            &cyrillic,
            Choices {
                encoding: Some("koi8-r".into()),
                ..as_servers()
            }
        )
        .unwrap()
        .0
        .servers[0]
            .id,
        "я"
    );
    let columns = vec![("lon".into(), "2".into()), ("lat".into(), "3".into())];
    let grid = read(
        b"a,500100,6000\nb,500400,6400\n",
        Choices {
            columns,
            coordinates: Some(Coordinates::Metres),
            ..as_servers()
        },
    )
    .unwrap()
    .0;
    for sites in [grid.servers, servers("x_km,y_km\n1,1\n1.3,1.4\n").0.servers] {
        assert!((sites[0].at.distance_m(sites[1].at) - 500.0).abs() < 1e-3);
    }
}

#[test]
fn text_survives_a_stray_byte_and_an_old_mac() {
    let stray = ["id,lat,lon\nZürich,1,1\nGen".as_bytes(), b"\xe8ve,1,1\n"].concat();
    let mac = encoding_rs::MACINTOSH
        .encode("Name;Breite;Länge\rZürich;1,5;1,5\rGenève;1,5;1,5\r")
        .0;
    for bytes in [&stray[..], &mac] {
        let scenario = read(bytes, as_servers()).unwrap().0;
        assert_eq!(
            [scenario.servers[0].id(), scenario.servers[1].id()],
            ["Zürich", "Genève"]
        );
    }
}

fn pair_of_files(sites: &str, users: &str) -> Result<Scenario, Error> {
    let table = |text: &str, role| {
        let choices = Choices {
            role: Some(role),
            ..Choices::default()
        };
        let Ok(Content::Sheet(sheet)) = open(text.as_bytes(), &choices) else {
            panic!("{text} is no table")
        };
        sheet
            .read(
                &Layout::detect(&sheet.sample, "", &choices).unwrap(),
                &|_| (),
            )
            .unwrap()
    };
    assemble(
        "",
        table(sites, Role::Servers),
        table(users, Role::Users),
        &Settings::default(),
    )?
    .0
    .whole(&Settings::default())
}

#[test]
fn amounts_come_from_the_right_column_in_one_unit() {
    let scenario = pair_of_files(
        "lat,lon,cpu_used,cpu_free,cpu_total,RAM (GiB),bandwidth_Gbps,capacity\n1,1,3,5,8,2,1,4\n",
        "lat,lon,cpu_used,memoryMB,bw Mbit/s\n1,1,2,512,30\n",
    )
    .unwrap();
    assert_eq!(scenario.resources, ["cpu", "memory", "bandwidth", "slots"]);
    assert_eq!(
        (&*scenario.servers[0].capacity, &*scenario.users[0].demand),
        (
            &[8.0, 2048.0, 1000.0, 4.0][..],
            &[2.0, 512.0, 30.0, 1.0][..]
        )
    );
    assert!(
        pair_of_files("lat,lon,cpu_ghz\n1,1,3\n", "lat,lon,cpu_cores\n1,1,2\n")
            .unwrap_err()
            .to_string()
            .contains("cannot be compared")
    );
    let typed =
        servers(r#"[{"name": "", "mac": "0a:1b", "lat": "1,5", "lon": "2,5", "radius": 1.125, "range": "far"}]"#).0;
    assert_eq!(
        (typed.servers[0].id(), typed.servers[0].radius_m),
        ("0a:1b", 1.125)
    );
}

#[test]
fn what_cannot_be_read_rightly_is_refused() {
    for (text, message) in [
        (
            "Ort;Hoch;Rechts\nAu;48,5;9,1\nEck;48,6;9,2\n",
            "no coordinates among \"Ort\", \"Hoch\" and \"Rechts\"",
        ),
        (
            &geojson("EPSG:1234", ["1, 2", "3, 4"]),
            "crs: \"EPSG:1234\" is not",
        ),
        (
            "lat_deg,lat_min,lon_deg,lon_min\n1,75,1,1\n",
            "row 2, column 2 (lat_min)",
        ),
        (&KML[..KML.len() - 17], "line 5"),
        (
            r#"{"version": 1, "resources": [], "servers": [], "users": [{"id": "u", "lat": "x", "lon": 1, "demand": []}]}"#,
            r#"user 1 ("u"): lat must be a number, not "x""#,
        ),
        (
            r#"{"version": 1, "resources": [], "servers": [{"id": "s", "lat": 1, "lon": 1, "radius_m": 1}], "users": []}"#,
            r#"server 1 ("s"): capacity is missing"#,
        ),
    ] {
        let refusal = read(text.as_bytes(), as_servers()).unwrap_err().to_string();
        assert!(refusal.contains(message), "{refusal}");
    }
}

#[test]
fn no_part_of_an_archive_may_outgrow_the_limits() {
    let refusal = |members: &[(&str, &[u8])]| {
        read(&zipped(members), as_servers())
            .unwrap_err()
            .to_string()
    };
    assert!(
        refusal(&[("xl/styles.xml", "<xf/>".repeat(1_000_000).as_bytes())])
            .contains("of memory for xl/styles.xml")
    );
    assert!(
        refusal(&[(
            "xl/worksheets/sheet1.xml",
            "<c><v>1</v></c>".repeat(1_200_000).as_bytes()
        )])
        .contains("in one row")
    );
    assert!(refusal(&[("a.csv", &vec![b' '; 257 << 20])]).contains("256 MiB when inflated"));
    assert!(
        refusal(&[(
            "a.kmz",
            &zipped(&[("b.kmz", &zipped(&[("doc.kml", KML.as_bytes())]))])
        )])
        .contains("within archives")
    );
    let deep = format!("<kml><Placemark>{}", "<a>".repeat(300));
    assert!(
        read(deep.as_bytes(), as_servers())
            .unwrap_err()
            .to_string()
            .contains("levels of nesting")
    );
}
