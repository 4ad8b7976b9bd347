//! A lesson that can be read can be saved, and then opens with the same words and choices.
#![no_main]

use gtbr_engine::lesson::Lesson;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(mut lesson) = Lesson::from_file(file) else { return };
    let saved = lesson.to_string();
    let opened: Lesson = saved.parse().unwrap();
    assert_eq!(opened.to_string(), saved);

    // Saving puts a link's keys in their usual order.
    for view in lesson.steps.iter_mut().flat_map(|step| &mut step.view) {
        *view = view.to_string().parse().unwrap();
    }
    assert_eq!(opened, lesson);
});
