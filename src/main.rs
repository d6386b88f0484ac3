//! The `verdict` program. It lives in a crate of its own, which the Python package runs too.

fn main() {
    verdict_program::run(std::env::args_os().collect())
}
