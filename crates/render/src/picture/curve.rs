//! The edges of a graph, as cubic Bézier curves that bend just enough to miss what is in their way.

use super::area::{Area, between, distance, towards};
use super::{Drawing, Pen, Point};

/// The sideways pulls that are tried on an edge, in each direction.
const BENDS: [f64; 10] = [0.0, 12.0, 20.0, 30.0, 42.0, 56.0, 72.0, 92.0, 120.0, 160.0];

/// A start, two control points and an end.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub [Point; 4]);

impl Curve {
    /// The way from the border of one area to that of another. An edge that has a reverse bends to its
    /// left, so the two part.
    pub fn route(from: Area, to: Area, has_reverse: bool, obstacles: &[Area]) -> Self {
        let length = distance(from.centre, to.centre);
        if length == 0.0 {
            let [x, y] = from.centre;
            return Self([[x, y], [x - 45.0, y - 60.0], [x + 45.0, y - 60.0], [x, y]]).clipped(from, to);
        }
        let left = [(to.centre[1] - from.centre[1]) / length, (from.centre[0] - to.centre[0]) / length];
        let bends = BENDS.iter().flat_map(|&bend| [bend, -bend]).filter(|&bend| bend > 0.0 || !has_reverse);
        let candidates = bends.map(|bend| {
            let [first, second] = [0.25, 0.75].map(|fraction| {
                let [x, y] = between(from.centre, to.centre, fraction);
                [x + bend * left[0], y + bend * left[1]]
            });
            let curve = Self([from.centre, first, second, to.centre]);
            let points = curve.points();
            let intrusion =
                |area: &Area| points.iter().map(|&point| 9.0 - area.clearance(point)).fold(0.0, f64::max);
            (bend.abs() + 12.0 * obstacles.iter().map(intrusion).sum::<f64>(), curve)
        });
        let (_, best) =
            candidates.min_by(|left, right| left.0.total_cmp(&right.0)).expect("some bend is tried");
        best.clipped(from, to)
    }

    /// The point at a parameter between 0 and 1.
    pub fn at(self, parameter: f64) -> Point {
        self.blossom([parameter; 3])
    }

    /// Points along the curve, close enough to stand for it.
    pub fn points(self) -> Vec<Point> {
        let count = (distance(self.0[0], self.0[3]) / 8.0).clamp(4.0, 80.0) as u32;
        (0..=count).map(|step| self.at(f64::from(step) / f64::from(count))).collect()
    }

    /// Draws the curve with an arrowhead at its end.
    pub fn draw_arrow(self, drawing: &mut Drawing, pen: Pen) {
        let (tip, length) = (self.0[3], 6.5 + 1.8 * pen.width);
        let Self([start, first, second, base]) =
            self.part(0.0, self.border(1.0, |point| distance(point, tip) < length));
        drawing.curve(start, vec![[first, second, base]], pen);
        let base = towards(tip, base, length + 0.5);
        let wing = [(tip[1] - base[1]) * 0.36, (base[0] - tip[0]) * 0.36];
        let [left, right] = [1.0, -1.0].map(|sign| [base[0] + sign * wing[0], base[1] + sign * wing[1]]);
        drawing.triangle([tip, left, right], pen.colour);
    }

    fn clipped(self, from: Area, to: Area) -> Self {
        let start = self.border(0.0, |point| from.clearance(point) < 1.5);
        self.part(start, self.border(1.0, |point| to.clearance(point) < 2.0))
    }

    /// The parameter at which the curve leaves a region around one of its ends.
    fn border(self, end: f64, is_inside: impl Fn(Point) -> bool) -> f64 {
        let mut parameters = (1..=32).map(|step| (end - f64::from(step) / 32.0).abs());
        let (mut inside, mut outside) = (end, parameters.find(|&at| !is_inside(self.at(at))).unwrap_or(0.5));
        for _ in 0..12 {
            let middle = (inside + outside) / 2.0;
            *if is_inside(self.at(middle)) { &mut inside } else { &mut outside } = middle;
        }
        outside
    }

    fn part(self, from: f64, to: f64) -> Self {
        Self(
            [[from; 3], [from, from, to], [from, to, to], [to; 3]].map(|parameters| self.blossom(parameters)),
        )
    }

    /// De Casteljau's construction, with a parameter of its own at each stage.
    fn blossom(self, parameters: [f64; 3]) -> Point {
        let mut points = self.0;
        for (stage, parameter) in parameters.into_iter().enumerate() {
            for index in 0..3 - stage {
                points[index] = between(points[index], points[index + 1], parameter);
            }
        }
        points[0]
    }
}
