//! Reads every event with `quick-xml`, and checks the names of end tags and the attributes.

use quick_xml::Reader;
use quick_xml::events::Event;

fn main() -> peers::Outcome {
    let text = std::fs::read_to_string(peers::file()?)?;
    let mut reader = Reader::from_str(&text);
    reader.config_mut().check_end_names = true;
    let mut elements = 0_u64;
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                elements += 1;
                // Attributes are parsed, and checked for repeats, only when they are asked for.
                for attribute in tag.attributes() {
                    attribute?;
                }
            }
            Event::Eof => break,
            _ => {}
        }
    }
    println!("{elements} elements");
    Ok(())
}
