//! The outside checker of pseudo-Boolean proofs, `veripb`.

use std::process::Command;

/// Whether it can be run. Where outside tools are required, its absence fails the test.
pub fn is_installed() -> bool {
    let found = Command::new("veripb").arg("--version").output().is_ok();
    assert!(found || std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "run `cargo install veripb`");
    found
}

/// Gives what it prints for a proof that it accepts. It tells the input's format by the extension.
pub fn check(extension: &str, input: &[u8], proof: &[u8]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let paths = [folder.path().join("input").with_extension(extension), folder.path().join("proof")];
    paths.iter().zip([input, proof]).for_each(|(path, bytes)| std::fs::write(path, bytes).unwrap());
    let output = Command::new("veripb").args(paths).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() && said.contains("s VERIFIED") { Ok(said) } else { Err(said) }
}
