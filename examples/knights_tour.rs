//! A closed knight's tour, which is a Hamiltonian cycle whose connectivity is checked lazily.
//!
//! The clauses only say that each square has two of its moves, which allows several small cycles. Saying "one cycle" as
//! clauses takes a cubic number of them. Instead a propagator looks at each model, and for each small cycle adds a clause
//! that some move must leave its squares.
//!
//! Run it with `cargo run --release --example knights_tour 20` for a board of that side.

use verdict_sat::{Answer, Comparison, Error, ExternalClause, Propagator, Solver};

/// The move with the index `i` is the variable `i + 1`.
struct Board {
    /// By square, each of its moves with the square at the other end.
    moves: Vec<Vec<(i32, usize)>>,
    cuts: Vec<ExternalClause>,
}

impl Board {
    fn new(side: usize) -> Self {
        let (mut moves, mut variable) = (vec![Vec::new(); side * side], 0);
        for square in 0..side * side {
            for (down, right) in [(1, -2), (1, 2), (2, -1), (2, 1)] {
                let (row, column) = (square / side + down, (square % side).wrapping_add_signed(right));
                if row < side && column < side {
                    variable += 1;
                    moves[square].push((variable, row * side + column));
                    moves[row * side + column].push((variable, square));
                }
            }
        }
        Self { moves, cuts: Vec::new() }
    }

    /// The squares of each cycle, in their order.
    fn cycles(&self, is_taken: impl Fn(i32) -> bool) -> Vec<Vec<usize>> {
        let (mut is_visited, mut cycles) = (vec![false; self.moves.len()], Vec::new());
        while let Some(start) = is_visited.iter().position(|&is_visited| !is_visited) {
            let (mut cycle, mut next) = (Vec::new(), Some(start));
            while let Some(square) = next {
                is_visited[square] = true;
                cycle.push(square);
                let onward =
                    self.moves[square].iter().find(|&&(step, end)| is_taken(step) && !is_visited[end]);
                next = onward.map(|&(_, end)| end);
            }
            cycles.push(cycle);
        }
        cycles
    }
}

impl Propagator for Board {
    fn check_model(&mut self, model: &[i32]) -> bool {
        let cycles = self.cycles(|step| model[step as usize - 1] > 0);
        for cycle in cycles.iter().filter(|cycle| cycle.len() < self.moves.len()) {
            let moves = cycle.iter().flat_map(|&square| &self.moves[square]);
            let exits = moves.filter(|(_, end)| !cycle.contains(end)).map(|&(step, _)| step);
            self.cuts.push(ExternalClause::new(exits));
        }
        self.cuts.is_empty()
    }

    fn clause(&mut self) -> Option<ExternalClause> {
        self.cuts.pop()
    }
}

/// The squares in the order of a tour, if there is one.
fn tour(side: usize) -> Result<Option<Vec<usize>>, Error> {
    let (mut board, mut solver) = (Board::new(side), Solver::new());
    for moves in &board.moves {
        solver.add_linear(moves.iter().map(|&(step, _)| (1, step)), Comparison::Exactly, 2)?;
        moves.iter().try_for_each(|&(step, _)| solver.observe(step))?;
    }
    if solver.solve_with([], &mut board)? != Answer::Satisfiable {
        return Ok(None);
    }
    let model = solver.model()?;
    Ok(board.cycles(|step| model.value(step) == Some(true)).pop())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let side = std::env::args().nth(1).map_or(Ok(8), |side| side.parse())?;
    let Some(squares) = tour(side)? else {
        println!("A board of side {side} has no closed tour.");
        return Ok(());
    };
    let mut turns = vec![0; squares.len()];
    squares.iter().zip(1..).for_each(|(&square, turn)| turns[square] = turn);
    turns
        .chunks(side)
        .for_each(|row| println!("{}", row.iter().map(|turn| format!("{turn:5}")).collect::<String>()));
    Ok(())
}

#[test]
fn only_boards_that_have_a_tour_get_one() {
    assert_eq!([tour(4), tour(5)], [Ok(None), Ok(None)]);
    let squares = tour(8).unwrap().unwrap();
    assert_eq!(squares.iter().collect::<std::collections::HashSet<_>>().len(), 64);
    for (from, to) in squares.iter().zip(squares.iter().cycle().skip(1)) {
        assert_eq!((from / 8).abs_diff(to / 8) * (from % 8).abs_diff(to % 8), 2);
    }
}
