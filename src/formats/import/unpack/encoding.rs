//! Bytes to text, whatever the encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::text::counted;

/// Enough of a file's start to tell text from other data, and UTF-16 from other text.
const SNIFFED_BYTES: usize = 4096;
/// The detector reads from a little before the first byte that is not UTF-8, to have its word whole.
const DETECTOR_LEAD_BYTES: usize = 100;
/// The detector is slow, and has made up its mind by then.
const DETECTOR_BYTES: usize = 1 << 16;

/// The text, and a note if its encoding had to be guessed. `chosen` is a label such as "shift_jis".
pub fn decode<'a>(
    bytes: &'a [u8],
    chosen: Option<&str>,
) -> Result<(Cow<'a, str>, Option<String>), Error> {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::at("the file", "is UTF-32 text; save it as UTF-8"));
    }
    let unknown = |label| {
        Error::at(
            format!("encoding {label:?}"),
            "is not known; try utf-8, windows-1252, macintosh, gbk or shift_jis",
        )
    };
    let chosen = chosen
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    // In UTF-16, every digit and comma has a zero byte on one side.
    let is_mostly_zero = |offset| {
        let side = start.iter().skip(offset).step_by(2);
        let zeros = side.filter(|&&byte| byte == 0).count();
        let code_units = start.len() / 2;
        zeros > code_units / 2
    };
    let wide = if is_mostly_zero(0) {
        Some(UTF_16BE)
    } else if is_mostly_zero(1) {
        Some(UTF_16LE)
    } else {
        None
    };
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let (text, note) = match (chosen.or(marked).or(wide), str::from_utf8(bytes)) {
        (Some(encoding), _) => (encoding.decode(bytes).0, None),
        (None, Ok(text)) => (Cow::Borrowed(text), None),
        (None, Err(error)) => guess(bytes, error.valid_up_to()),
    };
    if text
        .trim_end_matches('\0')
        .bytes()
        .take(SNIFFED_BYTES)
        .any(|byte| byte == 0)
    {
        return Err(Error::at(
            "the file",
            "is not text; use CSV, a workbook, JSON, GeoJSON, KML, GPX, a shapefile or a scenario file",
        ));
    }
    Ok((text, note))
}

fn guess(bytes: &[u8], first_fault: usize) -> (Cow<'_, str>, Option<String>) {
    let sound = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|letter| !letter.is_ascii())
        .count();
    let stray = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    // Text in another encoding seldom happens to be valid UTF-8 even half the time.
    if sound > 0 && sound + 1 >= 2 * stray {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
        return (
            text.into(),
            Some(format!(
                "read as UTF-8, with {} taken as windows-1252",
                counted(stray, "stray byte")
            )),
        );
    }
    let detected = detect(bytes, first_fault);
    let encoding = if is_from_an_old_mac(bytes) && detected.is_single_byte() {
        MACINTOSH
    } else {
        detected
    };
    (
        encoding.decode(bytes).0,
        Some(format!("not UTF-8, so read as {}", encoding.name())),
    )
}

fn detect(bytes: &[u8], first_fault: usize) -> &'static Encoding {
    let telling = &bytes[first_fault.saturating_sub(DETECTOR_LEAD_BYTES)..];
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&telling[..telling.len().min(DETECTOR_BYTES)], false);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

/// For text that is decoded piece by piece.
pub fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    str::from_utf8(bytes).map_or_else(
        |error| detect(bytes, error.valid_up_to()),
        |_| encoding_rs::UTF_8,
    )
}

/// Old Macs end lines with a bare return, and keep their accented letters where other code pages have next to none.
fn is_from_an_old_mac(bytes: &[u8]) -> bool {
    let has_bare_returns = bytes.contains(&b'\r') && !bytes.contains(&b'\n');
    let has_mac_accents = bytes.iter().any(|byte| (0x80..0xa0).contains(byte));
    let has_windows_accents = bytes.iter().any(|&byte| byte >= 0xe0);
    has_bare_returns && has_mac_accents && !has_windows_accents
}
