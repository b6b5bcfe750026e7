//! Collecting the notes and warnings of many graphs, so that one which most of them share is printed once.

use indexmap::IndexMap;

use super::console::Console;
use crate::diagnostic::Message;

/// A kind of message that comes at most this often is printed for each graph.
const MAX_REPEATS: usize = 3;

/// A note or a warning about one graph.
pub struct GraphMessage {
    pub is_warning: bool,
    pub message: Message,
}

/// The messages of one kind: those that differ only in their counts, labels and other values.
#[derive(Default)]
struct MessageGroup {
    count: usize,
    /// The first [`MAX_REPEATS`] of them, each with its graph's name in front.
    first_lines: Vec<String>,
}

/// The messages so far, by whether they are warnings and by their kind, in order of first appearance.
#[derive(Default)]
pub struct MessageGroups(IndexMap<(bool, String), MessageGroup>);

impl MessageGroups {
    pub fn add(&mut self, graph_name: &str, GraphMessage { is_warning, message }: GraphMessage) {
        let group = self.0.entry((is_warning, message.kind())).or_default();
        group.count += 1;
        if group.count <= MAX_REPEATS {
            group.first_lines.push(format!("{graph_name}: {}", message.text()));
        }
    }

    /// Prints each small group in full, and each large one as its first message with the count.
    pub fn print(self, console: Console) {
        for ((is_warning, _), MessageGroup { count, first_lines }) in self.0 {
            let lines = match count > MAX_REPEATS {
                true => vec![format!("{} (and the like in {count} graphs in all)", first_lines[0])],
                false => first_lines,
            };
            for line in lines {
                if is_warning { console.warn(&line) } else { console.note(&line) }
            }
        }
    }
}
