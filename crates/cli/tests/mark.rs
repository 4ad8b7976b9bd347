//! `gtbr mark`, on the frozen homework and its hand-ins.

mod common;

use std::fs;
use std::path::Path;

use common::{gtbr, json, refusal};
use gtbr_engine::lesson::{LESSON, shortened};
use gtbr_input::Link;

const HOMEWORK: &str = "../engine/tests/frozen/homework-v2.txt";
const HAND_INS: &str = "../engine/tests/frozen/hand-ins-v1.txt";

#[test]
fn each_student_gets_a_row() {
    let output = gtbr(&["mark", HOMEWORK, "-"], &fs::read(HAND_INS).unwrap());
    let csv = String::from_utf8(output.stdout).unwrap();
    let starts = [
        "name,total,out_of,slots,rate,depth,step2_mark,step2_answer,step2_right,",
        "\"Student 1\",7.0,7,2,2,5,1.0,\"6.48\",\"6.475733\",",
        "\"Zoë Straße\",1.0,7,2,3,4,1.0,\"8,96 bits\",\"8.957102\",",
    ];
    assert_eq!((csv.lines().count(), &output.stderr[..]), (3, &[][..]));
    csv.lines().zip(starts).for_each(|(line, start)| assert!(line.starts_with(start), "{line}"));
}

#[test]
fn a_link_and_a_code_stand_for_their_files() {
    let mut link = Link::default();
    link.set(LESSON, fs::read_to_string(HOMEWORK).unwrap());
    let codes = fs::read_to_string(HAND_INS).unwrap();
    let address = format!("https://example.org/{}", shortened(&link));
    let marks = json(&["mark", &address, codes.lines().next().unwrap()]);
    assert_eq!(marks["students"][0], json(&["mark", HOMEWORK, HAND_INS])["students"][0]);
    assert_eq!(marks["students"][0]["total"], 7.0);
    assert!(refusal(&["mark", &address[..200], HAND_INS], b"").contains("cut short"));
}

#[test]
fn a_folder_is_marked_whole_and_its_other_files_are_listed() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hand-ins");
    fs::create_dir_all(folder.join("student")).unwrap();
    let text = format!("\u{feff}{}", fs::read_to_string(HAND_INS).unwrap());
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(folder.join("student/notepad.txt"), utf16).unwrap();
    fs::write(folder.join("photo.jpg"), [0xff, 0xd8, 0xff, 0]).unwrap();

    let marks = json(&["mark", HOMEWORK, "missing.txt", folder.to_str().unwrap()]);
    assert_eq!(marks["students"].as_array().unwrap().len(), 2);
    let warnings = marks["warnings"].to_string();
    assert!(
        warnings.contains("missing.txt: ") && warnings.contains("photo.jpg: It holds no hand-in"),
        "{warnings}"
    );
}

#[test]
fn the_wrong_lesson_is_refused() {
    assert!(refusal(&["mark", HAND_INS, HOMEWORK], b"").contains("This is not a lesson"));
    let plain = "../engine/tests/frozen/lesson-v1.txt";
    assert!(refusal(&["mark", plain, HAND_INS], b"").contains("not a homework"));
}

#[test]
fn the_utility_of_a_challenges_answer_says_where_that_is_scored() {
    let warnings = |keys| {
        json(&["utility", "--link", &format!("#v=1&n=4&r=3&b=6&{keys}")])["warnings"].to_string()
    };
    let warning = warnings("view=challenge&myr=6,3,3,0&myb=6x3");
    assert!(
        warning.contains("scored") && warning.contains("--rate 6,3,3,0 --depth 6,6,6"),
        "{warning}"
    );
    assert_eq!(warnings("view=challenge"), "[]");
}
