//! From a file's bytes to text: byte-order marks, UTF-16, and the old Windows code page.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// How files that are mistaken for text begin, and what to tell the user.
const NOT_TEXT: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "it is a zip or a spreadsheet, not text; unzip it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook, not text; save the sheet as CSV"),
    (b"\x1f\x8b", "it is compressed with gzip; unpack it first"),
    (b"PAR1", "it is a Parquet file, not text; save it as CSV"),
    (b"{\\rt", "it is rich text; save it as plain text"),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "it is in UTF-32; save it as UTF-8"),
];

/// `source` with no byte-order mark, and as UTF-8 if it was UTF-16. Other bytes are left for
/// [`lenient`], since only the cell that holds them shows whether they are UTF-8.
pub(crate) fn text<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head = Vec::new();
    source.by_ref().take(4).read_to_end(&mut head)?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(io::Error::other(*what));
    }
    let (encoding, mark) = match (Encoding::for_bom(&head), &head[..]) {
        (Some((encoding, mark)), _) => (Some(encoding), mark),
        (None, [1..=127, 0, 1..=127, 0]) => (Some(UTF_16LE), 0),
        (None, [0, 1..=127, 0, 1..=127]) => (Some(UTF_16BE), 0),
        (None, _) => (None, 0),
    };
    let rest = Cursor::new(head.split_off(mark)).chain(source);
    Ok(match encoding.filter(|encoding| !encoding.is_ascii_compatible()) {
        None => Box::new(rest),
        wide => Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(rest)),
    })
}

/// `bytes` as UTF-8, with any that are not taken as Windows-1252. It is borrowed if there are none.
pub(crate) fn lenient(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => Cow::Owned(bytes.utf8_chunks().fold(String::new(), |text, chunk| {
            text + chunk.valid() + &*WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        })),
    }
}
