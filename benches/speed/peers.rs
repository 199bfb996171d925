//! The programs of the crate in `benches/peers/`, which saedit is compared with.

use std::path::{Path, PathBuf};

use crate::support::Bench;

const MANIFEST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/Cargo.toml");
const TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers");

/// A release build of `read`, `serde-json`, `logos-lalrpop`, `csv` or `quick-xml`. Each takes the name of a file.
pub(crate) fn program(bench: &Bench, name: &str) -> PathBuf {
    let build = ["build", "--release", "--locked", "--bin", name];
    let places = ["--manifest-path", MANIFEST, "--target-dir", TARGET];
    bench.run(env!("CARGO"), &[&build[..], &places].concat());
    Path::new(TARGET).join("release").join(name)
}
