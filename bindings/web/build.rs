//! The sizes of the module's memory.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        // With a bound of its own, the module fails before the browser would end the whole page.
        println!("cargo::rustc-link-arg=--max-memory={}", 1 << 30);
        println!("cargo::rustc-link-arg=-zstack-size={}", 1 << 21);
    }
}
