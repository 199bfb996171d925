use super::Window;
use crate::editor::command::Command;

#[test]
fn an_evaluation_can_be_stopped_and_run_again() {
    let mut window = Window::example("abc-ll");
    window.cx.send(Command::SetWord("aab".into(), None));
    window.frame([]);
    // The order has gone, and nothing has been heard of it yet.
    window.cx.worker.stop();
    assert!(window.cx.results().is_none());
    window.settle();
    window.click("Run again");
    window.settle();
    assert!(!window.has("Run again"));
    assert!(
        window.verdict().contains("Rejected"),
        "{}",
        window.verdict()
    );
}
