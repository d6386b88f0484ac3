//! A proof as lines: `3. Γ, p ⊢ q   by →e 1, 2`. The number and the justification may be left out.

use std::ops::Range;

use super::{Body, Reader, justification};
use crate::deduction::{Line, Sequent};
use crate::syntax::cursor::lines_without_comments;
use crate::syntax::error::Error;
use crate::syntax::spelling::Token;

const TURNSTILES: [&str; 6] = ["⊢", "⊨", "|- ", "|=", "\\vdash", "\\models"];
const FORM: &str = "write a step as `3. Γ, p ⊢ q   by →e 1, 2`, and name hypotheses as `Γ := p -> q, r`";

pub(super) fn is_proof(text: &str) -> bool {
    lines_without_comments(text).any(|line| has_turnstile(&text[line]))
}

fn has_turnstile(line: &str) -> bool {
    TURNSTILES.iter().any(|sign| line.contains(sign))
}

impl Reader<'_> {
    pub(super) fn proof(&mut self) -> Result<Body, Error> {
        let (mut lines, mut is_first_bare, mut has_numbers) = (Vec::<Line>::new(), false, false);
        for line in lines_without_comments(self.text) {
            if !has_turnstile(&self.text[line.clone()]) {
                if !self.define(&self.outer_tokens(line.clone())?, true)? {
                    return Err(self.refuse(line, "this line of the proof has no `⊢`", FORM));
                }
                continue;
            }
            self.check_length(lines.len() + 1, line.clone())?;
            let (number, start) = self.number(line.clone());
            let (end, reason) = self.cut_at_by(start..line.end);
            let (rule, cited) = justification::read(&self.text[reason.clone()]).ok_or_else(|| {
                let help =
                    "the rules are ax, weak, ∧i, ∧e, ∨i, ∨e, →i, →e, ¬i, ¬e, ↔i, ↔e, ⊤i, ⊥e, em and raa";
                self.refuse(reason.clone(), "this is not a rule with the lines that it uses", help)
            })?;
            if number.is_some()
                && lines.iter().skip(is_first_bare.into()).any(|line| Some(line.number) == number)
            {
                return Err(self.refuse(
                    line.start..start,
                    "an earlier line has this number",
                    "give each its own",
                ));
            }
            is_first_bare |= lines.is_empty() && number.is_none() && reason.is_empty();
            has_numbers |= number.is_some();
            let number = number.unwrap_or(lines.last().map_or(1, |line| line.number.saturating_add(1)));
            lines.push(Line { number, sequent: self.sequent(start..end)?, rule, cited });
        }
        let goal = (is_first_bare && has_numbers).then(|| lines.remove(0).sequent);
        Ok(Body::Proof(goal, lines))
    }

    /// The number of `3.`, `3)`, `3:` or `(3)` at the start of a line, and where the rest begins.
    fn number(&self, line: Range<usize>) -> (Option<u64>, usize) {
        let text = &self.text[line.clone()];
        let digits = text.strip_prefix('(').unwrap_or(text);
        let after = digits.trim_start_matches(|next: char| next.is_ascii_digit());
        match (digits[..digits.len() - after.len()].parse(), after.strip_prefix(['.', ')', ':'])) {
            (Ok(number), Some(rest)) => (Some(number), line.end - rest.len()),
            _ => (None, line.start),
        }
    }

    /// Where the sequent ends, and the justification after the last `by` or `par`.
    fn cut_at_by(&self, line: Range<usize>) -> (usize, Range<usize>) {
        let text = &self.text[line.clone()];
        let is_word = |&(at, word): &(usize, &str)| {
            text[..at].ends_with(char::is_whitespace)
                && text[at + word.len()..].starts_with(char::is_whitespace)
                && has_turnstile(&text[..at])
        };
        let last = ["by", "par"].into_iter().filter_map(|word| text.rmatch_indices(word).find(is_word)).max();
        last.map_or((line.end, line.end..line.end), |(at, word)| {
            (line.start + at, line.end - text[at + word.len()..].trim_start().len()..line.end)
        })
    }

    fn sequent(&mut self, part: Range<usize>) -> Result<Sequent, Error> {
        let empty = ["∅", "\\emptyset"]
            .into_iter()
            .find_map(|sign| self.text[part.clone()].trim_start().strip_prefix(sign));
        let part = empty.map_or(part.start, |rest| part.end - rest.len())..part.end;
        let mut turnstiles = self.outer_tokens(part.clone())?;
        turnstiles.retain(|(token, _)| *token == Token::Turnstile);
        let [(_, turnstile)] = &turnstiles[..] else {
            return Err(self.refuse(part, "a step has one `⊢`, outside all brackets", FORM));
        };
        Ok(Sequent {
            context: self.list(part.start..turnstile.start)?,
            conclusion: self.formula(turnstile.end..part.end)?,
        })
    }
}
