//! Splits one line of a text table into fields. All readers of delimited text use this.
//!
//! The rules are those of CSV, with additions for trailing comments and for networkx's edge lists:
//!
//! ```text
//! line                        delimiter     fields
//! a , b,,c                    comma         [a] [b] [] [c]           blanks around a field are dropped
//! "Portland, OR","5"" disk"   comma         [Portland, OR] [5" disk]
//! a   b # remark              white space   [a] [b]                  a trailing comment is dropped
//! C#,Route #5                 comma         [C#] [Route #5]          not every # starts a comment
//! a b {'w': 1, 'c': 2}        white space   [a] [b] [{'w': 1, 'c': 2}]
//! ```
//!
//! Lines are bytes, since their encoding may not be known yet.

use std::fmt;

use super::text::is_number;

/// What separates the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// Any run of spaces and tabs.
    WhiteSpace,
    /// One ASCII character. Blanks around a field do not belong to it.
    Byte(u8),
}

impl Delimiter {
    /// A tab.
    pub const TAB: Self = Self::Byte(b'\t');
}

/// Writes the delimiter's name as messages use it, such as `comma`.
impl fmt::Display for Delimiter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WhiteSpace => formatter.write_str("white space"),
            Self::Byte(b'\t') => formatter.write_str("tab"),
            Self::Byte(b',') => formatter.write_str("comma"),
            Self::Byte(b';') => formatter.write_str("semicolon"),
            Self::Byte(b'|') => formatter.write_str("pipe"),
            Self::Byte(byte) => write!(formatter, "'{}'", byte.escape_ascii()),
        }
    }
}

/// Why a line could not be split to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteError {
    /// The line ends inside a quoted field. The field may continue on the next line.
    NotClosed,
    /// A closing quote is followed by something other than a delimiter, as in `"a"b`.
    TextAfterClosingQuote,
}

/// The fields of one line, without their quotes. Reuse one value for many lines to avoid allocating.
#[derive(Clone, Debug, Default)]
pub struct Fields {
    /// All fields, concatenated. Field `i` is `text[end_offsets[i - 1]..end_offsets[i]]`, and field 0 starts at 0.
    text: Vec<u8>,
    end_offsets: Vec<u32>,
    /// Whether `#c` and `{x}` are ordinary fields. The only trailing comment is then a lone `#` or `%` in a line that
    /// is split at white space.
    allows_any_name: bool,
    /// Whether the last field was text followed by a comment that is just a number, as in `Store # 5`. The number was
    /// dropped, but was probably part of the field.
    pub comment_cut_off_number: bool,
}

impl Fields {
    /// Creates an empty buffer for lines in which `#c` and `{x}` are ordinary names, and not a comment or a dictionary.
    pub fn allowing_any_name() -> Self {
        Self { allows_any_name: true, ..Self::default() }
    }

    /// Returns the fields of `line`. If one is wrongly quoted, only the fields before it are returned.
    pub fn from_line(line: &[u8], delimiter: Delimiter) -> Self {
        let mut fields = Self::default();
        let _ = fields.split(line, delimiter);
        fields
    }

    /// Returns the number of fields, including empty ones.
    #[inline]
    pub fn len(&self) -> usize {
        self.end_offsets.len()
    }

    /// Returns the field in `column`, counted from 0, or `None` if the line ends before it.
    #[inline]
    pub fn get(&self, column: usize) -> Option<&[u8]> {
        let end = *self.end_offsets.get(column)?;
        let start = column.checked_sub(1).map_or(0, |previous| self.end_offsets[previous]);
        Some(&self.text[start as usize..end as usize])
    }

    /// Returns the field in `column`, counted from 0, or an empty slice if the line ends before it.
    pub fn cell(&self, column: usize) -> &[u8] {
        self.get(column).unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    /// Iterates over the fields that are not empty.
    pub fn non_empty(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.iter().filter(|field| !field.is_empty())
    }

    /// Whether there are no fields, or only empty ones.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether there are at least two non-empty fields, and the first two are numbers.
    pub fn starts_with_two_numbers(&self) -> bool {
        self.non_empty().take(2).filter(|field| is_number(field)).count() == 2
    }

    /// Replaces the fields by those of `line`. After an error, the fields before the faulty one are available. `line`
    /// must be shorter than 4 GiB, since offsets are `u32`.
    pub fn split(&mut self, line: &[u8], delimiter: Delimiter) -> Result<(), QuoteError> {
        self.text.clear();
        self.end_offsets.clear();
        self.comment_cut_off_number = false;
        let is_delimiter = |byte: u8| match delimiter {
            Delimiter::WhiteSpace => byte.is_ascii_whitespace(),
            Delimiter::Byte(delimiter) => byte == delimiter,
        };
        // A tab that is the delimiter is not padding: two of them enclose an empty field.
        let is_padding = |byte: &&u8| byte.is_ascii_whitespace() && delimiter != Delimiter::Byte(**byte);

        // Each iteration consumes one field and the delimiter after it.
        let mut rest = line;
        loop {
            let padding = rest.iter().take_while(is_padding).count();
            rest = &rest[padding..];
            let cannot_be_comment =
                self.allows_any_name && rest.get(1).is_some_and(|next| !next.is_ascii_whitespace());
            match rest {
                // White space before the end of the line or before a comment does not open another field.
                [] | [b'#', ..] | [b'%'] | [b'%', b' ', ..]
                    if delimiter == Delimiter::WhiteSpace && !cannot_be_comment =>
                {
                    return Ok(());
                }
                // The attribute dictionary that networkx writes after the two endpoints is one field.
                [b'{', ..]
                    if !self.allows_any_name && self.len() >= 2 && rest.trim_ascii_end().ends_with(b"}") =>
                {
                    self.push(rest);
                    return Ok(());
                }
                [b'"', after_opening_quote @ ..] => {
                    rest = self.push_quoted(after_opening_quote)?;
                    let after_padding = &rest[rest.iter().take_while(is_padding).count()..];
                    match after_padding {
                        [] => return Ok(()),
                        [b'#', ..] if !self.allows_any_name => return Ok(()),
                        // Tested on `rest`, because a white-space delimiter has been skipped as padding.
                        _ if is_delimiter(rest[0]) => {}
                        [next, ..] if is_delimiter(*next) => rest = after_padding,
                        _ => {
                            self.end_offsets.pop();
                            return Err(QuoteError::TextAfterClosingQuote);
                        }
                    }
                }
                _ => {
                    let end = rest.iter().position(|&byte| is_delimiter(byte)).unwrap_or(rest.len());
                    let comment = comment_start(&rest[..end]).filter(|_| !self.allows_any_name);
                    if let Some(hash) = comment {
                        self.comment_cut_off_number =
                            !is_number(trim(&rest[..hash])) && is_number(trim(&rest[hash + 1..end]));
                    }
                    self.push(trim(&rest[..comment.unwrap_or(end)]));
                    rest = &rest[end..];
                    if comment.is_some() || rest.is_empty() {
                        return Ok(());
                    }
                }
            }
            // Skip the delimiter.
            rest = &rest[1..];
        }
    }

    /// Appends `bytes` to the current field, and ends that field.
    #[inline]
    fn push(&mut self, bytes: &[u8]) {
        self.text.extend_from_slice(bytes);
        self.end_offsets.push(self.text.len() as u32);
    }

    /// Appends a quoted field, in which `""` stands for one quote. `rest` starts just after the opening quote. Returns
    /// the text after the closing quote.
    fn push_quoted<'a>(&mut self, mut rest: &'a [u8]) -> Result<&'a [u8], QuoteError> {
        loop {
            let quote = memchr::memchr(b'"', rest).ok_or(QuoteError::NotClosed)?;
            if rest.get(quote + 1) != Some(&b'"') {
                self.push(&rest[..quote]);
                return Ok(&rest[quote + 1..]);
            }
            self.text.extend_from_slice(&rest[..=quote]);
            rest = &rest[quote + 2..];
        }
    }
}

/// Returns the position of the `#` that starts a trailing comment inside an unquoted field. That `#` follows a blank,
/// and either stands alone (`Ann # note`) or follows a number (`5 #note`). So `C#` and `Route #5` hold no comment.
#[inline]
fn comment_start(field: &[u8]) -> Option<usize> {
    /// Bounds the text that is parsed for each `#`, so that a long field takes linear time.
    const MAX_NUMBER_BYTES: usize = 64;
    let starts_comment = |&position: &usize| {
        let stands_alone = field.get(position + 1).is_none_or(u8::is_ascii_whitespace);
        field[position] == b'#'
            && field[position - 1].is_ascii_whitespace()
            && (stands_alone || is_number(field[..position.min(MAX_NUMBER_BYTES)].trim_ascii()))
    };
    (1..field.len()).find(starts_comment)
}

/// Removes the white space around a field, including Unicode white space such as the no-break spaces of text that was
/// pasted from a web page. The field is decoded only if it starts or ends with a non-ASCII byte.
#[inline]
fn trim(field: &[u8]) -> &[u8] {
    let field = field.trim_ascii();
    match (field.first(), field.last()) {
        (Some(0x80..), _) | (_, Some(0x80..)) => {
            std::str::from_utf8(field).map_or(field, |text| text.trim().as_bytes())
        }
        _ => field,
    }
}
