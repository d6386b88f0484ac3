//! Errors, warnings and notes in French.
//!
//! Messages are made in English, by crates and libraries that know no language, and are translated as a whole
//! where they are shown, as with gettext. The catalogues beside this file hold pairs of lines: the English, and
//! below it the French, indented. In both, `%1` stands for a part that is kept as it is, such as a number or the
//! user's text, and `@1` for a part that is a message in its turn.
//!
//! An entry without parts wins. Otherwise the first entry that fits does, so the more general stand later. A
//! message that none fits stays in English.

use std::sync::LazyLock;

const CATALOGUES: [&str; 6] = [
    include_str!("linear.txt"),
    include_str!("course.txt"),
    include_str!("formulas.txt"),
    include_str!("files.txt"),
    include_str!("commands.txt"),
    include_str!("program.txt"),
];

/// Messages nest three deep at most, but the user's text may look like more.
const DEPTH_LIMIT: usize = 5;

static ENTRIES: LazyLock<Vec<(Pattern, Pattern)>> = LazyLock::new(|| {
    let lines = CATALOGUES.iter().flat_map(|catalogue| catalogue.lines());
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty() && !line.starts_with("# ")).collect();
    let mut entries: Vec<_> =
        lines.chunks(2).map(|pair| (Pattern::new(pair[0]), Pattern::new(pair[1].trim_start()))).collect();
    entries.sort_by_key(|(english, _)| !english.parts.is_empty());
    entries
});

/// The French for an error, a warning, a note or a piece of advice.
pub fn in_french(english: &str) -> String {
    translate(english, DEPTH_LIMIT)
}

fn translate(message: &str, depth: usize) -> String {
    let found = ENTRIES.iter().find_map(|(english, french)| Some((english.parts_of(message)?, french)));
    let Some((parts, french)) = found.filter(|_| depth > 0) else { return message.to_owned() };
    let mut result = french.start.to_owned();
    for part in &french.parts {
        let text = parts[part.index];
        result += &if part.is_message { translate(text, depth - 1) } else { text.to_owned() };
        result += part.after;
    }
    result
}

/// A line of a catalogue.
struct Pattern {
    start: &'static str,
    parts: Vec<Part>,
}

struct Part {
    index: usize,
    is_message: bool,
    /// The words up to the next part.
    after: &'static str,
}

impl Pattern {
    fn new(line: &'static str) -> Self {
        let bytes = line.as_bytes();
        let is_mark = |&at: &usize| matches!(bytes[at..], [b'%' | b'@', b'1'..=b'9', ..]);
        let marks: Vec<usize> = (0..line.len()).filter(is_mark).chain([line.len()]).collect();
        let parts = marks.windows(2).map(|pair| Part {
            index: usize::from(bytes[pair[0] + 1] - b'1'),
            is_message: bytes[pair[0]] == b'@',
            after: &line[pair[0] + 2..pair[1]],
        });
        Self { start: &line[..marks[0]], parts: parts.collect() }
    }

    /// What stands for each part, if the message fits. Each part but the last is as short as it can be.
    fn parts_of<'a>(&self, message: &'a str) -> Option<Vec<&'a str>> {
        let mut rest = message.strip_prefix(self.start)?;
        let Some((last, others)) = self.parts.split_last() else { return rest.is_empty().then(Vec::new) };
        rest = rest.strip_suffix(last.after)?;
        let mut texts = Vec::new();
        for part in others {
            let text;
            (text, rest) = rest.split_once(part.after)?;
            texts.push(text);
        }
        texts.push(rest);
        Some(texts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(pattern: &Pattern) -> String {
        let parts = pattern.parts.iter().map(|part| format!("<{}>{}", part.index, part.after));
        pattern.start.to_owned() + &parts.collect::<String>()
    }

    #[test]
    fn every_english_line_has_a_french_one_below_it() {
        for catalogue in CATALOGUES {
            let lines = catalogue.lines().filter(|line| !line.is_empty() && !line.starts_with("# "));
            let lines: Vec<&str> = lines.collect();
            assert_eq!(lines.len() % 2, 0);
            for (position, line) in lines.iter().enumerate() {
                assert_eq!(line.starts_with("  "), position % 2 == 1, "{line}");
            }
        }
    }

    #[test]
    fn no_entry_hides_another_or_loses_a_part() {
        for (english, french) in ENTRIES.iter() {
            assert_eq!(in_french(&filled(english)), filled(french));
            for (position, part) in english.parts.iter().enumerate() {
                assert_eq!(part.index, position, "{}", filled(english));
                let mut same = french.parts.iter().filter(|other| other.index == position).peekable();
                assert!(same.peek().is_some(), "{}", filled(english));
                assert!(same.all(|other| other.is_message == part.is_message), "{}", filled(english));
            }
        }
    }

    #[test]
    fn inner_messages_are_translated_and_the_users_text_is_not() {
        assert_eq!(
            in_french("expected a number, found the word `a formula`, where i = 3"),
            "on attend un nombre, et on trouve le mot `a formula`, avec i = 3"
        );
        assert_eq!(in_french("something new"), "something new");
    }
}
