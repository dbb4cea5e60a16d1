//! A cell as a time.

use jiff::civil::{DateTime, Time};
use jiff::{SignedDuration, Timestamp};

/// As seconds these would be thousands of years, so they are Unix time in thousandths, millionths or billionths.
const FINER_UNITS: [(f64, f64); 3] = [(1e17, 1e9), (1e14, 1e6), (1e11, 1e3)];
pub const SECONDS_A_DAY: f64 = 86_400.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number,
    Date,
    TimeOfDay,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub kind: Kind,
    pub second: f64,
    /// As the cell has it, in seconds after midnight. 0 for a number.
    pub time_of_day: f64,
}

impl Kind {
    pub fn words(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Date => "a date",
            Self::TimeOfDay => "a time without a date",
        }
    }
}

/// Seconds, Unix time, an ISO date with its time, or a time of day. A date without an offset is taken to be in UTC.
pub fn read(cell: &str, number: Option<f64>) -> Option<Stamp> {
    if let Some(number) = number.filter(|number| number.is_finite()) {
        let unit = FINER_UNITS.iter().find(|unit| number.abs() >= unit.0);
        let second = number / unit.map_or(1.0, |unit| unit.1);
        return Some(Stamp {
            kind: Kind::Number,
            second,
            time_of_day: 0.0,
        });
    }
    let since_midnight = |time: Time| time.duration_since(Time::midnight()).as_secs_f64();
    let text = cell
        .trim_end_matches(" UTC")
        .replacen('/', "-", 2)
        .replace(" +", "+")
        .replace(" -", "-");
    let Ok(written) = text.trim_end_matches(['Z', 'z']).parse::<DateTime>() else {
        let second = since_midnight(text.parse().or_else(|_| format!("0{text}").parse()).ok()?);
        return Some(Stamp {
            kind: Kind::TimeOfDay,
            second,
            time_of_day: second,
        });
    };
    let in_utc = || written.duration_since(DateTime::constant(1970, 1, 1, 0, 0, 0, 0));
    let since_1970: SignedDuration = text
        .parse()
        .map_or_else(|_| in_utc(), Timestamp::as_duration);
    Some(Stamp {
        kind: Kind::Date,
        second: since_1970.as_secs_f64(),
        time_of_day: since_midnight(written.time()),
    })
}

/// A workbook's cell that is formatted as a date or a time, in ISO's form.
pub fn of_workbook(cell: calamine::ExcelDateTime) -> String {
    if cell.is_duration() {
        return format!("{} s", (cell.as_f64() * SECONDS_A_DAY * 1e3).round() / 1e3);
    }
    let (year, month, day, hour, minute, second, thousandths) = cell.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{thousandths:03}")
}
