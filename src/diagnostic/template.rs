//! The syntax of message templates, and their check at compile time.
//!
//! A template is English text with placeholders in braces:
//!
//! | placeholder | stands for | the command writes | Python writes |
//! | --- | --- | --- | --- |
//! | `{rows}` | the value named `rows` | `12` | `12` |
//! | `{--no-header}`, `{-k}` | an option | `--no-header` | `header=False` |
//! | `{--sides auto}` | an option with a fixed argument | `--sides auto` | `sides="auto"` |
//! | `{--columns $pair}` | an option whose argument is the value named `pair` | `--columns 1,3` | `columns=(1, 3)` |
//! | `{graphlets vertex}`, `{graphlets $call}` | a call of the command | `` `graphlets vertex` `` | `kind="vertex"` |
//!
//! Only templates are parsed, and they are literals in the source. Values, which may come from a user's file, never
//! are. There is no escape for a brace: pass it in a value.

/// One piece of a parsed template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Text(&'static str),
    /// The name of a value.
    Value(&'static str),
    /// The name of an option without its dashes, and its argument if it has one.
    Option(&'static str, Option<Argument>),
    /// The arguments of a call of the command.
    Command(Argument),
}

/// What follows the first word of an option's or a command's placeholder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Argument {
    Literal(&'static str),
    /// `$name`: the text of the value with this name.
    Value(&'static str),
}

/// Splits `template` into text and placeholders. It must have passed [`check`].
pub(super) fn parse(template: &'static str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = template;
    while let Some((text, after)) = rest.split_once('{') {
        let (placeholder, after) = after.split_once('}').expect("`check` has matched the braces");
        tokens.extend([Token::Text(text), parse_placeholder(placeholder)]);
        rest = after;
    }
    tokens.push(Token::Text(rest));
    tokens.retain(|&token| token != Token::Text(""));
    tokens
}

fn parse_placeholder(placeholder: &'static str) -> Token {
    let (head, argument) = match placeholder.split_once(' ') {
        Some((head, tail)) => {
            (head, Some(tail.strip_prefix('$').map_or(Argument::Literal(tail), Argument::Value)))
        }
        None => (placeholder, None),
    };
    match argument {
        _ if head.starts_with('-') => Token::Option(head.trim_start_matches('-'), argument),
        Some(call) => Token::Command(call),
        None => Token::Value(head),
    }
}

/// Checks a template against the `names` of its values. The [`message!`](super::message!) macro calls this in a
/// constant, so a faulty template fails the build. Names match in any ASCII case, and there may be at most 64.
///
/// # Panics
///
/// If a brace is unmatched, a placeholder is malformed or names no value, a value is unused, or a flag stands outside
/// braces, where Python would show it unchanged. The only flags noticed are `--name` and `-k`, at the start or after a
/// space or `(`.
pub const fn check(template: &str, names: &[&str]) {
    // Bit `i` is set once a placeholder has named `names[i]`.
    let mut used_names = 0u64;
    let mut rest = template.as_bytes();
    let mut is_word_start = true;
    while let [byte, after @ ..] = rest {
        assert!(*byte != b'}', "a closing brace has no opening one");
        assert!(!(is_word_start && starts_with_flag(rest)), "write a flag in braces, as {{--flag}}");
        is_word_start = matches!(*byte, b' ' | b'(');
        rest = after;
        if *byte == b'{' {
            let (placeholder, Some(after)) = split_once(rest, b'}') else {
                panic!("an opening brace has no closing one")
            };
            if let Some(name) = value_name(placeholder) {
                used_names |= 1 << position(names, name);
            }
            rest = after;
        }
    }
    assert!(used_names.count_ones() as usize == names.len(), "the template does not use every value");
}

const fn starts_with_flag(text: &[u8]) -> bool {
    matches!(text, [b'-', b'-', b'a'..=b'z', ..] | [b'-', b'k'] | [b'-', b'k', b' ' | b',' | b':' | b';', ..])
}

/// The name of the value that `placeholder` refers to, if it refers to one.
const fn value_name(placeholder: &[u8]) -> Option<&[u8]> {
    match split_once(placeholder, b' ') {
        ([b'-', ..] | b"graphlets", Some([b'$', name @ ..])) => Some(name),
        ([b'-', ..], _) | (b"graphlets", Some(_)) => None,
        (name, None) => Some(name),
        _ => panic!("a placeholder with a space must be an option or a call of graphlets"),
    }
}

/// The bytes before the first `separator`, and those after it if there is one.
const fn split_once(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    let mut index = 0;
    while index < text.len() {
        if text[index] == separator {
            return (text.split_at(index).0, Some(text.split_at(index + 1).1));
        }
        index += 1;
    }
    (text, None)
}

const fn position(names: &[&str], wanted: &[u8]) -> usize {
    let mut index = 0;
    while index < names.len() {
        if names[index].as_bytes().eq_ignore_ascii_case(wanted) {
            return index;
        }
        index += 1;
    }
    panic!("a placeholder names no value")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_template_splits_into_text_values_options_and_commands() {
        let template = "{rows} rows; try {--columns $pair}{-k} or {graphlets vertex --directed}";
        check(template, &["pair", "rows"]);
        let expected = [
            Token::Value("rows"),
            Token::Text(" rows; try "),
            Token::Option("columns", Some(Argument::Value("pair"))),
            Token::Option("k", None),
            Token::Text(" or "),
            Token::Command(Argument::Literal("vertex --directed")),
        ];
        assert_eq!(parse(template), expected);
    }

    #[test]
    fn faulty_templates_are_refused() {
        let faulty: [(&str, &[&str]); 8] = [
            ("pass --header", &[]),
            ("the limit for -k is 5", &[]),
            ("{rows} rows", &[]),
            ("{--columns $pair}", &[]),
            ("no rows", &["rows"]),
            ("{rows rows", &["rows"]),
            ("rows}", &[]),
            ("{two words}", &[]),
        ];
        for (template, names) in faulty {
            assert!(std::panic::catch_unwind(|| check(template, names)).is_err(), "{template}");
        }
    }
}
