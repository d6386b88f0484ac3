//! Counts of the work done. With one seed, one input and one thread they are the same on every run.

macro_rules! statistics {
    ($(#[doc = $help:literal] $name:ident,)*) => {
        /// Counts of the work done.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $(#[doc = $help] pub $name: u64,)*
        }

        impl Statistics {
            /// Each count with its field's name.
            pub fn entries(&self) -> Vec<(&'static str, u64)> {
                vec![$((stringify!($name), self.$name),)*]
            }

            /// The work done after `earlier` was counted.
            pub fn since(&self, earlier: &Self) -> Self {
                Self { $($name: self.$name - earlier.$name,)* }
            }
        }

        impl std::ops::Add for Statistics {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self { $($name: self.$name + other.$name,)* }
            }
        }

        impl std::ops::AddAssign for Statistics {
            fn add_assign(&mut self, other: Self) {
                $(self.$name += other.$name;)*
            }
        }
    };
}

statistics! {
    /// Conflicts met in search.
    conflicts,
    /// Decisions made in search.
    decisions,
    /// Literals propagated, in search and in simplification.
    propagations,
    /// Estimated cache misses, the unit of every budget.
    ticks,
    /// Restarts.
    restarts,
    /// Changes between focused and stable mode.
    mode_switches,
    /// Backjumps that were cut down to one level.
    chronological_backtracks,
    /// Literals in all learned clauses.
    learned_literals,
    /// Reductions of the learned clauses.
    reductions,
    /// Learned clauses dropped by reductions.
    reduced,
    /// Rephasings.
    rephases,
    /// Descents of the fail-first search.
    descents,
    /// Values of a circuit's inputs that exhaustive simulation has covered.
    simulated,
    /// Local searches.
    walks,
    /// Steps of local search.
    flips,
    /// Reorderings of the variables by their occurrences.
    reorderings,
    /// Variables that got their value at the root.
    fixed,
    /// Probes that ended in a conflict.
    failed_literals,
    /// Variables replaced by an equivalent literal.
    substituted,
    /// Gates that circuit sweeping has proved constant or equal to another.
    merged_gates,
    /// Gates merged by congruence closure.
    congruent,
    /// Units and equivalences found by sweeping.
    swept,
    /// Variables eliminated by resolution.
    eliminated,
    /// Eliminations that used a gate.
    gates,
    /// Variables added by factoring.
    factored,
    /// Clauses deleted because another subsumes them.
    subsumed,
    /// Literals removed by resolving with another clause.
    strengthened,
    /// Clauses shortened or deleted by vivification.
    vivified,
    /// Saved clauses brought back for a later call.
    restored,
    /// Calls answered by a repair of the last model.
    repairs,
    /// Times that the variables were numbered afresh.
    renamings,
    /// Equations modulo two recovered from the clauses.
    equations,
    /// Units and equivalences added by Gaussian elimination.
    short_equations,
    /// Clauses in a set that has fewer at-most-one constraints to satisfy them.
    pigeons,
    /// Refutations by a sum of cardinality constraints.
    cardinality_sums,
    /// Clauses added to say that an at-most-one constraint needs exactly one.
    filled_holes,
    /// Symmetries found and verified.
    symmetries,
    /// Literals made true because all others of their clause are symmetric to them.
    symmetry_decisions,
    /// Families of interchangeable rows, columns or vertices that were put in order.
    symmetry_families,
    /// Nodes of look-ahead search.
    look_aheads,
    /// Cubes that one thread has split off for another.
    cubes,
    /// Clauses sent to the other threads.
    shared,
    /// Clauses taken in from other threads.
    adopted,
}
