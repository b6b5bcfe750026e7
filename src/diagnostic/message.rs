//! A message for the user, kept as a template and its values until a client renders it.
//!
//! A *client* is the command, the Python package or a user of the library. A *template* is text with placeholders:
//! `{rows}` for a value, `{--header}` or `{--columns $pair}` for an option, and `{graphlets vertex}` for a call of the
//! command. `template.rs` has the syntax.

use std::borrow::Cow;

use super::template::{Argument, Token, parse};

/// Builds a [`Message`] from a [template](super::template) and its named values.
///
/// `message!("{rows} rows follow {line}; pass {--header}", rows, line = Line(1))` takes `rows` from the variable of
/// that name. A value is anything that implements [`MessageValue`]. Without values, the macro works in a `const`.
///
/// A malformed template, or a missing or unused value, fails the build. Names match in any ASCII case. A value that is
/// used as `$name` must be text or a number; anything else panics when the message is rendered.
macro_rules! message {
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        const _: () = $crate::diagnostic::template::check($template, &[$(stringify!($name)),*]);
        $crate::diagnostic::Message::from_template($template)
            $(.with_value(stringify!($name), &$crate::diagnostic::message!(@value $name $($value)?)))*
    }};
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}
pub(crate) use message;

/// The content of an [error](crate::Error) or a [remark](crate::Remark): its kind, its values, and the options that
/// it suggests.
///
/// [`Message::text`] words it for the command line. A client with other names for the options words it from
/// [`Message::phrases`].
///
/// ```
/// use graphlets::{Graph, Kind, Phrase, Question};
///
/// let graph = Graph::from_edges([(1, 2), (2, 3)])?;
/// let error = Question::new(Kind::Vertex, 3).threads(0).counts(&graph).unwrap_err();
/// let message = error.message();
/// assert_eq!(message.text(), "--threads must be at least 1");
/// assert_eq!(message.phrases(), [Phrase::Setting("threads", None), Phrase::Words(" must be at least 1")]);
/// # Ok::<(), graphlets::Error>(())
/// ```
// `Display` is left out on purpose: formatting one message into another would turn its options into plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    template: &'static str,
    values: Vec<(&'static str, Value)>,
}

/// One part of a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phrase<'a> {
    /// Plain text. A value from a file or from the user is never parsed, so it is of this variant unless the template
    /// makes it an argument.
    Words(&'a str),
    /// An option by the name of its flag, such as `k` or `no-header`, with the argument that the message suggests.
    Setting(&'a str, Option<&'a str>),
    /// The arguments of a call of the command, such as `vertex --directed`.
    Command(&'a str),
    /// A line of the input, counted from 1.
    Line(u64),
}

/// A line of the input, counted from 1. The command writes `line 7`; for a data frame, Python names the row.
#[derive(Clone, Copy)]
pub struct Line(pub usize);

/// A word that changes what a message is about, such as `vertices` or `edges`. Unlike a count or a label, it is part
/// of the message's [kind](Message::kind). It must have no braces.
#[derive(Clone, Copy)]
pub struct Subject(pub &'static str);

/// What a placeholder of a template stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Text(String),
    Line(u64),
    /// Messages that are written one after another, with this separator between them.
    Nested(Vec<Message>, &'static str),
}

impl Message {
    /// A message without values. Use [`message!`], which checks the template.
    pub(crate) const fn from_template(template: &'static str) -> Self {
        Self { template, values: Vec::new() }
    }

    /// Adds the value of the placeholder `name`. Use [`message!`], which checks the name.
    pub(crate) fn with_value(mut self, name: &'static str, value: &dyn MessageValue) -> Self {
        self.values.push((name, value.to_value()));
        self
    }

    /// A message that is only `text`, for errors that arrive as strings. All such messages are of one kind.
    pub(crate) fn plain(text: impl AsRef<str>) -> Self {
        message!("{text}", text = text.as_ref())
    }

    /// The `messages` as one, with `separator` between them.
    pub(crate) fn join(messages: impl IntoIterator<Item = Self>, separator: &'static str) -> Self {
        Self {
            template: "{parts}",
            values: vec![("parts", Value::Nested(Vec::from_iter(messages), separator))],
        }
    }

    /// A key that two messages share if they differ only in their values, such as counts, labels and line numbers.
    /// Nested messages, and words that change the subject, are part of the key. Use it to group repeats. The key of a
    /// message may change between releases.
    pub fn kind(&self) -> String {
        let mut kind = self.template.to_owned();
        for (name, value) in &self.values {
            if let Value::Nested(messages, separator) = value {
                let nested = Vec::from_iter(messages.iter().map(Self::kind)).join(separator);
                kind = kind.replace(&format!("{{{name}}}"), &nested);
            }
        }
        kind
    }

    /// The message as the command prints it, with options as flags.
    pub fn text(&self) -> String {
        self.phrases().into_iter().map(command_text).collect()
    }

    /// The parts of the message, in reading order.
    pub fn phrases(&self) -> Vec<Phrase<'_>> {
        let mut phrases = Vec::new();
        self.append_phrases(&mut phrases);
        phrases
    }

    /// The options that the message names, each as the name of its flag and the argument that is suggested for it.
    pub fn options(&self) -> Vec<(&str, Option<&str>)> {
        let option = |phrase| match phrase {
            Phrase::Setting(name, argument) => Some((name, argument)),
            _ => None,
        };
        self.phrases().into_iter().filter_map(option).collect()
    }

    fn append_phrases<'a>(&'a self, phrases: &mut Vec<Phrase<'a>>) {
        for token in parse(self.template) {
            match token {
                Token::Text(text) => phrases.push(Phrase::Words(text)),
                Token::Option(name, argument) => {
                    phrases.push(Phrase::Setting(name, argument.map(|argument| self.argument(argument))));
                }
                Token::Command(call) => phrases.push(Phrase::Command(self.argument(call))),
                Token::Value(name) => match self.value(name) {
                    Value::Text(text) => phrases.push(Phrase::Words(text)),
                    Value::Line(number) => phrases.push(Phrase::Line(*number)),
                    Value::Nested(messages, separator) => {
                        for (index, message) in messages.iter().enumerate() {
                            if index > 0 {
                                phrases.push(Phrase::Words(separator));
                            }
                            message.append_phrases(phrases);
                        }
                    }
                },
            }
        }
    }

    fn value(&self, name: &str) -> &Value {
        let named = self.values.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        &named.expect("`message!` has checked the names").1
    }

    fn argument(&self, argument: Argument) -> &str {
        match argument {
            Argument::Literal(text) => text,
            Argument::Value(name) => match self.value(name) {
                Value::Text(text) => text,
                _ => panic!("the argument ${name} in {:?} must be text", self.template),
            },
        }
    }
}

/// How the command writes `phrase`.
fn command_text(phrase: Phrase<'_>) -> Cow<'_, str> {
    match phrase {
        Phrase::Words(text) => text.into(),
        Phrase::Setting(name, argument) => {
            let dashes = if name.len() == 1 { "-" } else { "--" };
            match argument {
                Some(argument) => format!("{dashes}{name} {argument}").into(),
                None => format!("{dashes}{name}").into(),
            }
        }
        Phrase::Command(call) => format!("`graphlets {call}`").into(),
        Phrase::Line(number) => format!("line {number}").into(),
    }
}

/// A type that can fill a placeholder of [`message!`]: text, a number, a [`Line`], a [`Subject`], another [`Message`],
/// or an `Option` of one of these, where `None` is written as nothing.
pub trait MessageValue {
    fn to_value(&self) -> Value;
}

macro_rules! values_written_as_text {
    ($($type:ty),*) => {$(
        impl MessageValue for $type {
            fn to_value(&self) -> Value {
                Value::Text(self.to_string())
            }
        }
    )*};
}
values_written_as_text!(str, String, Cow<'_, str>, char, u8, u16, u32, u64, u128, usize, i32, i64, f64);

impl MessageValue for Line {
    fn to_value(&self) -> Value {
        Value::Line(self.0 as u64)
    }
}

impl MessageValue for Subject {
    fn to_value(&self) -> Value {
        Message::from_template(self.0).to_value()
    }
}

impl MessageValue for Message {
    fn to_value(&self) -> Value {
        Value::Nested(vec![self.clone()], "")
    }
}

impl<T: MessageValue> MessageValue for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Text(String::new()), T::to_value)
    }
}

impl<T: MessageValue + ?Sized> MessageValue for &T {
    fn to_value(&self) -> Value {
        T::to_value(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header_note(number: usize, cell: &str, advice: Option<Message>) -> Message {
        message!("read {line}, {cell}, as a header{advice}", line = Line(number), cell, advice)
    }

    #[test]
    fn the_command_writes_options_as_flags() {
        let advice = message!("; try {--columns $pair}, {-k} or {graphlets vertex}", pair = "1,3");
        let note = header_note(2, "a b", Some(advice));
        assert_eq!(note.text(), "read line 2, a b, as a header; try --columns 1,3, -k or `graphlets vertex`");
        assert_eq!(note.options(), [("columns", Some("1,3")), ("k", None)]);
        assert_eq!(Message::join([message!("a"), message!("{--bb}")], "; ").text(), "a; --bb");
    }

    #[test]
    fn a_value_stays_text_whatever_it_looks_like() {
        let cell = "line 3 --sides auto {--header} {line}";
        let note = header_note(1, cell, None);
        assert!(note.phrases().contains(&Phrase::Words(cell)));
        assert_eq!(note.options(), []);
    }

    #[test]
    fn the_kind_ignores_values_but_not_nested_templates() {
        assert_eq!(header_note(1, "a", None).kind(), header_note(7, "b", None).kind());
        let advised = |advice| header_note(1, "a", Some(advice)).kind();
        assert_ne!(advised(message!(" {--header}")), advised(message!(" {--no-header}")));
        let about = |noun| message!("3 {noun} have no colour", noun = Subject(noun)).kind();
        assert_ne!(about("edges"), about("vertices"));
    }
}
