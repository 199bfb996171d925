//! No work is lost without a question.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;

/// A window on `work.ron`, which keeps unsaved work in the same folder.
fn on_file() -> (Window, TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.ron");
    system("", "").save(&path).unwrap();
    (
        Window::with(files_in(&folder), system("", ""), Some(path.clone())),
        folder,
        path,
    )
}

fn files_in(folder: &TempDir) -> Files {
    Files::new(Vec::new(), Some(folder.path().join("recovery")))
}

fn change(window: &mut Window) -> Model {
    window.select("g2");
    window.press(Key::Delete);
    window.model()
}

fn close(window: &mut Window) {
    let viewport = window
        .harness
        .input_mut()
        .viewports
        .get_mut(&ViewportId::ROOT);
    viewport.unwrap().events.push(egui::ViewportEvent::Close);
    window.send([]);
}

fn has_closed(window: &Window) -> bool {
    window.requests.contains(&ViewportCommand::Close)
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(window: &mut Window, path: &Path) {
    window
        .harness
        .input_mut()
        .dropped_files
        .push(std::sync::Arc::new(Dropped(path.into())));
    window.send([]);
}

#[test]
fn every_way_out_asks_about_unsaved_work() {
    let (mut window, _folder, path) = on_file();
    let changed = change(&mut window);
    assert!(window.files.title.starts_with('•'));
    let ways: [&dyn Fn(&mut Window); 5] = [
        &|window| window.chord(CTRL, Key::O),
        &|window| window.chord(CTRL, Key::Q),
        &|window| {
            window.choose("Examples", "SA systems");
            window.click("w#w");
        },
        &|it| drop_file(it, &path),
        &|it| {
            close(it);
            assert!(it.requests.contains(&ViewportCommand::CancelClose));
        },
    ];
    for leave in ways {
        leave(&mut window);
        assert!(window.has("Don't Save"));
        window.press(Key::Escape);
        assert!(window.model() == changed && !has_closed(&window) && !window.has("Don't Save"));
    }
    window.chord(CTRL, Key::N);
    window.click("An empty canvas");
    window.click("Don't Save");
    assert_eq!(
        (window.model(), Model::load(&path).unwrap()),
        (Model::default(), system("", ""))
    );
}

#[test]
fn quitting_waits_until_the_work_is_saved() {
    let mut window = Window::new();
    let folder = tempfile::tempdir().unwrap();
    let changed = change(&mut window);
    for name in [None, Some("no such folder/work"), Some("work")] {
        assert!(!has_closed(&window));
        window.chord(CTRL, Key::Q);
        window.click("Save");
        name.into_iter()
            .for_each(|name| window.enter(folder.path().join(name).to_str().unwrap()));
        window.press(Key::Escape);
    }
    assert!(has_closed(&window));
    assert_eq!(
        Model::load(folder.path().join("work.ron")).unwrap(),
        changed
    );
}

#[test]
fn a_word_tried_on_an_example_is_no_work() {
    let mut window = Window::example(gallery::EXAMPLES[0].name);
    assert_eq!(window.verdict(), "Accepted");
    window.write("aabbc");
    assert_eq!(window.verdict(), "Rejected");
    window.choose("File", "Quit");
    assert!(has_closed(&window));
}

#[test]
fn save_as_asks_before_it_replaces_and_recent_files_reopen() {
    let (mut window, folder, path) = on_file();
    let changed = change(&mut window);
    let other = folder.path().join("other.ron");
    std::fs::write(&other, "precious").unwrap();
    window.chord(CTRL | SHIFT, Key::S);
    window.enter("other");
    assert_eq!(std::fs::read_to_string(&other).unwrap(), "precious");
    window.click("Replace");
    assert_eq!(Model::load(&other).unwrap(), changed);
    assert_eq!(window.files.recent, [other, path.clone()]);
    window.choose("File", "Open Recent");
    window.click(path.to_str().unwrap());
    assert_eq!(window.model(), system("", ""));
}

#[test]
fn a_dropped_file_opens_and_a_bad_one_is_explained() {
    let (mut window, folder, _) = on_file();
    let path = folder.path().join("dropped.ron");
    let example = &gallery::EXAMPLES[0];
    std::fs::write(&path, "Model(version: 1, nodez: [])").unwrap();
    drop_file(&mut window, &path);
    window.see("nodez");
    window.click("Close");
    assert_eq!(window.model(), system("", ""));
    std::fs::write(&path, example.text).unwrap();
    drop_file(&mut window, &path);
    assert!(
        window.model().runs_as(&example.model()) && window.files.title.starts_with("dropped.ron")
    );
}

#[test]
fn a_file_that_changed_on_disk_is_overwritten_only_after_a_question() {
    let (mut window, _folder, path) = on_file();
    let changed = change(&mut window);
    Model::default().save(&path).unwrap();
    for (answer, expected) in [("Cancel", Model::default()), ("Overwrite", changed)] {
        window.chord(CTRL, Key::S);
        window.click(answer);
        assert_eq!(Model::load(&path).unwrap(), expected);
    }
    window.chord(CTRL, Key::S);
    assert!(!window.files.is_asking());
}

#[test]
fn work_is_offered_after_a_crash_until_it_is_saved() {
    let (mut crashing, folder, path) = on_file();
    let changed = change(&mut crashing);
    let next = || Window::with(files_in(&folder), Model::default(), None);
    assert!(
        !next().has("Recover"),
        "the work of a window that is open stays there"
    );
    drop(crashing);
    next().click("Later");
    let mut window = next();
    window.click("Recover");
    assert!(window.model() == changed && window.cx.document().is_unsaved());
    window.chord(CTRL, Key::S);
    assert_eq!(Model::load(&path).unwrap(), changed);
    drop(window);
    assert!(!next().has("Recover"));
}

#[test]
fn work_that_was_given_up_is_not_offered_again() {
    for crashes in [true, false] {
        let (mut window, folder, _) = on_file();
        change(&mut window);
        if !crashes {
            window.chord(CTRL, Key::Q);
            window.click("Don't Save");
        }
        drop(window);
        if crashes {
            Window::with(files_in(&folder), Model::default(), None).click("Discard");
        }
        assert_eq!(
            std::fs::read_dir(folder.path().join("recovery"))
                .unwrap()
                .count(),
            0
        );
    }
}

#[test]
fn the_canvas_is_exported_as_svg_in_which_text_stays_text() {
    const NAMES: [&str; 4] = ["<script/>", "]]>&amp;", "\"'<!--", "</text>"];
    let mut model = system("", "");
    let folder = tempfile::tempdir().unwrap();
    model.title = "</title><script/>\u{1}\u{ffff}".into();
    model.notes.push(crate::model::Note {
        at: [0, -99],
        size: [300, 60],
        frame: false,
        text: "<a>\u{0}\u{1b}".into(),
    });
    for (id, name) in ["input", "G1", "g1", "g2"].into_iter().zip(NAMES) {
        model = model
            .edited(crate::model::Edit::Rename(id.into(), name.into()))
            .unwrap();
    }
    let mut window = Window::of(model);
    let path = folder.path().join("canvas.svg");
    window.try_word("<b>&");
    window.choose("File", "Export as SVG…");
    window.enter(path.to_str().unwrap());
    let svg = std::fs::read_to_string(path).unwrap();
    assert_eq!(svg, crate::editor::export(window.model()));
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document
            .descendants()
            .all(|it| !["script", "a", "b"].contains(&it.tag_name().name()))
    );
    for name in NAMES.into_iter().chain(["<b>&"]) {
        assert!(
            document
                .descendants()
                .any(|it| it.has_tag_name("text") && it.text() == Some(name)),
            "{name}"
        );
    }
}

#[test]
fn the_model_is_exported_as_rust_in_either_form() {
    use crate::generate::{Form, generate};

    let (mut window, folder, _) = on_file();
    for (item, name, form) in [
        ("Export as Rust Parser…", "parser", Form::Module),
        ("Export as Rust Program…", "program", Form::Program),
    ] {
        window.choose("File", item);
        window.enter(name);
        let path = folder.path().join(name).with_extension("rs");
        let code = std::fs::read_to_string(path).unwrap();
        assert!(code == generate(&window.model(), form).unwrap(), "{item}");
        assert_eq!(code.contains("fn main("), form == Form::Program);
    }
}

#[test]
fn a_model_that_cannot_become_rust_is_told_why_before_a_file_is_chosen() {
    use crate::generate::{Form, generate};

    let mut window = Window::example("power");
    let refusal = generate(&window.model(), Form::Module).unwrap_err();
    window.choose("File", "Export as Rust Parser…");
    window.see(&refusal.to_string());
    window.click("Close");
    assert!(!window.shows(&refusal.to_string()) && !window.has("Cancel"));
}

#[test]
fn an_import_asks_first_and_names_what_it_leaves_out() {
    let (mut window, folder, _) = on_file();
    let changed = change(&mut window);
    let grammar = folder.path().join("sum.y");
    std::fs::write(&grammar, "%%\ne: e '+' 'n' { add(); } | 'n';").unwrap();
    drop_file(&mut window, &grammar);
    window.click("Cancel");
    assert_eq!(window.model(), changed);
    window.choose("File", "Import…");
    window.click("Don't Save");
    window.enter(grammar.to_str().unwrap());
    window.see("since only the syntax is kept: 1 action.");
    window.click("Open");
    assert!(window.cx.document().is_unsaved() && window.cx.document().home().is_none());
    assert_eq!(**window.block("G").text("rules"), *"e -> e + n | n");
    assert!(window.model().notes[0].text.contains("1 action"));
}

#[test]
fn the_import_dialog_takes_a_start_rule_and_a_scanner() {
    let (mut window, folder, _) = on_file();
    let grammar = folder.path().join("g.y");
    std::fs::write(&grammar, "%token N\n%%\npair: one one;\none: N;").unwrap();
    let scanner = folder.path().join("tokens.txt");
    std::fs::write(&scanner, "%%\n[7-9] return N;\n").unwrap();
    window.choose("File", "Import…");
    window.enter(grammar.to_str().unwrap());
    window.see("pair -> one one");
    window.click("Start rule");
    window.write("on");
    window.see("‘one’");
    window.write("e");
    window.click("Choose…");
    window.enter(scanner.to_str().unwrap());
    window.see("together with tokens.txt");
    window.click("Open");
    assert_eq!(**window.block("input").text("text"), *"7");
    assert_eq!(window.verdict(), "Accepted");
}

#[test]
fn a_pasted_grammar_becomes_the_model_once_unsaved_work_is_settled() {
    let (mut window, _folder, _) = on_file();
    change(&mut window);
    window.select("g1");
    window.send([egui::Event::Paste("S -> a S b | c".into())]);
    window.click("Don't Save");
    assert_eq!(**window.block("G").text("rules"), *"S -> a S b | c");
    assert_eq!(window.verdict(), "Accepted");
}

fn start_renaming(window: &mut Window, id: &str, name: &str) {
    window.select(id);
    window.press(Key::F2);
    window.write(name);
}

#[test]
fn saving_includes_a_rename_in_progress() {
    let (mut window, _folder, path) = on_file();
    start_renaming(&mut window, "g2", "las");
    // The last letter comes in the same frame as Ctrl+S.
    window
        .harness
        .input_mut()
        .events
        .push(Event::Text("t".into()));
    window.chord(CTRL, Key::S);
    assert!(Model::load(&path).unwrap().index_of("last").is_some());
    assert!(window.selected() == ["last"] && !window.cx.document().is_unsaved());

    start_renaming(&mut window, "last", "g1");
    window.chord(CTRL, Key::S);
    window.see("already named");
}

#[test]
fn closing_and_exporting_include_a_rename_in_progress() {
    let (mut window, folder, _) = on_file();
    start_renaming(&mut window, "g2", "closed");
    close(&mut window);
    window.click("Cancel");
    assert!(window.has("Node closed"));

    start_renaming(&mut window, "closed", "exported");
    window.chord(CTRL, Key::E);
    window.enter("picture");
    let svg = std::fs::read_to_string(folder.path().join("picture.svg")).unwrap();
    assert!(svg.contains(">exported<"));
}

#[test]
fn a_rename_is_kept_when_a_key_selects_another_node() {
    let mut window = Window::new();
    start_renaming(&mut window, "g1", "first");
    window.press(Key::F6);
    assert!(window.has("Node first") && window.selected() != ["first"]);
}

#[test]
fn saving_includes_a_token_that_is_being_retyped() {
    let (mut window, _folder, path) = on_file();
    window.select("input");
    window.click("Open Text");
    window.chord(CTRL, Key::Home);
    window.chord(CTRL, Key::R);
    window.write("b");
    window.chord(CTRL, Key::S);
    assert_eq!(
        **Model::load(&path).unwrap().nodes[0].block.text("text"),
        "babb"
    );
}

#[test]
fn the_systems_chooser_gets_the_extension_and_replaces_nothing_unasked() {
    let (mut window, folder, path) = on_file();
    let changed = change(&mut window);
    let choose = |window: &mut Window, modifiers, key, name: &str| {
        window.chord(modifiers, key);
        window.files.answer_as_system(folder.path().join(name));
        window.send([]);
    };
    for (typed, written) in [
        ("new", "new.ron"),
        ("lab 1.2", "lab 1.2.ron"),
        ("OLD.RON", "OLD.RON"),
    ] {
        choose(&mut window, CTRL | SHIFT, Key::S, typed);
        assert_eq!(Model::load(folder.path().join(written)).unwrap(), changed);
    }
    choose(&mut window, CTRL, Key::E, "picture");
    assert!(folder.path().join("picture.svg").exists());

    choose(&mut window, CTRL | SHIFT, Key::S, "work");
    assert_eq!(Model::load(&path).unwrap(), system("", ""));
    window.click("Replace");
    assert_eq!(Model::load(&path).unwrap(), changed);
}

const CZECH: &str = "příliš žluťoučký kůň úpěl ďábelské ódy";

fn write_czech(path: &Path, text: &str) {
    let (bytes, ..) = encoding_rs::WINDOWS_1250.encode(text);
    std::fs::write(path, bytes).unwrap();
}

#[test]
fn every_kind_of_file_in_a_code_page_is_previewed_and_read() {
    let model = format!("Model(version: 1, title: \"{CZECH}\", nodes: [])");
    let grammar = format!("%%\ns: \"{CZECH}\";");
    let files: [(&str, &str, &[&str]); 4] = [
        ("model.ron", &model, &["File", "Open…"]),
        ("grammar.y", &grammar, &["File", "Import…"]),
        ("input.txt", CZECH, &["Load the input"]),
        ("words.txt", CZECH, &["Words", "Load words"]),
    ];
    for (name, text, clicks) in files {
        let (mut window, folder, _) = on_file();
        write_czech(&folder.path().join(name), text);
        for control in clicks {
            window.click(control);
        }
        window.enter(name);
        window.see(CZECH);
        window.click("Read as windows-1250");
        assert!(!window.has("Read as"), "{name}");
        assert!(
            window.shows(CZECH) || window.model().to_ron().contains(CZECH),
            "{name}"
        );
    }
}

#[test]
fn another_code_page_can_be_chosen_or_none() {
    let (mut window, folder, _) = on_file();
    write_czech(&folder.path().join("input.txt"), CZECH);
    for (answer, start) in [("Cancel", "aabb"), ("Read as windows-1252", "pøíliš")] {
        window.click("Load the input");
        window.enter("input.txt");
        window.choose("Encoding", "Western European (windows-1252)");
        window.see("pøíliš");
        window.click(answer);
        assert!(window.block("input").text("text").starts_with(start));
    }
}
