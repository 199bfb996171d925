//! `saedit link`, and links in place of models.

use crate::support::{Scratch, files_in, piped, read, saedit};

const SITE: &str = "https://example.org/saedit/";

fn link(args: &[&str]) -> String {
    let done = saedit(&[&["link", "--site", SITE], args].concat());
    assert_eq!(done.code, 0, "{done:?}");
    done.out.trim_end().into()
}

#[test]
fn a_link_holds_the_model_and_its_word() {
    let rejected = link(&["example:abc-ll", "--input", "aabbc"]);
    assert!(rejected.starts_with(&format!("{SITE}#model=1.")));
    let direct = saedit(&["run", "example:abc-ll", "--input", "aabbc"]);
    saedit(&["run", &rejected]).prints(1, &direct.out);
    piped(&["run", "-"], &rejected).prints(1, &direct.out);
    assert!(saedit(&["test", &rejected]).out.starts_with("the link: "));
    let embedded = link(&[&rejected, "--embed"]);
    assert_eq!(embedded, rejected.replace('#', "?embed#"));
}

#[test]
fn a_file_that_holds_a_link_is_not_overwritten() {
    let scratch = Scratch::new();
    let file = scratch.file("answer.txt", "#example=copy\n");
    saedit(&["fmt", &file]).prints(0, &saedit(&["fmt", "example:copy"]).out);
    assert_eq!(read(&file), "#example=copy\n");
}

#[test]
fn bad_links_and_sites_are_refused() {
    let whole = link(&["example:copy"]);
    saedit(&["run", &whole[..200]]).refuses("cut off");
    saedit(&[&whole[..200]]).refuses(if cfg!(feature = "gui") {
        "cut off"
    } else {
        "without the editor"
    });
    saedit(&["run", &whole.replace("=1.", "=7.")]).refuses("newer saedit");
    saedit(&["run", "https://example.org/model.ron"]).refuses("fetches nothing");
    saedit(&["link", "example:copy"]).refuses("--site");
    saedit(&["link", "example:copy", "--site", "example.org"]).refuses("https://");
}

/// Each `NAME.link` is never changed, and holds the model in `NAME.ron`.
#[test]
fn frozen_links_open_whole() {
    let files = files_in("tests/data/frozen/links");
    let names = Vec::from_iter(files.iter().filter_map(|it| it.strip_suffix(".link")));
    assert!(names.len() >= 3);
    for name in names {
        let link = read(&format!("{name}.link"));
        let model = saedit::Model::from_ron(&read(&format!("{name}.ron"))).unwrap();
        saedit(&["fmt", &link]).prints(0, &model.to_ron());
    }
}
