//! From the bytes that an editor saved to text.

/// The characters of Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8, UTF-16, UTF-32 or Windows-1252. The error completes "cannot read FILE: ".
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Some(narrow(bytes)),
    };
    let cause = match (text, bytes) {
        (_, [b'{', b'\\', b'r', b't', b'f', ..]) => "it is rich text; save it as plain text",
        (_, [b'%', b'P', b'D', b'F', b'-', b'0'..=b'9', ..]) => "it is a PDF document, not plain text",
        (Some(text), _) if !text.contains('\0') => return Ok(normalize(&text)),
        (_, [0x1F, 0x8B, ..]) => "it is compressed; unpack it first",
        (_, [b'P', b'K', 3, 4, ..]) => "it is a zip archive or an office document, not plain text",
        (None, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) => {
            "it starts as UTF-16, but is cut short or goes on in another encoding"
        }
        _ => "it is not a text file",
    };
    Err(cause)
}

/// Drops the byte-order mark and the end-of-file mark of DOS, and ends each line with `\n`.
pub fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    // Among other line ends, a lone carriage return is a space to clingo, and does not end a comment.
    if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") }
}

fn narrow(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}
