//! The [`text!`](crate::text) macro, whose templates are checked while compiling.

use super::{Language, Span, Text};

/// One text in English and in French: `text!("…", "…", name = value, other)`.
///
/// | In a template | Gives |
/// |---|---|
/// | `{name}` | the argument: a [`Text`], a string, a number, or a `bool` as "true" or "vrai" |
/// | `{n\|clause\|clauses}` | the singular or the plural for the number `n`, by the language's rule |
/// | `{value\|vraie\|fausse}` | the first words if the `bool` is true, and otherwise the second |
/// | `` `--force` `` | something to type |
///
/// Arguments are borrowed, and one that is unknown fails the build. Write French with plain spaces and
/// apostrophes (`l'arc : « a »`): the formats meant for print make them typographic.
#[macro_export]
macro_rules! text {
    ($english:literal, $french:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        const _: () = $crate::template::check([$english, $french], &[$(stringify!($name)),*]);
        $crate::template::fill(
            [$english, $french],
            &[$((stringify!($name), &$crate::text!(@value $name $($value)?))),*],
        )
    }};
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}

/// What can be an argument of [`text!`](crate::text).
pub trait Inline {
    /// What `{name}` gives.
    fn to_text(&self) -> Text;

    /// Whether `{name|first|second}` gives the first words.
    fn selects_first(&self, _: Language) -> bool {
        true
    }
}

impl Inline for Text {
    fn to_text(&self) -> Text {
        self.clone()
    }
}

impl Inline for str {
    fn to_text(&self) -> Text {
        Text::verbatim(self)
    }
}

impl Inline for String {
    fn to_text(&self) -> Text {
        Text::verbatim(self)
    }
}

impl Inline for bool {
    fn to_text(&self) -> Text {
        text!("{value|true|false}", "{value|vrai|faux}", value = self)
    }

    fn selects_first(&self, _: Language) -> bool {
        *self
    }
}

impl<Borrowed: Inline + ?Sized> Inline for &Borrowed {
    fn to_text(&self) -> Text {
        (**self).to_text()
    }

    fn selects_first(&self, language: Language) -> bool {
        (**self).selects_first(language)
    }
}

macro_rules! inline_numbers {
    ($($number:ty),*) => {$(
        impl Inline for $number {
            fn to_text(&self) -> Text {
                Text::verbatim(&self.to_string())
            }

            fn selects_first(&self, language: Language) -> bool {
                *self == 1 || (*self == 0 && language == Language::French)
            }
        }
    )*};
}
inline_numbers!(i32, u32, u64, u128, usize);

/// Fills templates that have passed [`check`].
#[doc(hidden)]
pub fn fill(templates: [&'static str; 2], arguments: &[(&str, &dyn Inline)]) -> Text {
    Text::in_each_language(|language| {
        let (mut spans, mut rest) = (Vec::new(), templates[language as usize]);
        while let Some(start) = rest.find(['{', '`']) {
            let closer = if rest[start..].starts_with('{') { '}' } else { '`' };
            let (inside, after) = rest[start + 1..].split_once(closer).expect("the template is checked");
            spans.push(Span::Words(&rest[..start]));
            rest = after;
            if closer == '`' {
                spans.push(Span::Code(inside));
                continue;
            }
            let mut parts = inside.split('|');
            let name = parts.next();
            let (_, argument) =
                arguments.iter().find(|(known, _)| Some(*known) == name).expect("the template is checked");
            match parts.nth(usize::from(!argument.selects_first(language))) {
                Some(words) => spans.push(Span::Words(words)),
                None => spans.extend_from_slice(argument.to_text().spans(language)),
            }
        }
        spans.push(Span::Words(rest));
        spans.retain(|span| *span != Span::Words(""));
        spans
    })
}

/// Panics unless the templates are well formed and use only these names.
#[doc(hidden)]
pub const fn check([english, french]: [&str; 2], names: &[&str]) {
    check_one(english.as_bytes(), names);
    check_one(french.as_bytes(), names);
}

const fn check_one(mut rest: &[u8], names: &[&str]) {
    while let [first, after @ ..] = rest {
        rest = after;
        if matches!(*first, b'{' | b'`') {
            let (inside, closed) = split(rest, if *first == b'{' { b'}' } else { b'`' });
            rest = closed.expect("a brace or a backquote is not closed");
            if *first == b'{' {
                let (name, choices) = split(inside, b'|');
                assert!(is_among(name, names), "a name in braces is not among the arguments");
                if let Some(choices) = choices {
                    let second = split(choices, b'|').1.expect("a choice needs two forms");
                    assert!(split(second, b'|').1.is_none(), "a choice has only two forms");
                    assert!(split(choices, b'{').1.is_none(), "a choice holds only words");
                }
            }
        }
    }
}

/// What comes before the first separator and, if there is one, after it.
const fn split(bytes: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    let mut position = 0;
    while position < bytes.len() {
        if bytes[position] == separator {
            return (bytes.split_at(position).0, Some(bytes.split_at(position + 1).1));
        }
        position += 1;
    }
    (bytes, None)
}

const fn is_among(name: &[u8], names: &[&str]) -> bool {
    match names {
        [] => false,
        [first, others @ ..] => are_equal(name, first.as_bytes()) || is_among(name, others),
    }
}

const fn are_equal(left: &[u8], right: &[u8]) -> bool {
    match (left, right) {
        ([first, left @ ..], [second, right @ ..]) => *first == *second && are_equal(left, right),
        _ => left.is_empty() && right.is_empty(),
    }
}
