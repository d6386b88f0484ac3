//! What a result is made of, whatever the language and the format.

mod budget;
mod graph;
mod inference;
pub mod math;
mod steps;
mod table;
pub mod template;
mod text;
mod tree;

pub use budget::Budget;
pub use graph::{Edge, Graph, Role, Route, Vertex};
pub(crate) use inference::{Inference, Layout};
pub use inference::{ProofStep, ProofTree};
pub use steps::{Derivation, Steps};
pub use table::Table;
pub(crate) use table::{Rows, Stream};
pub use template::Inline;
pub use text::{Language, Text};
pub(crate) use text::{Span, visible};
pub(crate) use tree::Node;
pub use tree::Tree;

use verdict_logic::syntax::Brackets;

use crate::picture::Drawing;

/// A whole result.
pub struct Document {
    /// What an HTML page or a LaTeX document is called. The other formats leave it out.
    pub title: Text,
    /// The content, from top to bottom.
    pub blocks: Vec<Block>,
}

impl Document {
    /// A document with this title and content.
    pub fn new(title: Text, blocks: Vec<Block>) -> Self {
        Self { title, blocks }
    }

    /// The same with these brackets in its formulas, which otherwise have clear ones.
    #[must_use]
    pub fn with_brackets(mut self, brackets: Brackets) -> Self {
        if brackets != Brackets::Clear {
            self.blocks.iter_mut().flat_map(Block::texts).for_each(|text| text.set_brackets(brackets));
        }
        self
    }

    /// The blocks to show beneath the title, so not a first heading that only repeats it.
    pub(crate) fn body(&self) -> impl Iterator<Item = &Block> {
        let repeats = matches!(self.blocks.first(), Some(Block::Heading(heading)) if *heading == self.title);
        self.blocks.iter().skip(usize::from(repeats)).filter(|block| !block.is_empty())
    }
}

/// A part of a document that stands on lines of its own.
pub enum Block {
    /// The title of what follows.
    Heading(Text),
    /// A few sentences.
    Paragraph(Text),
    /// A formula set apart from the text.
    Display(Text),
    /// A remark on the document itself, such as that it is shortened.
    Notice(Text),
    /// Items in no special order.
    List(Vec<Text>),
    /// Numbered steps, with their details beneath them.
    Steps(Steps),
    /// A chain of equivalent formulas.
    Derivation(Derivation),
    /// Rows under a header.
    Table(Table),
    /// A search tree.
    Tree(Tree),
    /// A proof tree.
    Proof(ProofTree),
    /// A directed graph.
    Graph(Graph),
    /// Any other picture.
    Figure(Box<dyn Figure>),
}

impl Block {
    /// Its texts. A figure keeps its own, which hold no more than a clause or a term.
    fn texts(&mut self) -> Vec<&mut Text> {
        match self {
            Self::Heading(text) | Self::Paragraph(text) | Self::Display(text) | Self::Notice(text) => {
                vec![text]
            }
            Self::List(items) => items.iter_mut().collect(),
            Self::Steps(steps) => steps.items.iter_mut().map(|(_, text)| text).collect(),
            Self::Derivation(derivation) => derivation.lines.iter_mut().flatten().collect(),
            Self::Table(Table { header, rows: Rows::Texts(rows), .. }) => {
                header.iter_mut().chain(rows.iter_mut().flatten()).collect()
            }
            Self::Table(table) => table.header.iter_mut().collect(),
            Self::Tree(tree) => {
                tree.nodes.iter_mut().map(|node| &mut node.label).chain([&mut tree.caption]).collect()
            }
            Self::Graph(graph) => graph.vertices.iter_mut().map(|vertex| &mut vertex.label).collect(),
            Self::Proof(tree) => tree.texts(),
            Self::Figure(_) => Vec::new(),
        }
    }

    /// Whether it is a list of nothing, which every format passes over.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::List(items) => items.is_empty(),
            Self::Steps(steps) => steps.is_empty(),
            _ => false,
        }
    }
}

/// A picture that lays itself out.
pub trait Figure: Send {
    /// What it shows, in a few words.
    fn caption(&self) -> Text;

    /// The picture, for SVG, HTML and LaTeX.
    fn draw(&self, language: Language) -> Drawing;

    /// What stands for the picture in text and Markdown, without the caption. CSV takes its table.
    fn describe(&self) -> Vec<Block>;
}
