//! Where a user is through a day.

use serde::{Deserialize, Serialize};

use super::Position;
use super::position::{check_latitude, check_longitude};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub second: f64,
    pub at: Position,
}

/// As a file has it: a second, a latitude and a longitude for each sample, and `None` for an absence.
type Written = Vec<Option<[f64; 3]>>;

/// The spells in which a user is present, in order. None of them is empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Track(Vec<Vec<Sample>>);

impl Track {
    pub fn new(mut spells: Vec<Vec<Sample>>) -> Self {
        spells.retain(|spell| !spell.is_empty());
        Self(spells)
    }

    pub fn samples(&self) -> impl Iterator<Item = Sample> {
        self.0.iter().flatten().copied()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// Each sample with the next of its spell.
    #[cfg(feature = "web")]
    pub fn legs(&self) -> impl Iterator<Item = [Sample; 2]> {
        self.0
            .iter()
            .flat_map(|spell| spell.windows(2))
            .map(|pair| [pair[0], pair[1]])
    }

    /// The first and the last second of each spell.
    pub fn spells(&self) -> impl Iterator<Item = (f64, f64)> {
        (self.0.iter()).map(|spell| (spell[0].second, spell[spell.len() - 1].second))
    }

    /// Linear in latitude and longitude between two samples. `None` while the user is absent.
    pub fn at(&self, second: f64) -> Option<Position> {
        let begun = self.0.partition_point(|spell| spell[0].second <= second);
        let spell = &self.0[begun.checked_sub(1)?];
        let passed = spell.partition_point(|sample| sample.second <= second);
        let from = spell[passed - 1];
        let Some(to) = spell.get(passed) else {
            return (second == from.second).then_some(from.at);
        };
        let between =
            |a: f64, b: f64| a + (b - a) * (second - from.second) / (to.second - from.second);
        Some(Position::new(
            between(from.at.lat, to.at.lat),
            between(from.at.lon, to.at.lon),
        ))
    }

    pub fn check(&self) -> Result<(), String> {
        if self.0.is_empty() {
            return Err("track has no samples".into());
        }
        let mut latest = f64::MIN;
        for (number, Sample { second, at }) in (1..).zip(self.samples()) {
            let refusal = |cause: String| format!("sample {number} of track: {cause}");
            if !second.is_finite() {
                return Err(refusal("its second must be a finite number".into()));
            } else if second < latest {
                return Err(refusal(format!("second {second} comes before {latest}")));
            }
            check_latitude(at.lat).map_err(|cause| refusal(format!("lat {cause}")))?;
            check_longitude(at.lon).map_err(|cause| refusal(format!("lon {cause}")))?;
            latest = second;
        }
        Ok(())
    }
}

impl From<Written> for Track {
    fn from(entries: Written) -> Self {
        let sample = |&[second, lat, lon]: &[f64; 3]| Sample {
            second,
            at: Position::new(lat, lon),
        };
        let spell = |entries: &[Option<[f64; 3]>]| entries.iter().flatten().map(sample).collect();
        Self::new(entries.split(Option::is_none).map(spell).collect())
    }
}

impl From<Track> for Written {
    fn from(track: Track) -> Self {
        let mut entries = Self::new();
        for spell in track.0 {
            entries.extend((!entries.is_empty()).then_some(None));
            entries.extend(
                spell
                    .iter()
                    .map(|it| Some([it.second, it.at.lat, it.at.lon])),
            );
        }
        entries
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_user_is_there_from_the_first_second_of_a_spell_to_its_last() {
        let written = vec![
            Some([10.0, 0.0, 0.0]),
            Some([20.0, 1.0, 2.0]),
            None,
            Some([40.0, 5.0, 5.0]),
        ];
        let track = Track::from(written.clone());
        let at = |second| track.at(second).and_then(Position::degrees);
        assert_eq!(
            [10.0, 15.0, 20.0, 40.0].map(at),
            [(0.0, 0.0), (0.5, 1.0), (1.0, 2.0), (5.0, 5.0)].map(Some)
        );
        assert_eq!([9.9, 20.1, 39.0, 41.0].map(at), [None; 4]);
        assert_eq!(Written::from(track), written);
    }
}
