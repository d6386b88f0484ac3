//! The outside DRAT checker, `rate`.

use std::process::Command;

/// Whether `rate` can be run. Where outside tools are required, its absence fails the test.
pub fn is_installed() -> bool {
    let found = Command::new("rate").arg("--version").output().is_ok();
    assert!(found || std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "run `cargo install rate`");
    found
}

/// Runs `rate` with our own rules for unit deletions and pivots, and with any further `flags`.
pub fn check(dimacs: &str, proof: &[u8], flags: &[&str]) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let (formula_path, proof_path) = (folder.path().join("formula.cnf"), folder.path().join("proof.drat"));
    std::fs::write(&formula_path, dimacs).unwrap();
    std::fs::write(&proof_path, proof).unwrap();
    let output = Command::new("rate")
        .args(["--skip-unit-deletions", "--assume-pivot-is-first"])
        .args(flags)
        .args([formula_path, proof_path])
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    if said.lines().any(|line| line == "s VERIFIED") {
        return Ok(());
    }
    Err(format!("rate rejects the proof: {said}{}", String::from_utf8_lossy(&output.stderr)))
}
