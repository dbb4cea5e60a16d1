//! What a column's name says about it.

use super::{Field, Role, Unit};

const LATITUDE: &str = "latitude lat latitud latitudine breitengrad breite широта 纬度 緯度 위도";
const LONGITUDE: &str =
    "longitude lon lng long longitud longitudine longtitude längengrad laengengrad länge долгота 经度 経度 경도";
const POINT: &str = "latlon latlng latlong lonlat lnglat longlat geopoint coordinates coordinate coords coordonnees coordonnées \
                     koordinaten location position point geometry geom wkt geolocation gps";
const ID: &str = "id siteid serverid userid cellid uid name code cell site user server ip";
const RADIUS: &str = "radius range coverage r rad reach rayon reichweite радиус 半径";
const RESOURCES: [(&str, &str); 5] = [
    ("cpu", "cpu cpus vcpu vcpus cores"),
    ("memory", "memory ram mem"),
    ("vram", "vram gpu"),
    ("bandwidth", "bandwidth bw"),
    ("storage", "storage disk"),
];
const AMOUNT: &str = "capacity cap demand maxusers slots kapazität capacité";
/// Words that make "range" or "capacity" mean something else.
const OTHER_QUANTITY: &str = "frequency freq ip date time price age battery error accuracy band type";

/// A name as lower-case words: `SiteLat_WGS84` is site, lat, wgs, 84.
pub struct Words(Vec<String>);

impl Words {
    pub fn of(name: &str) -> Self {
        let (mut spaced, mut last) = (String::new(), ' ');
        for letter in name.chars() {
            if (last.is_lowercase() && letter.is_uppercase()) || last.is_numeric() != letter.is_numeric() {
                spaced.push(' ');
            }
            spaced.extend(letter.to_lowercase());
            last = letter;
        }
        Self(spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect())
    }

    /// How well the name matches one of `aliases`: lower is better. The whole name beats one word of it.
    fn rank(&self, aliases: &str) -> Option<usize> {
        let (joined, aliases) = (self.0.concat(), aliases.split_whitespace());
        let by_word = || aliases.clone().position(|alias| self.0.iter().any(|word| word == alias));
        aliases.clone().position(|alias| alias == joined).or_else(|| Some(100 * self.0.len() + by_word()?))
    }

    fn has(&self, aliases: &str) -> bool {
        self.rank(aliases).is_some()
    }

    pub fn rank_as(&self, field: Field) -> Option<usize> {
        let is_short = self.0.len() <= 5;
        let is_own_quantity = is_short && !self.has(OTHER_QUANTITY);
        match field {
            Field::Lat => self.rank(LATITUDE).filter(|_| is_short && !self.has(LONGITUDE)),
            Field::Lon => self.rank(LONGITUDE).filter(|_| is_short && !self.has("latitude lat name")),
            Field::Id => self
                .rank(ID)
                .filter(|&rank| rank < 100 || self.0.last().is_some_and(|word| word == "id" || word == "name")),
            // Words like "r" and "coverage" mean a radius only alone or with a unit.
            Field::Radius => self.rank(RADIUS).filter(|&rank| {
                is_own_quantity
                    && (rank < 100 || self.has("radius range") || (self.0.len() == 2 && self.unit().is_some()))
            }),
            Field::Heads => self.rank(AMOUNT).filter(|_| is_own_quantity && self.resource().is_none()),
        }
    }

    /// As a column with both coordinates.
    pub fn rank_as_point(&self) -> Option<usize> {
        (self.has(LATITUDE) && self.has(LONGITUDE)).then_some(0).or_else(|| self.rank(POINT))
    }

    pub fn puts_longitude_first(&self) -> bool {
        self.0.concat().starts_with("lon") || self.0.concat().starts_with("lng")
    }

    /// As a coordinate that may be in metres or in degrees.
    pub fn rank_as_plane(&self, field: Field) -> Option<usize> {
        self.rank(if field == Field::Lat { "y northing north ycoord" } else { "x easting east xcoord" })
            .filter(|_| self.0.len() <= 3)
    }

    pub fn unit(&self) -> Option<Unit> {
        self.0.iter().find_map(|word| Unit::named(word))
    }

    /// The resource of "cpu", "RAM (GB)", "capacity_gpus" or "demand: disk".
    pub fn resource(&self) -> Option<String> {
        let known = RESOURCES.iter().find(|(_, aliases)| self.has(aliases));
        let is_amount = self.has("capacity demand") && !self.has(OTHER_QUANTITY);
        if let Some((name, _)) =
            known.filter(|_| self.0.len() <= 3 && !self.has("model type name id usage utilisation utilization"))
        {
            return Some(name.to_string());
        }
        let is_filler = |word: &&String| {
            "capacity demand users user max total server site of in per".split(' ').any(|filler| filler == *word)
        };
        let rest: Vec<&str> = self.0.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
        (is_amount && !rest.is_empty()).then(|| rest.join(" "))
    }
}

impl Role {
    /// The role that a file's, sheet's or column's name suggests.
    pub fn named_in(name: &str) -> Option<Self> {
        let words = Words::of(name);
        if words.has("user users client clients device devices demand ue people") {
            Some(Self::Users)
        } else {
            words
                .has("site sites server servers station stations tower towers cell cells radius range capacity")
                .then_some(Self::Servers)
        }
    }
}
