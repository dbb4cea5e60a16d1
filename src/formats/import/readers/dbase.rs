//! The table beside a shapefile. Its cells are taken as text, so that a bad one is refused as any table's is, and only if it is used.

use encoding_rs::Encoding;

use super::records::Values;
use crate::Error;
use crate::formats::import::sheet::number_cell;
use crate::formats::import::unpack::encoding::likely_encoding;

const HEADER_BYTES: usize = 32;
const FIELD_BYTES: usize = 32;
const NAME_BYTES: usize = 11;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';

struct Field {
    name: String,
    is_a_number: bool,
    length: usize,
}

pub struct Dbase {
    fields: Vec<Field>,
    records: Vec<u8>,
    record_bytes: usize,
    encoding: &'static Encoding,
}

impl Dbase {
    /// `code_page` is as a `.cpg` file has it, such as "UTF-8" or "1252".
    pub fn new(mut bytes: Vec<u8>, code_page: Option<&str>) -> Result<Self, Error> {
        let damaged = || Error::at("its .dbf file", "is damaged or cut short");
        let header = bytes.get(..HEADER_BYTES).ok_or_else(damaged)?;
        let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
        let [start, record_bytes] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let end = count
            .checked_mul(record_bytes)
            .and_then(|size| size.checked_add(start));
        let records = end
            .and_then(|end| bytes.get(start..end))
            .ok_or_else(damaged)?;
        let encoding = code_page
            .and_then(by_code_page)
            .unwrap_or_else(|| likely_encoding(records));

        let described = bytes
            .get(HEADER_BYTES..start)
            .ok_or_else(damaged)?
            .chunks_exact(FIELD_BYTES);
        let field = |written: &[u8]| {
            let name = written[..NAME_BYTES]
                .split(|&byte| byte == 0)
                .next()
                .unwrap_or_default();
            Field {
                name: encoding.decode(name).0.into(),
                is_a_number: b"NF".contains(&written[11]),
                length: written[16].into(),
            }
        };
        let fields: Vec<Field> = described
            .take_while(|written| written[0] != END_OF_FIELDS)
            .map(field)
            .collect();
        if fields.iter().map(|field| field.length).sum::<usize>() >= record_bytes {
            return Err(damaged());
        }
        bytes.truncate(start + records.len());
        bytes.drain(..start);
        Ok(Self {
            fields,
            records: bytes,
            record_bytes,
            encoding,
        })
    }

    pub fn len(&self) -> usize {
        self.records.len() / self.record_bytes
    }

    /// `None` for a record that was deleted.
    pub fn values(&self, index: usize) -> Option<Values> {
        let (&mark, mut rest) = self
            .records
            .chunks_exact(self.record_bytes)
            .nth(index)?
            .split_first()?;
        let value = |field: &Field| {
            let (written, later) = rest.split_at(field.length);
            rest = later;
            let text = self.encoding.decode(written).0;
            let text = text.trim_matches([' ', '\0']);
            // A number that is not known is written as stars.
            let cell = if field.is_a_number {
                number_cell(text.trim_matches('*').into())
            } else {
                text.into()
            };
            (field.name.clone(), cell)
        };
        (mark != DELETED).then(|| self.fields.iter().map(value).collect())
    }
}

fn by_code_page(written: &str) -> Option<&'static Encoding> {
    let label = match written.trim().trim_start_matches("ANSI ") {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        page if page.starts_with("8859") => {
            format!("iso-8859-{}", page[4..].trim_start_matches('-'))
        }
        page if page.parse::<u16>().is_ok() => format!("windows-{page}"),
        label => label.into(),
    };
    Encoding::for_label(label.as_bytes())
}
