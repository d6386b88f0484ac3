//! `tree`: the syntax tree of a formula.

use clap::Args;
use serde_json::json;
use verdict_render::explain::syntax_tree::syntax_tree;
use verdict_render::text;

use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict tree -e '(p -> q) & !r'                      The tree, with its size and height
  verdict tree --explain -e 'p -> q -> r'              Also list the subformulas
  verdict tree -e '!(p & q) | r' --output tree.svg     Draw it";

#[derive(Args)]
pub struct Tree {}

impl Command for Tree {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dot, Format::Svg]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let formula = inputs.joined().formula();
        if formula.size() == u64::MAX {
            return Err(Diagnostic::too_large(
                "with its shared parts written out, the tree has over 2^64 nodes",
            ));
        }
        if context.format() == Format::Json {
            return Ok(Reply::json(json!({ "size": formula.size(), "height": formula.height() })));
        }
        context.document(text!("Syntax tree", "Arbre syntaxique"), syntax_tree(formula, context.explains()))
    }
}
