//! Reads every record with the `csv` crate, which checks that all have as many fields.

fn main() -> peers::Outcome {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_path(peers::file()?)?;
    let mut record = csv::ByteRecord::new();
    let mut records = 0_u64;
    while reader.read_byte_record(&mut record)? {
        records += 1;
    }
    println!("{records} records");
    Ok(())
}
