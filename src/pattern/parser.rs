//! Parsing the text of a pattern for `graphlets match` into [`Terms`].
//!
//! ```text
//! # a comment runs to the end of its line
//! top>mid:activates, mid -> gene; top!-gene
//! mid:kinase  top="gene ""7"""
//! ```
//!
//! ```text
//! term  = name ["!"] ":" word                      the colour of a vertex
//!       | name ["!"] "=" word                      the label of the graph's vertex that it is mapped to
//!       | name ["!"] test+                         conditions on the attributes of a vertex
//!       | name ["!"] sign name test* [":" word]    an edge or an arc, perhaps with conditions and a colour
//! test  = "[" anything up to a "]" outside double quotes "]"
//! sign  = "-" | ">" | "->"
//! name  = letters, digits and "_"
//! word  = anything up to the next separator, or text in double quotes in which "" stands for a quote
//! ```
//!
//! Terms are separated by whitespace, commas or semicolons. Spaces and tabs may also stand between the parts of a term.
//! Tests may also follow a colour that is not negated alone, as in `a>b:x[w>5]` and `a:x[age<25]`.
//! The conditions in the tests are not parsed here. Only the syntax of terms is checked; `conditions.rs` finds contradictions.
//!
//! The errors of the private functions are the ends of sentences, such as "has no name after its sign".
//! [`Terms::parse`] puts the quoted term before them.

use super::label_matrix::MAX_PATTERN_VERTICES;
use super::terms::{EdgeKind, Term, Terms, VertexProperty, is_separator};

const SYNTAX_HINT: &str =
    "a term is like a-b, a>b, a!-b, a>b:COLOUR, a>b[TEST], a:COLOUR, a[TEST] or a=LABEL";

/// An error quotes at most this many characters of a term.
const MAX_QUOTED_CHARS: usize = 60;

/// What can follow the first name in a term about a pair. `<` is never valid, but is recognised for a better error.
const PAIR_SIGNS: [&str; 4] = ["-", ">", "!", "<"];

const BYTE_ORDER_MARK: char = '\u{feff}';

impl Terms {
    /// Parses `text`. An error quotes the first bad term, and gives its line if the text has several.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut terms = Self::default();
        let mut scanner = TermScanner { rest: text };
        while scanner.skip_to_term() {
            let term_start = text.len() - scanner.rest.len();
            if let Err(reason) = terms.parse_term(&mut scanner) {
                let scanned_end = text.len() - scanner.rest.len();
                return Err(syntax_error(text, term_start, scanned_end, &reason));
            }
        }
        Ok(terms)
    }

    /// Whether `text` seems to be meant as terms rather than as a graph file, even if it has a syntax error later on.
    ///
    /// That is so if a name with a pair's sign, such as `a-`, comes before any bad term. Text that has only terms about
    /// single vertices, such as `a:b`, counts only if it has no newline.
    pub fn looks_like_terms(text: &str) -> bool {
        let mut terms = Self::default();
        let mut scanner = TermScanner { rest: text };
        while scanner.skip_to_term() {
            if scanner.is_at_pair() {
                return true;
            }
            if terms.parse_term(&mut scanner).is_err() {
                return false;
            }
        }
        !terms.terms.is_empty() && !text.contains('\n')
    }

    /// Parses the term at which `scanner` stands, and appends it.
    fn parse_term(&mut self, scanner: &mut TermScanner) -> Result<(), String> {
        let Some(name) = scanner.take_name() else {
            return Err(format!("does not start with a name of letters, digits and _; {SYNTAX_HINT}"));
        };
        let first = self.find_or_add_vertex(name)?;
        let is_required = !scanner.take("!");
        let vertex_term = |property| Term::Vertex { vertex: first, property, is_required };
        if scanner.take("=") {
            self.terms.push(vertex_term(VertexProperty::Label(scanner.take_word("label")?)));
        } else if scanner.after_blanks().starts_with([':', '[']) {
            let EdgeKind { color, tests } = scanner.take_color_and_tests()?;
            if !is_required && color.is_some() && !tests.is_empty() {
                return Err("negates a colour and a test together; give each a term of its own".into());
            }
            self.terms.extend(color.map(VertexProperty::Color).map(vertex_term));
            self.terms.extend((!tests.is_empty()).then(|| vertex_term(VertexProperty::Tests(tests))));
        } else {
            let term = self.parse_pair(first, is_required, scanner)?;
            self.terms.push(term);
        }
        if scanner.take_pair_sign() {
            // Consume the third name too, so that the error quotes all of `a > b > c`.
            scanner.take_name();
            return Err("has a second sign; give each pair a term of its own, as in a>b b>c".into());
        }
        if scanner.rest.starts_with(|next| !is_separator(next) && next != '#') {
            return Err(format!("goes on past its end; {SYNTAX_HINT}"));
        }
        Ok(())
    }

    /// Parses the rest of a term about a pair, after the name of its `first` vertex and any `!`.
    fn parse_pair(
        &mut self,
        first: usize,
        is_required: bool,
        scanner: &mut TermScanner,
    ) -> Result<Term, String> {
        let is_arc = scanner.take("->") || scanner.take(">");
        if !is_arc && !scanner.take("-") {
            return Err(if scanner.take("<") {
                "has a <; write an arc from its tail, as in b>a, and a mutual pair as a>b b>a".into()
            } else {
                format!("has no sign after its name; {SYNTAX_HINT}")
            });
        }
        let Some(name) = scanner.take_name() else {
            return Err(format!("has no name after its sign; {SYNTAX_HINT}"));
        };
        let second = self.find_or_add_vertex(name)?;
        if first == second {
            return Err("is a loop, and graphs are read without theirs".into());
        }
        Ok(Term::Pair {
            endpoints: [first, second],
            is_arc,
            is_required,
            kind: scanner.take_color_and_tests()?,
        })
    }

    /// Returns the index of the vertex called `name`, after adding it if it is new.
    fn find_or_add_vertex(&mut self, name: &str) -> Result<usize, String> {
        if let Some(index) = self.names.iter().position(|known| known == name) {
            return Ok(index);
        }
        if self.names.len() == MAX_PATTERN_VERTICES {
            return Err(format!("goes past the limit of {MAX_PATTERN_VERTICES} vertices"));
        }
        self.names.push(name.into());
        Ok(self.names.len() - 1)
    }
}

/// Returns the error for a term that starts at byte `term_start` of `text`, and was consumed up to `scanned_end` when
/// it failed. The term is quoted from its start to the next separator after that point.
fn syntax_error(text: &str, term_start: usize, scanned_end: usize, reason: &str) -> String {
    let term_end = text[scanned_end..].find(is_separator).map_or(text.len(), |offset| scanned_end + offset);
    let term = String::from_iter(text[term_start..term_end].trim_end().chars().take(MAX_QUOTED_CHARS));
    let line = 1 + text[..term_start].matches('\n').count();
    let location = if text.trim().contains('\n') { format!(" in line {line}") } else { String::new() };
    format!("the term {term:?}{location} {reason}")
}

/// Splits `text`, which follows a `[`, at the first `]` outside double quotes. A test does not span lines.
fn split_after_test(text: &str) -> Option<(&str, &str)> {
    let line = text.lines().next()?;
    let is_unquoted = |&(end, _): &(usize, _)| line[..end].matches('"').count().is_multiple_of(2);
    let (end, _) = line.match_indices(']').find(is_unquoted)?;
    Some((&text[..end], &text[end + 1..]))
}

/// A cursor in the text of a pattern. Each `take` method also consumes the spaces and tabs before what it takes.
#[derive(Clone)]
struct TermScanner<'a> {
    /// The text that is not consumed yet.
    rest: &'a str,
}

impl<'a> TermScanner<'a> {
    /// Consumes separators and comments, and returns whether any text is left.
    fn skip_to_term(&mut self) -> bool {
        self.rest = self.rest.trim_start_matches(|c| is_separator(c) || c == BYTE_ORDER_MARK);
        while self.rest.starts_with('#') {
            let after_comment = self.rest.trim_start_matches(|c| c != '\n' && c != '\r');
            self.rest = after_comment.trim_start_matches(is_separator);
        }
        !self.rest.is_empty()
    }

    /// Returns the remaining text without its leading spaces and tabs. Consumes nothing.
    fn after_blanks(&self) -> &'a str {
        self.rest.trim_start_matches([' ', '\t'])
    }

    /// Whether a name and one of [`PAIR_SIGNS`] come next. Consumes nothing.
    fn is_at_pair(&self) -> bool {
        let mut lookahead = self.clone();
        lookahead.take_name().is_some() && lookahead.take_pair_sign()
    }

    /// Consumes `token` if it comes next, and returns whether it did.
    fn take(&mut self, token: &str) -> bool {
        let Some(rest) = self.after_blanks().strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    /// Consumes one of [`PAIR_SIGNS`] if it comes next, and returns whether it did.
    fn take_pair_sign(&mut self) -> bool {
        for sign in PAIR_SIGNS {
            if self.take(sign) {
                return true;
            }
        }
        false
    }

    /// Consumes and returns the name of a vertex, if one comes next.
    fn take_name(&mut self) -> Option<&'a str> {
        let text = self.after_blanks();
        let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        if length == 0 {
            return None;
        }
        self.rest = &text[length..];
        Some(&text[..length])
    }

    /// Consumes a colour and any number of tests, in either order. All are optional.
    fn take_color_and_tests(&mut self) -> Result<EdgeKind, String> {
        let mut kind = EdgeKind::default();
        loop {
            if self.take("[") {
                let (test, rest) = split_after_test(self.rest).ok_or("has a [ that is never closed")?;
                kind.tests.push(test.into());
                self.rest = rest;
            } else if kind.color.is_none() && self.take(":") {
                kind.color = Some(self.take_color()?);
            } else {
                return Ok(kind);
            }
        }
    }

    /// Consumes a colour. Brackets are part of a bare colour, as in `[NH2]`, unless they hold a comparison.
    fn take_color(&mut self) -> Result<String, String> {
        let text = self.after_blanks();
        let word_end = text.find(|c| is_separator(c) || c == '"').unwrap_or(text.len());
        let starts_test = |&(bracket, _): &(usize, _)| {
            let test = split_after_test(&text[bracket + 1..]).map_or("", |(test, _)| test);
            bracket > 0 && (test.find(['=', '<', '>']).is_some_and(|at| at > 0) || test.contains(" in "))
        };
        let Some((bracket, _)) = text[..word_end].match_indices('[').find(starts_test) else {
            return self.take_word("colour");
        };
        self.rest = &text[bracket..];
        Ok(text[..bracket].into())
    }

    /// Consumes and returns a non-empty word, without its quotes. `noun` is "colour" or "label", for the error.
    fn take_word(&mut self, noun: &str) -> Result<String, String> {
        let word = match self.after_blanks().strip_prefix('"') {
            Some(after_quote) => self.take_quoted_word(after_quote)?,
            None => self.take_bare_word().into(),
        };
        if word.is_empty() { Err(format!("lacks its {noun}")) } else { Ok(word) }
    }

    /// Consumes and returns the text up to the next separator. If there is no word, consumes nothing and returns "".
    fn take_bare_word(&mut self) -> &'a str {
        let text = self.after_blanks();
        let (word, rest) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
        // In `a: b>c` the colour is missing: what follows the blank is the next term, or a comment.
        let follows_blank = text.len() < self.rest.len();
        let is_next_term = follows_blank && word.contains(['>', '!', ':', '=', '#']);
        if word.is_empty() || is_next_term {
            return "";
        }
        self.rest = rest;
        word
    }

    /// Consumes a quoted word up to its closing quote, and returns the word. `text` is the remaining text from just
    /// after the opening quote.
    fn take_quoted_word(&mut self, mut text: &'a str) -> Result<String, String> {
        let mut word = String::new();
        loop {
            let (part, after_quote) = text.split_once('"').ok_or("has a quote that is never closed")?;
            word += part;
            self.rest = after_quote;
            let Some(after_doubled_quote) = after_quote.strip_prefix('"') else { return Ok(word) };
            word.push('"');
            text = after_doubled_quote;
        }
    }
}
