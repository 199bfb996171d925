//! How long the editor's frames take: `cargo bench --features bench --bench frame`.

fn main() {
    saedit::bench_frames();
}
