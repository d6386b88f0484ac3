//! Where the vertices of a graph go.
//!
//! A strongly connected component is a cluster, with its vertices on a ring. The clusters stand in
//! layers, so that every edge between two of them goes with the flow. A seeded annealing then moves
//! clusters within their layer and vertices around their ring, to shorten and uncross the edges. A
//! general layered layout would instead unroll each cycle, which hides the components.

use std::f64::consts::{PI, TAU};

use super::area::{Area, between, distance};
use super::{Flow, Point, prints_larger};
use crate::{Edge, Graph};

/// The room between a ring's vertices and the frame of its cluster.
const PADDING: f64 = 16.0;
/// The least room between two clusters of a layer.
const GAP: f64 = 32.0;
/// A layer that is this broad takes no further cluster.
const BREADTH: f64 = 560.0;
/// Clusters move across the flow by multiples of this, so that they line up.
const GRID: f64 = 14.0;
/// The pairs of an edge and something else that the annealing may look at.
const WORK: usize = 6_000_000;

pub(super) struct Placement {
    pub vertices: Vec<Area>,
    /// The frame of each component of several vertices, with its number.
    pub frames: Vec<(usize, Area)>,
}

#[derive(Clone)]
struct Cluster {
    members: Vec<usize>,
    /// Where each member is, from the centre.
    seats: Vec<Point>,
    area: Area,
    layer: usize,
}

/// Places vertices of these sizes, with `gap` between the layers.
pub(super) fn place(graph: &Graph, sizes: &[Point], gap: f64) -> Placement {
    let [right, down] = [Flow::Right, Flow::Down].map(|flow| layered(graph, sizes, gap, flow));
    let extent = |clusters: &[Cluster]| Area::around(clusters.iter().map(|cluster| cluster.area)).size;
    let (flow, clusters) =
        if prints_larger(extent(&down), extent(&right)) { (Flow::Down, down) } else { (Flow::Right, right) };
    let clusters = annealed(clusters, &graph.edges, sizes, flow);
    let rings = clusters.iter().filter(|cluster| cluster.members.len() > 1);
    let frames = rings.filter_map(|ring| Some((graph.vertices[ring.members[0]].component?, ring.area)));
    Placement { vertices: areas(&clusters, sizes), frames: frames.collect() }
}

fn layered(graph: &Graph, sizes: &[Point], gap: f64, flow: Flow) -> Vec<Cluster> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut owners: Vec<usize> = Vec::new();
    for (index, vertex) in graph.vertices.iter().enumerate() {
        let is_mate =
            |other: &crate::Vertex| other.component.is_some() && other.component == vertex.component;
        owners
            .push(graph.vertices[..index].iter().position(is_mate).map_or(groups.len(), |mate| owners[mate]));
        groups.resize(groups.len().max(owners[index] + 1), Vec::new());
        groups[owners[index]].push(index);
    }
    let mut clusters: Vec<Cluster> = groups.into_iter().map(|members| ring(members, sizes, flow)).collect();
    let links = graph.edges.iter().map(|edge| [owners[edge.from], owners[edge.to]]);
    assign_layers(&mut clusters, &links.filter(|[from, to]| from != to).collect::<Vec<_>>(), flow);

    let mut start = 0.0;
    for layer in 0..=clusters.iter().map(|cluster| cluster.layer).max().unwrap_or(0) {
        let mut across = -breadth(&clusters, layer, flow) / 2.0;
        let members: Vec<_> = clusters.iter_mut().filter(|cluster| cluster.layer == layer).collect();
        let length = members.iter().map(|cluster| flow.orient(cluster.area.size)[0]).fold(0.0, f64::max);
        for cluster in members {
            let half = flow.orient(cluster.area.size)[1] / 2.0;
            let centre = ((across + half) / GRID).ceil() * GRID;
            cluster.area.centre = flow.orient([start + length / 2.0, centre]);
            across = centre + half + GAP + 1.0;
        }
        start += length + gap;
    }
    clusters
}

fn ring(members: Vec<usize>, sizes: &[Point], flow: Flow) -> Cluster {
    let count = members.len() as f64;
    let largest = [0, 1].map(|axis| members.iter().map(|&member| sizes[member][axis]).fold(0.0, f64::max));
    if members.len() == 1 {
        return Cluster {
            members,
            seats: vec![[0.0; 2]],
            area: Area { centre: [0.0; 2], size: largest },
            layer: 0,
        };
    }
    // A side faces the flow, so a pair stands across it and four make a square.
    let seats = (0..members.len()).map(|seat| {
        let angle = (seat as f64 * TAU + PI) / count;
        let direction = flow.orient([angle.cos(), angle.sin()]);
        let spacing = if members.len() > 12 { 32.0 } else { 46.0 };
        [0, 1].map(|axis| direction[axis] * (largest[axis] + spacing) / (2.0 * (PI / count).sin()))
    });
    let seats: Vec<Point> = seats.collect();
    let size = largest.map(|length| length + 2.0 * PADDING);
    let frame = Area::around(seats.iter().map(|&centre| Area { centre, size }));
    let seats = seats.iter().map(|seat| [0, 1].map(|axis| seat[axis] - frame.centre[axis])).collect();
    Cluster { members, seats, area: frame, layer: 0 }
}

/// Puts each cluster after those that lead to it, and then draws sources up to what they lead to.
fn assign_layers(clusters: &mut [Cluster], links: &[[usize; 2]], flow: Flow) {
    let sources = |cluster: usize| links.iter().filter(move |link| link[1] == cluster).map(|link| link[0]);
    let targets = |cluster: usize| links.iter().filter(move |link| link[0] == cluster).map(|link| link[1]);
    let has_room = |clusters: &[Cluster], layer: usize| breadth(clusters, layer, flow) < BREADTH;
    const UNPLACED: usize = usize::MAX;
    clusters.iter_mut().for_each(|cluster| cluster.layer = UNPLACED);
    let mut order = Vec::new();
    // Taking the cluster that waits for the fewest others also gets past a cycle.
    while let Some(next) = (0..clusters.len())
        .filter(|&cluster| clusters[cluster].layer == UNPLACED)
        .min_by_key(|&cluster| sources(cluster).filter(|&source| clusters[source].layer == UNPLACED).count())
    {
        let earliest = sources(next).filter_map(|source| clusters[source].layer.checked_add(1)).max();
        let layer = (earliest.unwrap_or(0)..).find(|&layer| has_room(clusters, layer));
        clusters[next].layer = layer.expect("an empty layer has room");
        order.push(next);
    }
    for cluster in
        order.into_iter().rev().filter(|&cluster| targets(cluster).count() > sources(cluster).count())
    {
        let limit = targets(cluster).map(|target| clusters[target].layer).min().unwrap_or(0);
        if let Some(layer) = (clusters[cluster].layer + 1..limit).rfind(|&layer| has_room(clusters, layer)) {
            clusters[cluster].layer = layer;
        }
    }
}

fn breadth(clusters: &[Cluster], layer: usize, flow: Flow) -> f64 {
    let members = clusters.iter().filter(|cluster| cluster.layer == layer);
    members.map(|cluster| flow.orient(cluster.area.size)[1] + GAP).sum()
}

fn annealed(mut clusters: Vec<Cluster>, edges: &[Edge], sizes: &[Point], flow: Flow) -> Vec<Cluster> {
    if edges.is_empty() {
        return clusters;
    }
    let rounds = (WORK / (edges.len() * (edges.len() / 2 + sizes.len()))).min(600 * sizes.len());
    let mut random = fastrand::Rng::with_seed(1);
    let mut current = cost(&clusters, edges, sizes, flow);
    for round in 0..rounds {
        let mut changed = clusters.clone();
        change(&mut changed, edges, sizes, flow, &mut random);
        let temperature = 120.0 * 0.002_f64.powf(round as f64 / rounds as f64);
        let candidate = cost(&changed, edges, sizes, flow);
        if candidate <= current - temperature * (1.0 - random.f64()).ln() {
            (clusters, current) = (changed, candidate);
        }
    }
    clusters
}

/// Makes a random move that leaves no two clusters overlapping.
fn change(clusters: &mut [Cluster], edges: &[Edge], sizes: &[Point], flow: Flow, random: &mut fastrand::Rng) {
    let vertex = random.usize(..sizes.len());
    let chosen = clusters.iter().position(|cluster| cluster.members.contains(&vertex)).unwrap_or(0);
    let members = &mut clusters[chosen].members;
    if members.len() > 1 && random.usize(..=members.len()) > 0 {
        let (first, second) = (random.usize(..members.len()), random.usize(..members.len()));
        match random.u8(..4) {
            0 => members.rotate_left(first),
            1 => members[first.min(second)..=first.max(second)].reverse(),
            _ => members.swap(first, second),
        }
        return;
    }
    let axis = usize::from(flow == Flow::Right);
    let ends = edges.iter().flat_map(|edge| [[edge.from, edge.to], [edge.to, edge.from]]);
    let members = &clusters[chosen].members;
    let links: Vec<_> = ends.filter(|[near, far]| members.contains(near) && !members.contains(far)).collect();
    let shift = match random.choice(links) {
        // This levels an edge.
        Some([near, far]) if random.bool() => {
            let areas = areas(clusters, sizes);
            areas[far].centre[axis] - areas[near].centre[axis]
        }
        _ => GRID * f64::from(if random.bool() { random.i32(-1..=1) } else { random.i32(-14..=14) }),
    };
    clusters[chosen].area.centre[axis] += shift;
    // Outwards from the moved cluster, each of its layer is pushed clear of the one before.
    let Cluster { area: moved, layer, .. } = clusters[chosen];
    for sign in [1.0, -1.0] {
        let is_on_side = |area: &Area| (area.centre[axis] > moved.centre[axis]) == (sign > 0.0);
        let others =
            clusters.iter_mut().enumerate().filter(|(index, other)| *index != chosen && other.layer == layer);
        let mut side: Vec<&mut Area> =
            others.map(|(_, other)| &mut other.area).filter(|area| is_on_side(area)).collect();
        side.sort_by(|left, right| (sign * left.centre[axis]).total_cmp(&(sign * right.centre[axis])));
        let mut previous = moved;
        for area in side {
            let needed = (((previous.size[axis] + area.size[axis]) / 2.0 + GAP) / GRID).ceil() * GRID;
            let present = sign * (area.centre[axis] - previous.centre[axis]);
            area.centre[axis] = previous.centre[axis] + sign * present.max(needed);
            previous = *area;
        }
    }
}

/// How badly the graph reads with straight edges, in units of length.
fn cost(clusters: &[Cluster], edges: &[Edge], sizes: &[Point], flow: Flow) -> f64 {
    let areas = areas(clusters, sizes);
    let segments: Vec<[Point; 2]> =
        edges.iter().map(|edge| [areas[edge.from].centre, areas[edge.to].centre]).collect();
    let mut cost: f64 = clusters.iter().map(|cluster| 0.15 * flow.orient(cluster.area.centre)[1].abs()).sum();
    for (index, (edge, &[from, to])) in edges.iter().zip(&segments).enumerate() {
        let length = distance(from, to).max(1.0);
        cost += if edge.route.is_some() { 1.5 * length } else { length };
        // An edge that is almost level looks like a mistake.
        cost += 0.5 * (flow.orient(from)[1] - flow.orient(to)[1]).abs().min(GRID);
        let rings = clusters.iter().filter(|cluster| cluster.members.len() > 1);
        for ring in
            rings.filter(|ring| !ring.members.contains(&edge.from) && !ring.members.contains(&edge.to))
        {
            let depths =
                [0.25, 0.5, 0.75].map(|fraction| GRID - ring.area.clearance(between(from, to, fraction)));
            cost += 2.0 * depths.into_iter().fold(0.0, f64::max);
        }
        cost += 110.0 * segments[..index].iter().filter(|&&other| cross([from, to], other)).count() as f64;
        for (vertex, area) in areas.iter().enumerate() {
            let along = (area.centre[0] - from[0]) * (to[0] - from[0])
                + (area.centre[1] - from[1]) * (to[1] - from[1]);
            let fraction = along / (length * length);
            if fraction > 0.0 && fraction < 1.0 && vertex != edge.from && vertex != edge.to {
                cost += 6.0 * (10.0 - area.clearance(between(from, to, fraction))).max(0.0);
            }
        }
    }
    cost
}

fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let separates = |[from, to]: [Point; 2], [one, other]: [Point; 2]| {
        let side = |point: Point| {
            (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
        };
        side(one) * side(other) < -1e-6
    };
    separates(first, second) && separates(second, first)
}

fn areas(clusters: &[Cluster], sizes: &[Point]) -> Vec<Area> {
    let mut areas: Vec<Area> = sizes.iter().map(|&size| Area { centre: [0.0; 2], size }).collect();
    for Cluster { members, seats, area, .. } in clusters {
        for (&member, seat) in members.iter().zip(seats) {
            areas[member].centre = [area.centre[0] + seat[0], area.centre[1] + seat[1]];
        }
    }
    areas
}
