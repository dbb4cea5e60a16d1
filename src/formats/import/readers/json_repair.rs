//! JSON as people and Python write it: with comments, a comma before a closing bracket, NaN or Infinity.

/// Python's words for what JSON has no number for. An infinity becomes text, so that a column in use refuses it.
const WORDS: [(&str, &str); 3] = [
    ("NaN", "null"),
    ("Infinity", "\"inf\""),
    ("-Infinity", "\"-inf\""),
];

/// The length of the comment with which `text` starts.
fn comment_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'#', ..] | [b'/', b'/', ..] => Some(
            text.iter()
                .position(|&byte| byte == b'\n')
                .unwrap_or(text.len()),
        ),
        [b'/', b'*', rest @ ..] => Some(4 + rest.windows(2).position(|end| end == b"*/")?),
        _ => None,
    }
}

pub fn after_comments(mut text: &str) -> &str {
    text = text.trim_start();
    while let Some(length) = comment_length(text.as_bytes()) {
        text = text[length..].trim_start();
    }
    text
}

/// Plain JSON with the same lines, unless `text` is plain already.
pub fn repaired(text: &str) -> Option<String> {
    let bytes = text.as_bytes();
    let mut plain = Plain::default();
    let mut last_comma = None;
    let mut at = 0;
    while at < bytes.len() {
        let rest = &bytes[at..];
        let mut length = 1;
        if rest[0].is_ascii_whitespace() {
            at += 1;
            continue;
        }
        if let Some(length) = comment_length(rest) {
            plain.replace(
                text,
                at,
                length,
                &"\n".repeat(text[at..at + length].matches('\n').count()),
            );
            at += length;
            continue;
        }
        if rest[0] == b'"' {
            length = string_length(rest);
        } else if let (b']' | b'}', Some(comma)) = (rest[0], last_comma) {
            plain.blank_out(text, comma);
        } else if let Some((word, meaning)) = WORDS
            .iter()
            .find(|(word, _)| rest.starts_with(word.as_bytes()))
        {
            length = word.len();
            plain.replace(text, at, length, meaning);
        }
        last_comma = (rest[0] == b',').then(|| plain.text.len() + at - plain.copied);
        at += length;
    }
    (plain.copied > 0).then(|| plain.text + &text[plain.copied..])
}

fn string_length(text: &[u8]) -> usize {
    let mut length = 1;
    while length < text.len() && text[length] != b'"' {
        length += if text[length] == b'\\' { 2 } else { 1 };
    }
    length + 1
}

/// The repaired text, up to the last change.
#[derive(Default)]
struct Plain {
    text: String,
    /// The bytes of the original that it covers.
    copied: usize,
}

impl Plain {
    fn replace(&mut self, original: &str, at: usize, length: usize, with: &str) {
        self.text.extend([&original[self.copied..at], with]);
        self.copied = at + length;
    }

    /// `comma` is a place in the repaired text, which may not reach that far yet.
    fn blank_out(&mut self, original: &str, comma: usize) {
        match comma.checked_sub(self.text.len()) {
            Some(ahead) => self.replace(original, self.copied + ahead, 1, " "),
            None => self.text.replace_range(comma..=comma, " "),
        }
    }
}
