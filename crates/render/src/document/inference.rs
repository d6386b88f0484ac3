//! Proof trees: premises side by side, a bar with its rule, and the conclusion beneath.
//!
//! A tree too large for a page is cut. A part that is cut off gets a name, and is drawn as a tree of its own.

use super::{Block, Text, math};
use crate::picture::{PAGE, Size};
use crate::{Language, text};

/// A tree may be this much wider than a page, and is then scaled down.
const OVERHANG: f64 = 1.2;
/// The most levels of one tree.
const LEVELS: i32 = 16;

/// A conclusion with all that stands above it.
#[derive(Clone, Debug)]
pub(crate) struct Inference {
    pub conclusion: Text,
    /// What stands beside its bar. Without one there is no bar.
    pub rule: Option<Text>,
    pub premises: Vec<Inference>,
}

/// One tree.
#[derive(Clone, Debug)]
pub struct ProofTree {
    pub(crate) caption: Text,
    /// The lines that define the names in it.
    pub(crate) legend: Vec<Text>,
    pub(crate) root: Inference,
}

/// A step of a proof: its conclusion, its rule unless it is given, and the positions of earlier steps.
pub type ProofStep = (Text, Option<Text>, Vec<usize>);

impl ProofTree {
    /// The tree of the last step, and then those of the parts that were cut off.
    pub fn of_steps(caption: Text, legend: Vec<Text>, steps: Vec<ProofStep>) -> Vec<Block> {
        let (mut trees, mut parts): (Vec<Inference>, Vec<Block>) = Default::default();
        let extent = |tree: &Inference| Layout::drawn(tree, Language::English).extent();
        for (conclusion, rule, premises) in steps {
            let tree = loop {
                let above = premises.iter().map(|&premise| trees[premise].clone()).collect();
                let tree = Inference { conclusion: conclusion.clone(), rule: rule.clone(), premises: above };
                let [width, levels] = extent(&tree);
                let axis = usize::from(levels > LEVELS);
                let can_go = |&&it: &&usize| trees[it].rule.is_some() && !trees[it].premises.is_empty();
                let largest = premises.iter().filter(can_go).max_by_key(|&&it| extent(&trees[it])[axis]);
                let Some(&largest) =
                    largest.filter(|_| levels > LEVELS || f64::from(width) > OVERHANG * PAGE[0])
                else {
                    break tree;
                };
                let name = math::name(&format!("Π{}", parts.len() + 1));
                let caption = text!("The part {name}", "La partie {name}", name);
                let stack = |above, conclusion| vec![Inference { conclusion, rule: None, premises: above }];
                let premises = [name, math::symbol("⋮", r"\vdots")].into_iter().fold(Vec::new(), stack);
                let stub = Inference { conclusion: trees[largest].conclusion.clone(), rule: None, premises };
                let root = std::mem::replace(&mut trees[largest], stub);
                parts.push(Block::Proof(Self { caption, legend: Vec::new(), root }));
            };
            trees.push(tree);
        }
        let whole = trees.pop().map(|root| Block::Proof(Self { caption, legend, root }));
        whole.into_iter().chain(parts).collect()
    }

    pub(super) fn texts(&mut self) -> Vec<&mut Text> {
        let (mut texts, mut pending) = (Vec::from_iter(&mut self.legend), vec![&mut self.root]);
        while let Some(Inference { conclusion, premises, .. }) = pending.pop() {
            texts.push(conclusion);
            pending.extend(premises);
        }
        texts
    }
}

/// A conclusion in its place. Level 0 is the root's.
pub(crate) struct Placed<'a> {
    pub inference: &'a Inference,
    pub level: i32,
    /// The ends of its text, and of the bar above that.
    pub text: [i32; 2],
    pub bar: [i32; 2],
}

/// The places of a tree's conclusions, from 0 to its width. The root is the last.
pub(crate) struct Layout<'a> {
    pub places: Vec<Placed<'a>>,
    width: i32,
}

impl<'a> Layout<'a> {
    /// In the units of a drawing.
    pub fn drawn(root: &'a Inference, language: Language) -> Self {
        let width = |text: &Text, is_rule| match is_rule {
            true => Size::Small.width(text, language) as i32 + 4,
            false => Size::Normal.width(text, language) as i32 + 4,
        };
        Self::new(root, 16, &width)
    }

    /// `width` measures a conclusion, or with `true` a rule.
    pub fn new(root: &'a Inference, gap: i32, width: &dyn Fn(&Text, bool) -> i32) -> Self {
        let (mut places, mut end, mut above) = (Vec::new(), -gap, None);
        for premise in &root.premises {
            let mut part = Self::new(premise, gap, width);
            part.shift(end + gap, 1);
            let [left, right] = part.places.last().expect("a tree has a root").text;
            above = Some([above.map_or(left, |[first, _]: [i32; 2]| first), right]);
            end += gap + part.width;
            places.append(&mut part.places);
        }
        let length = width(&root.conclusion, false);
        let [left, right] = above.unwrap_or([0, length]);
        let start = (left + right - length).div_euclid(2);
        let bar = [left.min(start), right.max(start + length)];
        places.push(Placed { inference: root, level: 0, text: [start, start + length], bar });
        let end = end.max(bar[1] + root.rule.as_ref().map_or(0, |rule| width(rule, true)));
        let mut layout = Self { places, width: end - bar[0].min(0) };
        layout.shift(-bar[0].min(0), 0);
        layout
    }

    /// Its width, and its number of levels.
    pub fn extent(&self) -> [i32; 2] {
        [self.width, self.places.iter().map(|place| place.level + 1).max().unwrap_or(0)]
    }

    fn shift(&mut self, across: i32, up: i32) {
        for place in &mut self.places {
            place.level += up;
            place.text.iter_mut().chain(&mut place.bar).for_each(|end| *end += across);
        }
    }
}
