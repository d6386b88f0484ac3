//! The formats of a result, and the file names that stand for them.

use std::fmt;

use clap::ValueEnum;

/// The form of a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[allow(missing_docs, reason = "clap would print a comment with each")]
pub enum Format {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    #[value(alias = "tex")]
    Latex,
    Dot,
    Svg,
    Html,
    #[value(hide = true)]
    HtmlFragment,
    Dimacs,
    /// It has a flag of its own.
    #[value(skip)]
    Json,
}

impl Format {
    /// The formats that every result has.
    pub const UNIVERSAL: [Self; 4] = [Self::Text, Self::Markdown, Self::Latex, Self::Html];

    /// The format that a file's extension stands for.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "cnf" => Some(Self::Dimacs),
            "gv" => Some(Self::Dot),
            "htm" => Some(Self::Html),
            name => Self::from_str(name, false).ok(),
        }
    }

    /// How a document is written in this format, if it can be.
    pub(crate) fn of_document(self) -> Option<verdict_render::Format> {
        use verdict_render::Format as Document;
        Some(match self {
            Self::Text => Document::Text,
            Self::Markdown => Document::Markdown,
            Self::Csv => Document::Csv,
            Self::Latex => Document::Latex,
            Self::Dot => Document::Dot,
            Self::Svg => Document::Svg,
            Self::Html => Document::Html,
            Self::HtmlFragment => Document::HtmlFragment,
            Self::Dimacs | Self::Json => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().as_ref().map_or("json", |value| value.get_name()))
    }
}
