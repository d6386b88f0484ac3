//! A proof tree for the package bussproofs.

use std::io::{self, Write};

use super::inline;
use crate::document::Inference;
use crate::format::Output;
use crate::{Language, ProofTree};

pub fn write(tree: &ProofTree, language: Language, output: &mut Output) -> io::Result<()> {
    writeln!(output, r"\begin{{center}}\medskip")?;
    writeln!(output, r"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%")?;
    inference(&tree.root, language, output)?;
    writeln!(output, r"\DisplayProof}}\par\nopagebreak\medskip")?;
    for line in &tree.legend {
        writeln!(output, r"{}\\*", inline(line, language))?;
    }
    writeln!(output, "{{\\small {}\\par}}\n\\end{{center}}", inline(&tree.caption, language))
}

fn inference(tree: &Inference, language: Language, output: &mut Output) -> io::Result<()> {
    tree.premises.iter().try_for_each(|premise| inference(premise, language, output))?;
    let conclusion = inline(&tree.conclusion, language);
    match (&tree.rule, tree.premises.is_empty()) {
        (None, true) => return writeln!(output, r"\AxiomC{{{conclusion}}}"),
        (None, false) => write!(output, r"\noLine")?,
        (Some(rule), is_leaf) => {
            let nothing = if is_leaf { r"\AxiomC{}" } else { "" };
            write!(output, r"{nothing}\RightLabel{{\footnotesize {}}}", inline(rule, language))?
        }
    }
    writeln!(output, r"\{}InfC{{{conclusion}}}", ["Unary", "Unary", "Binary", "Trinary"][tree.premises.len()])
}
