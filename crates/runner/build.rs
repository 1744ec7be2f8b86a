//! Finds the configs and the example network, for `psbpg init` to carry.

use std::path::Path;

fn main() {
    // `cargo package` follows the links in bundle/. A checkout without links has the originals.
    let is_linked = Path::new("bundle/configs").is_dir();
    let folder = if is_linked { "bundle" } else { "../.." };
    println!("cargo::rerun-if-changed={folder}/configs");
    println!("cargo::rerun-if-changed={folder}/example");
    println!("cargo::rustc-env=BUNDLE={folder}");
}
