//! From bytes in any encoding to UTF-8, a chunk at a time.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Step;

pub(super) const REMEDY: &str =
    "save the file as UTF-8, or name a data file's encoding with --encoding";

pub(super) struct Decoder {
    /// None while all has been ASCII, which leaves the encoding open.
    chosen: Option<encoding_rs::Decoder>,
    /// The encoding for text that is not UTF-8, if the user or the file names one.
    named: Option<&'static Encoding>,
    /// Bytes that came too near the end of a chunk to settle the encoding.
    held: Vec<u8>,
    /// The last of the ASCII before them, which is the start of their word.
    before: Vec<u8>,
    /// Set when a code page is guessed, for the caller to take and report.
    pub(super) guessed: Option<&'static Encoding>,
}

/// How many bytes from the first that is not ASCII are looked at before choosing.
const EVIDENCE_BYTES: usize = 4096;

impl Decoder {
    pub(super) fn new(start: &[u8], given: Option<&'static Encoding>) -> Step<Self> {
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            refuse!("found UTF-32, expected UTF-8 or UTF-16; save the file as UTF-8");
        }
        let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
        let not_ascii = given.filter(|encoding| !encoding.is_ascii_compatible());
        let chosen = marked.or_else(|| unmarked_utf16(start)).or(not_ascii);
        Ok(Self {
            chosen: chosen.map(Encoding::new_decoder_with_bom_removal),
            named: given.or_else(|| declared(start)),
            held: Vec::new(),
            before: Vec::new(),
            guessed: None,
        })
    }

    /// Appends the text of `chunk` to `out`, up to the first fault if there is one.
    pub(super) fn push(&mut self, chunk: &[u8], last: bool, out: &mut String) -> Step {
        self.held.extend_from_slice(chunk);
        let decoder = match &mut self.chosen {
            Some(decoder) => decoder,
            None => {
                let ascii = Encoding::ascii_valid_up_to(&self.held);
                out.push_str(&String::from_utf8_lossy(&self.held[..ascii]));
                if ascii > 0 {
                    self.before = self
                        .held
                        .drain(..ascii)
                        .skip(ascii.saturating_sub(16))
                        .collect();
                }
                if self.held.is_empty() || (self.held.len() < EVIDENCE_BYTES && !last) {
                    return Ok(());
                }
                let encoding = self.choose();
                self.chosen
                    .insert(encoding.new_decoder_without_bom_handling())
            }
        };
        let room = decoder.max_utf8_buffer_length_without_replacement(self.held.len());
        out.reserve(room.unwrap_or_default());
        let (result, _) = decoder.decode_to_string_without_replacement(&self.held, out, last);
        self.held.clear();
        if result == DecoderResult::InputEmpty {
            return Ok(());
        }
        let name = decoder.encoding().name();
        refuse!("found stray bytes, expected {name} throughout; {REMEDY}")
    }

    fn choose(&mut self) -> &'static Encoding {
        // Damaged UTF-8 stays UTF-8, so that decoding finds the place.
        let text = String::from_utf8_lossy(&self.held);
        let strays = text.matches('\u{fffd}').count();
        if text.matches(|c: char| !c.is_ascii()).count() >= 2 * strays
            && (strays < 2 || self.named.is_none())
        {
            return UTF_8;
        }
        self.named.unwrap_or_else(|| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&self.before, false);
            detector.feed(&self.held, false);
            self.guessed
                .insert(detector.guess(None, Utf8Detection::Deny))
        })
    }
}

/// ASCII in UTF-16 has a zero in every other byte, and delimiters and line ends are ASCII.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| {
        (start.iter().skip(first).step_by(2))
            .filter(|&&byte| byte == 0)
            .count()
    };
    let sides = [
        (UTF_16LE, zeros(1), zeros(0)),
        (UTF_16BE, zeros(0), zeros(1)),
    ];
    let side = sides
        .iter()
        .find(|side| side.1 > 8 * side.2 && side.1 * 10 > start.len());
    side.map(|side| side.0)
}

/// The code page that an XML declaration names.
fn declared(start: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(start);
    let declaration = (start.trim_start().strip_prefix("<?xml")?.split('>')).next()?;
    let label = (declaration.split_once("encoding")?.1.split(['"', '\''])).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|&found| found.is_ascii_compatible() && found != UTF_8)
}
