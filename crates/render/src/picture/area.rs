//! Points, and upright rectangles.

/// `[x, y]`.
pub type Point = [f64; 2];

/// An upright rectangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub centre: Point,
    pub size: Point,
}

impl Area {
    /// The area of one point.
    pub fn at(centre: Point) -> Self {
        Self { centre, size: [0.0; 2] }
    }

    /// The least area that holds all of these, or the origin if there are none.
    pub fn around(areas: impl Iterator<Item = Self>) -> Self {
        let union = |first: Self, second: Self| {
            let end = |area: Self, axis: usize, sign: f64| area.centre[axis] + sign * area.size[axis] / 2.0;
            let low = [0, 1].map(|axis| end(first, axis, -1.0).min(end(second, axis, -1.0)));
            let high = [0, 1].map(|axis| end(first, axis, 1.0).max(end(second, axis, 1.0)));
            Self { centre: between(low, high, 0.5), size: [high[0] - low[0], high[1] - low[1]] }
        };
        areas.reduce(union).unwrap_or(Self::at([0.0; 2]))
    }

    /// The top left corner.
    pub fn corner(self) -> Point {
        [self.centre[0] - self.size[0] / 2.0, self.centre[1] - self.size[1] / 2.0]
    }

    /// The area with this much added to its width and to its height.
    pub fn grown(self, length: f64) -> Self {
        Self { size: self.size.map(|side| side + length), ..self }
    }

    /// How far a point is outside the area with its ends rounded to half circles. Inside, it is negative.
    pub fn clearance(self, point: Point) -> f64 {
        let radius = self.size[0].min(self.size[1]) / 2.0;
        let beyond =
            |axis: usize| ((point[axis] - self.centre[axis]).abs() - self.size[axis] / 2.0 + radius).max(0.0);
        distance([0.0; 2], [beyond(0), beyond(1)]) - radius
    }
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    let (x, y) = (to[0] - from[0], to[1] - from[1]);
    (x * x + y * y).sqrt()
}

/// The point that is this fraction of the way.
pub(super) fn between(from: Point, to: Point, fraction: f64) -> Point {
    [from[0] + (to[0] - from[0]) * fraction, from[1] + (to[1] - from[1]) * fraction]
}

/// The point that is this far along the way.
pub(super) fn towards(from: Point, to: Point, length: f64) -> Point {
    between(from, to, length / distance(from, to).max(1e-9))
}

/// A length to a tenth of a unit, and never `-0`, for writing.
pub(crate) fn rounded(length: f64) -> f64 {
    (length * 10.0).round() / 10.0 + 0.0
}
