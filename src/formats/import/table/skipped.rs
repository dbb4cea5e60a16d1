//! Rows that are not servers or users, and are passed over by name.

use crate::formats::import::schema::headers::Words;
use crate::formats::import::sheet::Row;
use crate::text::{counted, listed};

const TOTALS: &str = "total totals subtotal grandtotal sum summe gesamt gesamtergebnis totaal totale totaux suma average mean итого всего 合计 总计 合計";
/// Enough row numbers for a note; the rest are counted.
const MOST_NAMED: usize = 20;
/// A spreadsheet often shows a total to two decimals, which is off by up to 0.005.
const SUM_TOLERANCE: f64 = 0.006;
/// A longer cell is a remark that happens to hold the word.
const MOST_LABEL_BYTES: usize = 29;

#[derive(Clone, Copy)]
pub enum Reason {
    NoPosition,
    Totals,
    Header,
}

#[derive(Default)]
pub struct Skipped {
    /// Row numbers, for each [`Reason`].
    no_position: Vec<usize>,
    totals: Vec<usize>,
    headers: Vec<usize>,
    /// Of the coordinates kept so far, to know a row that adds them up.
    sums: (f64, f64),
    kept: usize,
}

impl Skipped {
    pub fn skip(&mut self, row: &Row<'_>, reason: Reason) {
        let numbers = match reason {
            Reason::NoPosition => &mut self.no_position,
            Reason::Totals => &mut self.totals,
            Reason::Header => &mut self.headers,
        };
        numbers.push(row.number);
    }

    pub fn keep(&mut self, (lat, lon): (f64, f64)) {
        self.sums = (self.sums.0 + lat, self.sums.1 + lon);
        self.kept += 1;
    }

    pub fn is_most_of_the_file(&self) -> bool {
        self.no_position.len() > self.kept
    }

    /// A label alone is not enough where the position is a sound one, since a site may be called Total.
    pub fn is_totals(&self, row: &Row<'_>, written: Option<(f64, f64)>, is_a_place: bool) -> bool {
        let is_near_sums = |(lat, lon): (f64, f64)| {
            (lat - self.sums.0).abs() < SUM_TOLERANCE && (lon - self.sums.1).abs() < SUM_TOLERANCE
        };
        let is_sum = self.kept > 1 && written.is_some_and(is_near_sums);
        let has_word = |words| {
            row.cells
                .iter()
                .any(|cell| cell.len() <= MOST_LABEL_BYTES && Words::of(cell).has(words))
        };
        match (is_a_place, is_sum) {
            (false, _) => is_sum || has_word(TOTALS),
            (true, true) => has_word(TOTALS),
            (true, false) => ["average", "mean"]
                .iter()
                .any(|word| row.cells[0].eq_ignore_ascii_case(word)),
        }
    }

    pub fn notes(&self, row_word: &str) -> impl Iterator<Item = String> {
        let reasons = [
            (&self.no_position, "with no position"),
            (&self.totals, "of totals"),
            (&self.headers, "repeating the header"),
        ];
        reasons
            .into_iter()
            .filter(|(numbers, _)| !numbers.is_empty())
            .map(move |(numbers, why)| {
                let named: Vec<String> = numbers.iter().map(usize::to_string).collect();
                format!(
                    "skipped {} {why}: {row_word} {}",
                    counted(numbers.len(), row_word),
                    listed(&named, MOST_NAMED)
                )
            })
    }
}
