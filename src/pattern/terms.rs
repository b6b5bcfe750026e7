//! A pattern as it is written: a list of terms such as `a>b:chemical`, `b!-c` and `a=AVAL`.

use std::fmt::Write;

use super::automorphisms::MAX_PATTERN_VERTICES;

const FORMS: &str = "a term is like a-b, a>b, a!-b, a>b:COLOUR, a:COLOUR or a=LABEL";

/// What one term says. Vertices are places among the names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Pair { ends: [usize; 2], is_arc: bool, is_wanted: bool, color: Option<String> },
    Color(usize, String),
    Label(usize, String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// In the order in which they first appear.
    pub names: Vec<String>,
    pub terms: Vec<Term>,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// A colour or a label as a term has it.
fn word(text: &str) -> String {
    match text.is_empty() || text.contains(|c| is_separator(c) || c == '"' || c == '#') {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.into(),
    }
}

impl Terms {
    /// Reads a `text`, in which a `#` starts a comment. An error points at the term.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (mut terms, mut scanner) = (Self::default(), Scanner { rest: text });
        while scanner.skip_to_term() {
            let start = scanner.rest;
            terms.read_term(&mut scanner).map_err(|reason| {
                let read = start.len() - scanner.rest.len();
                let end = read + scanner.rest.find(is_separator).unwrap_or(scanner.rest.len());
                let line = 1 + text[..text.len() - start.len()].matches('\n').count();
                let place =
                    if text.trim().contains('\n') { format!(" in line {line}") } else { String::new() };
                let term = String::from_iter(start[..end].trim_end().chars().take(60));
                format!("the term {term:?}{place} {reason}")
            })?;
        }
        Ok(terms)
    }

    /// Whether a `text` starts as a list of terms does, whatever follows. An edge list does not.
    pub fn is_begun_by(text: &str) -> bool {
        let (mut terms, mut scanner) = (Self::default(), Scanner { rest: text });
        while scanner.skip_to_term() {
            let has_sign = { Scanner { rest: scanner.rest } }.opens_pair();
            if has_sign || terms.read_term(&mut scanner).is_err() {
                return has_sign;
            }
        }
        !terms.terms.is_empty() && !text.contains('\n')
    }

    /// The wanted edges or arcs of a graph whose vertices are named by their numbers.
    pub fn numbered(vertices: usize, is_arc: bool, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let term = |ends| Term::Pair { ends, is_arc, is_wanted: true, color: None };
        Self {
            names: (0..vertices).map(|vertex| vertex.to_string()).collect(),
            terms: edges.into_iter().map(term).collect(),
        }
    }

    pub fn has_arcs(&self) -> bool {
        self.terms.iter().any(|term| matches!(term, Term::Pair { is_arc: true, .. }))
    }

    /// How a `term` is written.
    pub fn spell(&self, term: &Term) -> String {
        match term {
            Term::Color(vertex, color) => format!("{}:{}", self.names[*vertex], word(color)),
            Term::Label(vertex, label) => format!("{}={}", self.names[*vertex], word(label)),
            Term::Pair { ends: [u, v], is_arc, is_wanted, color } => {
                let (not, sign) = (if *is_wanted { "" } else { "!" }, if *is_arc { '>' } else { '-' });
                let mut text = format!("{}{not}{sign}{}", self.names[*u], self.names[*v]);
                color.iter().for_each(|color| _ = write!(text, ":{}", word(color)));
                text
            }
        }
    }

    fn place(&mut self, name: &str) -> Result<usize, String> {
        if let Some(place) = self.names.iter().position(|known| known == name) {
            return Ok(place);
        }
        if self.names.len() == MAX_PATTERN_VERTICES {
            return Err(format!("goes past the limit of {MAX_PATTERN_VERTICES} vertices"));
        }
        self.names.push(name.into());
        Ok(self.names.len() - 1)
    }

    /// An error goes on a sentence about the term.
    fn read_term(&mut self, scanner: &mut Scanner) -> Result<(), String> {
        let name =
            scanner.name().ok_or(format!("does not start with a name of letters, digits and _; {FORMS}"))?;
        let first = self.place(name)?;
        let term = if scanner.take(":") {
            Term::Color(first, scanner.word("colour")?)
        } else if scanner.take("=") {
            Term::Label(first, scanner.word("label")?)
        } else {
            let is_wanted = !scanner.take("!");
            let is_arc = scanner.take("->") || scanner.take(">");
            if !is_arc && !scanner.take("-") {
                return Err(match scanner.take("<") {
                    true => {
                        "has a <; write an arc from its tail, as in b>a, and a mutual pair as a>b b>a".into()
                    }
                    false => format!("has no sign after its name; {FORMS}"),
                });
            }
            let second = self.place(scanner.name().ok_or(format!("has no name after its sign; {FORMS}"))?)?;
            if first == second {
                return Err("is a loop, and graphs are read without theirs".into());
            }
            let color = scanner.take(":").then(|| scanner.word("colour")).transpose()?;
            Term::Pair { ends: [first, second], is_arc, is_wanted, color }
        };
        if ["-", ">", "!", "<"].into_iter().any(|sign| scanner.take(sign)) {
            scanner.name();
            return Err("has a second sign; give each pair a term of its own, as in a>b b>c".into());
        }
        if scanner.rest.starts_with(|next| !is_separator(next) && next != '#') {
            return Err(format!("goes on past its end; {FORMS}"));
        }
        self.terms.push(term);
        Ok(())
    }
}

struct Scanner<'a> {
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// Passes over separators and comments, and tells whether anything is left.
    fn skip_to_term(&mut self) -> bool {
        self.rest = self.rest.trim_start_matches(|c| is_separator(c) || c == '\u{feff}');
        while self.rest.starts_with('#') {
            self.rest =
                self.rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_separator);
        }
        !self.rest.is_empty()
    }

    fn past_blanks(&self) -> &'a str {
        self.rest.trim_start_matches([' ', '\t'])
    }

    /// Passes over a `sign`, if that comes next.
    fn take(&mut self, sign: &str) -> bool {
        self.past_blanks().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn name(&mut self) -> Option<&'a str> {
        let text = self.past_blanks();
        let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
        (!name.is_empty()).then(|| self.rest = rest).map(|()| name)
    }

    /// Whether a name and the sign of a pair come next.
    fn opens_pair(&mut self) -> bool {
        self.name().is_some() && ["-", ">", "!", "<"].into_iter().any(|sign| self.take(sign))
    }

    /// A colour or a label: up to the next separator, or in quotes, within which a quote is doubled.
    fn word(&mut self, what: &str) -> Result<String, String> {
        let text = self.past_blanks();
        let Some(mut quoted) = text.strip_prefix('"') else {
            let (word, rest) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
            let is_next_term = text.len() < self.rest.len() && word.contains(['>', '!', ':', '=', '#']);
            if word.is_empty() || is_next_term {
                return Err(format!("lacks its {what}"));
            }
            self.rest = rest;
            return Ok(word.into());
        };
        let mut word = String::new();
        loop {
            let (part, rest) = quoted.split_once('"').ok_or("has a quote that is never closed")?;
            word += part;
            self.rest = rest;
            match rest.strip_prefix('"') {
                Some(rest) => (word, quoted) = (word + "\"", rest),
                None if word.is_empty() => return Err(format!("lacks its {what}")),
                None => return Ok(word),
            }
        }
    }
}
