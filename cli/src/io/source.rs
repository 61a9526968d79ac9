//! The one place where files are read. Whatever the encoding and the line ends, it gives UTF-8 with `\n`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::failure::{Failure, LIMIT, Outcome};
use crate::io::output;
use crate::options::Options;

const READ_SIZE: usize = 1 << 16;

/// A line may take this many bytes for each token that is allowed.
const BYTES_PER_TOKEN: u64 = 16;

/// Whole lines, each ended by `\n`.
#[derive(Debug, Default)]
pub struct Chunk {
    pub text: String,
    /// The number of the first line in the file, from 1.
    pub first_line: usize,
}

pub struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    /// The start of a line that has not yet ended.
    unfinished: Vec<u8>,
    /// Whether the last byte read was `\r`, so that a `\n` after it is no new line.
    after_return: bool,
    /// Lines that were looked at, and are yet to be given out.
    peeked: Option<Chunk>,
    next_line: usize,
    longest: usize,
    /// The encoding that the user named.
    encoding: Option<&'static Encoding>,
    noted_encoding: bool,
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path, options: &Options) -> Outcome<Self> {
        let name = if path == Path::new("-") { "standard input".to_owned() } else { format!("`{}`", path.display()) };
        let file: io::Result<Box<dyn Read + Send>> = if path == Path::new("-") {
            Ok(Box::new(io::stdin()))
        } else {
            File::open(path).map(|file| Box::new(file) as _)
        };
        let reader = file
            .and_then(|file| decoded(file, options.encoding))
            .map_err(|error| Failure::input(format!("cannot read {name}: {error}")))?;
        let longest =
            usize::try_from(options.max_tokens.saturating_mul(BYTES_PER_TOKEN)).unwrap_or(usize::MAX).max(1 << 20);
        Ok(Self {
            name,
            reader,
            unfinished: Vec::new(),
            after_return: false,
            peeked: None,
            next_line: 1,
            longest,
            encoding: options.encoding,
            noted_encoding: false,
        })
    }

    /// The lines that one read completes, so that a slow pipe is answered as it comes.
    pub fn next_chunk(&mut self) -> Outcome<Option<Chunk>> {
        if let Some(chunk) = self.peeked.take() {
            return Ok(Some(chunk));
        }
        let mut bytes = std::mem::take(&mut self.unfinished);
        loop {
            let old = bytes.len();
            self.check_length(old)?;
            bytes.resize(old + READ_SIZE, 0);
            let read = match self.reader.read(&mut bytes[old..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    bytes.truncate(old);
                    continue;
                }
                read => read.map_err(|error| Failure::input(format!("cannot read {}: {error}", self.name)))?,
            };
            bytes.truncate(old + read);
            self.unify_line_ends(&mut bytes, old);
            match memchr::memrchr(b'\n', &bytes[old..]) {
                Some(at) => self.unfinished = bytes.split_off(old + at + 1),
                None if read > 0 => continue,
                None if bytes.is_empty() => return Ok(None),
                None => bytes.push(b'\n'),
            }
            let first_line = self.next_line;
            self.next_line += memchr::memchr_iter(b'\n', &bytes).count();
            return Ok(Some(Chunk { text: self.decode(bytes, first_line)?, first_line }));
        }
    }

    /// The opening lines, until `is_enough` holds of them or the file ends. They are still to come.
    pub fn peek(&mut self, is_enough: impl Fn(&str) -> bool) -> Outcome<String> {
        let mut text = String::new();
        while !is_enough(&text)
            && let Some(chunk) = self.next_chunk()?
        {
            text += &chunk.text;
            self.check_length(text.len())?;
        }
        self.peeked = (!text.is_empty()).then(|| Chunk { text: text.clone(), first_line: 1 });
        Ok(text)
    }

    /// Makes these the next lines, in place of any that were looked at.
    pub fn put_back(&mut self, chunk: Chunk) {
        self.peeked = Some(chunk);
    }

    /// All that is left.
    pub fn read_to_end(&mut self) -> Outcome<String> {
        let mut text = String::new();
        while let Some(chunk) = self.next_chunk()? {
            text += &chunk.text;
            self.check_length(text.len())?;
        }
        Ok(text)
    }

    /// Refuses to hold more than the limit on tokens could need.
    pub fn check_length(&self, held: usize) -> Outcome {
        let message =
            || format!("{} has an input of over {} bytes; raise the limit with --max-tokens", self.name, self.longest);
        if held > self.longest { Err(Failure::new(LIMIT, message())) } else { Ok(()) }
    }

    fn unify_line_ends(&mut self, bytes: &mut Vec<u8>, start: usize) {
        if !self.after_return && memchr::memchr(b'\r', &bytes[start..]).is_none() {
            return;
        }
        let mut kept = start;
        for at in start..bytes.len() {
            let byte = bytes[at];
            bytes[kept] = if byte == b'\r' { b'\n' } else { byte };
            kept += usize::from(!(byte == b'\n' && self.after_return));
            self.after_return = byte == b'\r';
        }
        bytes.truncate(kept);
    }

    /// Unless an encoding was named, a line that is not UTF-8 is read as Windows-1252, in which spreadsheets save plain CSV.
    fn decode(&mut self, bytes: Vec<u8>, first_line: usize) -> Outcome<String> {
        if let Some(encoding) = self.encoding {
            let text = String::from_utf8_lossy(&bytes);
            let Some(at) = text.find(char::REPLACEMENT_CHARACTER) else { return Ok(text.into_owned()) };
            let line = first_line + text[..at].matches('\n').count();
            return Err(Failure::input(format!(
                "line {line}: {} is not in {}; see --encoding",
                self.name,
                encoding.name()
            )));
        }
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
            if !std::mem::replace(&mut self.noted_encoding, true) {
                output::tell(&format!(
                    "note: {} is not UTF-8, and is read as Windows-1252; --encoding names another\n",
                    self.name
                ));
            }
            let lines = error.as_bytes().split_inclusive(|&byte| byte == b'\n');
            lines.map(|line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode(line).0, Into::into)).collect()
        }))
    }
}

/// Drops a byte-order mark, and turns the text into UTF-8. Without a mark or a name, a zero byte gives UTF-16 away.
fn decoded(mut file: Box<dyn Read + Send>, named: Option<&'static Encoding>) -> io::Result<Box<dyn Read + Send>> {
    let mut start = Vec::new();
    file.by_ref().take(2).read_to_end(&mut start)?;
    if !start.ends_with(b"\n") {
        file.by_ref().take(2).read_to_end(&mut start)?;
    }
    let (encoding, mark) = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => return Err(io::Error::other("it is UTF-32; save it as UTF-8")),
        [b'P', b'K', 3, 4] | [0x1f, 0x8b, ..] => {
            return Err(io::Error::other("it is a workbook or an archive, not text"));
        }
        [1..=255, 0, ..] if named.is_none() => (UTF_16LE, 0),
        [0, 1..=255, ..] if named.is_none() => (UTF_16BE, 0),
        _ => Encoding::for_bom(&start).unwrap_or((named.unwrap_or(UTF_8), 0)),
    };
    let whole = io::Cursor::new(start.split_off(mark)).chain(file);
    if encoding == UTF_8 {
        return Ok(Box::new(whole));
    }
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole)))
}
