use std::fs;

use super::{Desk, contents};

#[test]
fn a_printed_chip_file_builds_its_drives_verilog_and_is_saved_whole() {
    let desk = Desk::new();
    fs::create_dir(desk.path("board")).unwrap();
    fs::write(desk.path("board/chip.toml"), desk.text("chip KTZ8866")).unwrap();
    fs::write(desk.path("board/edls.toml"), "drive = 'custom'\nchip = 'chip.toml'\nchip-start = ['15 B8']\n")
        .unwrap();
    desk.json("generate --config board/edls.toml -o own", 0);
    desk.json("generate --drive ktz8866 --chip-start 15B8 -o named", 0);
    desk.json("generate --drive ktz8866 -o plain", 0);
    let script = |core: &str| fs::read_to_string(desk.path(core).join("edls_player_script.v")).unwrap();
    assert!(script("own") == script("named") && script("named") != script("plain"));

    fs::remove_dir_all(desk.path("board")).unwrap();
    desk.json("generate --config own/edls.toml -o again", 0);
    assert!(contents(&desk.path("own")) == contents(&desk.path("again")));
}

#[test]
fn a_wrong_chip_file_is_refused_with_its_name_and_line() {
    let desk = Desk::new();
    fs::write(desk.path("mine.toml"), "name = 'Mine'\n[i2c]\nmhz = 0.4\nadress = 0x2C\n").unwrap();
    desk.refuses("generate --drive custom --chip mine.toml -o core", 2, &["mine.toml", "line 4", "'adress'"]);
    desk.refuses("generate --drive custom --chip none.toml -o core", 2, &["cannot read none.toml"]);
    desk.refuses("generate --drive lp8556 --chip none.toml -o core", 2, &["none.toml"]);
    desk.refuses("chip tlc5947", 2, &["as3820"]);
}
