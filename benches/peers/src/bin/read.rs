//! Only reads the file into memory.

fn main() -> peers::Outcome {
    let bytes = std::fs::read(peers::file()?)?;
    println!("{} bytes", std::hint::black_box(bytes).len());
    Ok(())
}
