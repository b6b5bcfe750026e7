//! What is said about a reading.

use crate::diagnostic::Message;

/// What a [`Remark`] is about, for a program that treats some apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    /// Which columns were taken for the ends.
    Columns,
    /// Nearly all pairs became edges, so that a test of their weights may be missing.
    Completeness,
    /// Colours that are made of several.
    MixedColors,
    /// The graph seems to have two sides, which shuffles would mix.
    Sides,
    /// Anything else. A later release may give such a remark a topic of its own.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// A routine step.
    Note,
    /// A warning that `--strict` lets pass: the graph is just what the file says, or an earlier release let it pass.
    Caution,
    /// The graph may not be the one meant. The text says why, and what would mend it.
    Warning,
}

/// A note or a warning: about how a graph was read, or about why an answer could mislead.
#[derive(Clone, Debug)]
pub struct Remark {
    message: Message,
    /// The message as the command prints it, kept so that [`Remark::text`] can lend it.
    text: String,
    severity: Severity,
    topic: Topic,
}

impl Remark {
    pub(crate) fn new(severity: Severity, topic: Topic, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self { text: message.text(), message, severity, topic }
    }

    /// The remark's content as data, for a client that words it in its own way.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Its words, for a person.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it says that this may not be the graph that was meant.
    pub fn is_warning(&self) -> bool {
        self.severity > Severity::Note
    }

    /// Whether it makes a [strict](crate::Reader::strict) reading fail.
    pub fn is_strict(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// What it is about.
    pub fn topic(&self) -> Topic {
        self.topic
    }
}

#[derive(Debug, Default)]
pub struct Remarks {
    /// In the order in which they came.
    pub entries: Vec<Remark>,
    /// The texts of all, and of the warnings among them.
    pub all: Vec<String>,
    pub warnings: Vec<String>,
}

impl Remarks {
    pub fn note(&mut self, message: impl Into<Message>) {
        self.say(Severity::Note, Topic::Other, message);
    }

    pub fn caution(&mut self, message: impl Into<Message>) {
        self.say(Severity::Caution, Topic::Other, message);
    }

    pub fn warn(&mut self, message: impl Into<Message>) {
        self.say(Severity::Warning, Topic::Other, message);
    }

    pub fn say(&mut self, severity: Severity, topic: Topic, message: impl Into<Message>) {
        let remark = Remark::new(severity, topic, message);
        if remark.is_warning() {
            self.warnings.push(remark.text.clone());
        }
        self.all.push(remark.text.clone());
        self.entries.push(remark);
    }
}
