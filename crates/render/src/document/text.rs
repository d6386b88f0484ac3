//! A run of words and mathematics, in both languages at once.

use std::sync::Arc;

use verdict_logic::syntax::{Brackets, Notation};

/// A language of explanations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// English.
    #[default]
    English,
    /// French.
    French,
}

impl Language {
    pub(crate) const ALL: [Self; 2] = [Self::English, Self::French];
}

/// A piece of a text. Only the LaTeX of `Math` is markup; all else is escaped when it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    /// Our own prose, which gets the typography of its language.
    Words(&'static str),
    /// Anything else that is shown as it is.
    Verbatim(Arc<str>),
    /// What a user would type.
    Code(&'static str),
    Math(Arc<Math>),
}

/// Mathematics in each notation. A formula has its clear brackets.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Math {
    pub ascii: String,
    pub unicode: String,
    pub latex: String,
    /// The start of a formula that is too long for a picture.
    pub abridged: Option<Arc<Math>>,
    /// Such a formula in several lines. The last ends in `…` if that is still not all.
    pub lines: Vec<Arc<Math>>,
    /// The same with other brackets, so that whoever builds a document need not think of them.
    pub variants: Vec<(Brackets, Arc<Math>)>,
}

/// A phrase or a few sentences, as made by [`text!`](crate::text) or [`math`](crate::math).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text([Vec<Span>; 2]);

impl Text {
    /// The same characters in both languages. They may come from a user.
    pub fn verbatim(characters: &str) -> Self {
        Self::from_span(Span::Verbatim(characters.into()))
    }

    /// The items with a separator between them.
    pub fn join(items: impl IntoIterator<Item = Self>, separator: &Self) -> Self {
        let mut joined = Self::default();
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                joined.append(separator);
            }
            joined.append(&item);
        }
        joined
    }

    /// "a, b and c". Past [`Budget::ITEMS`](crate::Budget::ITEMS), the others are only counted.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items = items.into_iter();
        let mut shown: Vec<Self> = items.by_ref().take(crate::Budget::ITEMS).collect();
        let last = match items.count() {
            0 => shown.pop().unwrap_or_default(),
            n => crate::text!("{n} more", "{n} {n|autre|autres}", n),
        };
        if shown.is_empty() {
            return last;
        }
        let first = Self::join(shown, &Self::verbatim(", "));
        crate::text!("{first} and {last}", "{first} et {last}", first, last)
    }

    /// Adds a text at the end, with no space between.
    pub fn append(&mut self, other: &Self) {
        for (spans, more) in self.0.iter_mut().zip(&other.0) {
            spans.extend_from_slice(more);
        }
    }

    /// This text, a space, and the next sentence.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self::join([self, next].into_iter().filter(|text| !text.is_empty()), &Self::verbatim(" "))
    }

    /// Whether there is nothing to show.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Vec::is_empty)
    }

    /// The text without markup, and safe for a terminal.
    pub fn plain(&self, language: Language) -> String {
        self.plain_in(language, Notation::Unicode)
    }

    pub(crate) fn plain_in(&self, language: Language, notation: Notation) -> String {
        let pieces = self.spans(language).iter().map(|span| match span {
            Span::Words(words) | Span::Code(words) => *words,
            Span::Verbatim(characters) => characters,
            Span::Math(math) if notation == Notation::Ascii => &math.ascii,
            Span::Math(math) => &math.unicode,
        });
        pieces.flat_map(str::chars).map(visible).collect()
    }

    /// Gives each formula these brackets.
    pub(super) fn set_brackets(&mut self, brackets: Brackets) {
        for span in self.0.iter_mut().flatten() {
            if let Span::Math(math) = span
                && let Some((_, variant)) = math.variants.iter().find(|variant| variant.0 == brackets)
            {
                *math = Arc::clone(variant);
            }
        }
    }

    /// The same with each formula short enough for a picture.
    pub fn abridged(&self) -> Self {
        let abridge = |span: &Span| match span {
            Span::Math(math) => Span::Math(math.abridged.as_ref().unwrap_or(math).clone()),
            _ => span.clone(),
        };
        Self::in_each_language(|language| self.spans(language).iter().map(abridge).collect())
    }

    /// The same in as many lines as its formulas need inside a picture.
    pub(crate) fn wrapped(&self) -> Vec<Self> {
        let [english, french] = Language::ALL.map(|language| {
            let mut lines = vec![Vec::new()];
            for span in self.spans(language) {
                let pieces = match span {
                    Span::Math(math) if !math.lines.is_empty() => {
                        math.lines.iter().cloned().map(Span::Math).collect()
                    }
                    _ => vec![span.clone()],
                };
                let mut pieces = pieces.into_iter();
                lines.last_mut().expect("there is a first").extend(pieces.next());
                lines.extend(pieces.map(|piece| vec![piece]));
            }
            lines
        });
        english.into_iter().zip(french).map(|lines| Self(lines.into())).collect()
    }

    /// Whether a picture shows only a part of it.
    pub(crate) fn is_cut_in_pictures(&self) -> bool {
        self.wrapped().last().is_some_and(|line| line.plain(Language::English).ends_with('…'))
    }

    pub(crate) fn spans(&self, language: Language) -> &[Span] {
        &self.0[language as usize]
    }

    pub(super) fn from_span(span: Span) -> Self {
        Self::in_each_language(|_| vec![span.clone()])
    }

    pub(super) fn in_each_language(spans: impl FnMut(Language) -> Vec<Span>) -> Self {
        Self(Language::ALL.map(spans))
    }
}

/// Replaces a character that would steer a terminal, reorder or break a line, or make XML ill-formed.
pub(crate) fn visible(character: char) -> char {
    match character {
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}
