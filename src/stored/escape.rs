//! The two reversible ways in which labels are protected in text files.

use std::borrow::Cow;

/// Which white space in a label is escaped.
#[derive(Clone, Copy, PartialEq)]
pub enum Spaces {
    AtEnds,
    All,
}

/// Appends `label` with backslash escapes for all that would break a tab-separated line.
pub fn escape(label: &str, spaces: Spaces, out: &mut Vec<u8>) {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'\\' | b'#');
    if label.bytes().all(is_plain) {
        return out.extend_from_slice(label.as_bytes());
    }
    for (place, c) in label.char_indices() {
        let mut buffer = [0; 4];
        let bytes = c.encode_utf8(&mut buffer).as_bytes();
        let at_an_end = place == 0 || place + bytes.len() == label.len();
        let is_blank = c.is_whitespace() || c == '\u{feff}';
        let is_unsafe_blank = is_blank && (at_an_end || spaces == Spaces::All);
        match c {
            '\\' => out.extend_from_slice(b"\\\\"),
            '\t' => out.extend_from_slice(b"\\t"),
            '\n' => out.extend_from_slice(b"\\n"),
            '\r' => out.extend_from_slice(b"\\r"),
            _ if c == '#' || c.is_control() || is_unsafe_blank => {
                for byte in bytes {
                    out.extend_from_slice(format!("\\x{byte:02x}").as_bytes());
                }
            }
            _ => out.extend_from_slice(bytes),
        }
    }
}

/// Undoes [`escape`]. A backslash that starts no escape stands for itself.
pub fn unescape(mut text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&b'\\') {
        return text.into();
    }
    let hex = |digit: u8| char::from(digit).to_digit(16);
    let mut label = Vec::with_capacity(text.len());
    while let Some(&first) = text.first() {
        let (byte, width) = match *text {
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'x', high, low, ..] => match (hex(high), hex(low)) {
                (Some(high), Some(low)) => ((high * 16 + low) as u8, 4),
                _ => (first, 1),
            },
            _ => (first, 1),
        };
        label.push(byte);
        text = &text[width..];
    }
    label.into()
}

/// Whether a CSV cell needs a leading apostrophe to keep a spreadsheet from running it.
/// Apostrophes already there are looked past, so that taking one off again is always right.
pub fn looks_like_formula(label: &[u8]) -> bool {
    let start = label
        .iter()
        .position(|byte| !matches!(byte, b'\'' | b' '))
        .unwrap_or(label.len());
    match &label[start..] {
        [b'-', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => false,
        [b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r' | b'\n', ..] => true,
        _ => false,
    }
}

/// Takes off the apostrophe that [`looks_like_formula`] asked for.
pub fn unguard_formula(cell: &[u8]) -> &[u8] {
    cell.strip_prefix(b"'")
        .filter(|label| looks_like_formula(label))
        .unwrap_or(cell)
}
