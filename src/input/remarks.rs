//! Remarks: the notes and warnings that accompany a successful result.
//!
//! Readers add them to a [`Remarks`] list while they parse a file, and the list stays with the graph. The library also
//! creates single [`Remark`]s about answers that could mislead. The command prints them to standard error.

use crate::diagnostic::Message;

/// What a [`Remark`] is about, for a program that handles some remarks specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    /// Which columns of an edge list were taken as the endpoints.
    Columns,
    /// Nearly all pairs of vertices became edges, so a filter on their weights may be missing.
    Completeness,
    /// Some edges had several colours, which were joined into one such as `chemical|electrical`.
    MixedColors,
    /// The graph seems to be bipartite, but shuffling it would mix its two sides.
    Sides,
    /// Anything else. A later release may give such a remark a topic of its own.
    Other,
}

/// How serious a remark is, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// A routine step, such as skipping a header.
    Note,
    /// Shown as a warning, but not an error under `--strict`. Use it where the graph is exactly what the file says, or
    /// where failing would break scripts that work with a released version.
    Caution,
    /// The graph may not be the intended one. The text says why, and how to fix it. An error under `--strict`.
    Warning,
}

/// A note or a warning: about how a graph was read, or about why an answer could mislead.
#[derive(Clone, Debug)]
pub struct Remark {
    message: Message,
    /// The message as the command prints it, stored so that [`Remark::text`] can return a reference.
    text: String,
    severity: Severity,
    topic: Topic,
}

impl Remark {
    pub(crate) fn new(severity: Severity, topic: Topic, message: Message) -> Self {
        Self { text: message.text(), message, severity, topic }
    }

    /// Returns the remark's content as data, for a client that words it in its own way.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Returns the remark as the command prints it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the remark is a warning that the result may not be the intended one, and not just a note.
    pub fn is_warning(&self) -> bool {
        self.severity > Severity::Note
    }

    /// Whether the remark makes a [strict](crate::Reader::strict) reader fail.
    pub fn is_strict(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// Returns what the remark is about.
    pub fn topic(&self) -> Topic {
        self.topic
    }
}

/// The remarks on one input, in the order in which they were made. The texts are also kept as lists of strings,
/// because the public `Graph` returns them as slices. Use the methods to add remarks, so that the lists stay in step.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub entries: Vec<Remark>,
    /// The text of every entry.
    pub texts: Vec<String>,
    /// The text of every entry that is a caution or a warning.
    pub warning_texts: Vec<String>,
}

impl Remarks {
    /// Adds a [`Severity::Note`] without a specific topic.
    pub fn note(&mut self, message: Message) {
        self.add(Severity::Note, Topic::Other, message);
    }

    /// Adds a [`Severity::Caution`] without a specific topic.
    pub fn caution(&mut self, message: Message) {
        self.add(Severity::Caution, Topic::Other, message);
    }

    /// Adds a [`Severity::Warning`] without a specific topic.
    pub fn warn(&mut self, message: Message) {
        self.add(Severity::Warning, Topic::Other, message);
    }

    /// Adds a remark of any severity and topic.
    pub fn add(&mut self, severity: Severity, topic: Topic, message: Message) {
        let remark = Remark::new(severity, topic, message);
        if remark.is_warning() {
            self.warning_texts.push(remark.text.clone());
        }
        self.texts.push(remark.text.clone());
        self.entries.push(remark);
    }
}
