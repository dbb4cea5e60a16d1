//! Bytes to text, whatever the encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::Error;

/// The text, and the name of its encoding if that had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>), Error> {
    let start = &bytes[..bytes.len().min(4096)];
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::at("the file", "is UTF-32 text; save it as UTF-8"));
    }
    // In UTF-16, every digit and comma has a zero byte on one side.
    let mostly_zero =
        |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    let certain = Encoding::for_bom(bytes).map(|found| found.0);
    let (text, guessed) =
        match certain.or_else(|| [UTF_16BE, UTF_16LE].into_iter().zip(0..).find(|e| mostly_zero(e.1)).map(|e| e.0)) {
            Some(encoding) => (encoding.decode(bytes).0, None),
            None => match std::str::from_utf8(bytes) {
                Ok(text) => (Cow::Borrowed(text), None),
                Err(error) => {
                    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
                    let telling = &bytes[error.valid_up_to().saturating_sub(100)..];
                    detector.feed(&telling[..telling.len().min(1 << 16)], false);
                    let encoding = detector.guess(None, chardetng::Utf8Detection::Deny);
                    (encoding.decode(bytes).0, Some(encoding.name()))
                }
            },
        };
    if text.trim_end_matches('\0').bytes().take(4096).any(|byte| byte == 0) {
        return Err(Error::at("the file", "is not text; use CSV, TSV, .xlsx, GeoJSON or a scenario file"));
    }
    Ok((text, guessed))
}
