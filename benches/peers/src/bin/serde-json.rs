//! Validates JSON with serde_json, and builds nothing.

fn main() -> peers::Outcome {
    let bytes = std::fs::read(peers::file()?)?;
    serde_json::from_slice::<serde::de::IgnoredAny>(&bytes)?;
    Ok(())
}
