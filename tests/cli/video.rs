use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use image::{Rgb, RgbImage};
use serde_json::Value;

use super::Desk;

/// A Y4M file with these header fields.
fn y4m(fields: &str, frames: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    let frames = frames.into_iter().flat_map(|frame| [b"FRAME\n".to_vec(), frame]);
    [format!("YUV4MPEG2 {fields}\n").into_bytes()].into_iter().chain(frames).flatten().collect()
}

/// Writes `grey.y4m`: 30 dark frames, then 10 bright ones.
fn grey(desk: &Desk) -> Vec<u8> {
    let frames = (0..40).map(|index| vec![if index < 30 { 159 } else { 239 }; 24]);
    let clip = y4m("W6 H4 F30:1 Cmono XCOLORRANGE=FULL", frames);
    fs::write(desk.path("grey.y4m"), &clip).unwrap();
    clip
}

pub(super) fn ffmpeg(desk: &Desk, arguments: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    command.current_dir(desk.path("")).args(["-nostdin", "-y", "-v", "error"]).args(arguments.split(' '));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// A clip's pixels as ffmpeg sees them.
fn rgb(desk: &Desk, name: &str, filter: &str) -> Vec<u8> {
    let scale = format!("scale=flags=neighbor+accurate_rnd+full_chroma_int{filter}");
    ffmpeg(desk, &format!("-i {name} -vf {scale} -pix_fmt rgb24 -f rawvideo -"))
}

fn distance(a: &[u8], b: &[u8]) -> u8 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

pub(super) fn highs(json: &Value) -> Vec<u64> {
    json["frames"].as_array().unwrap().iter().map(|frame| frame["threshold_high"].as_u64().unwrap()).collect()
}

#[test]
fn a_frame_decides_for_the_next_and_the_core_agrees() {
    let desk = Desk::new();
    grey(&desk);
    let raw = highs(&desk.json("apply grey.y4m --smoothing off", 0));
    assert_eq!(raw, [vec![255], vec![159; 30], vec![239; 9]].concat());
    let smooth = desk.json("apply grey.y4m --plot plot.svg", 0);
    assert_eq!(highs(&smooth)[8..11], [255, 253, 251]);
    assert_eq!(desk.json("simulate grey.y4m", 0)["frames"], smooth["frames"]);
    assert_eq!(highs(&desk.json("apply grey.y4m --frames 12", 0)), highs(&smooth)[..12]);
    let plot = fs::read_to_string(desk.path("plot.svg")).unwrap();
    assert!(plot.contains(&format!("on: saves {:.1}%", 100.0 * smooth["saving"].as_f64().unwrap())));
    let text = desk.text("apply grey.y4m");
    assert!(text.lines().count() == 4 && text.contains("40 frames"), "{text}");
}

#[test]
fn y4m_needs_no_ffmpeg_or_name_and_comes_through_a_pipe() {
    let desk = Desk::new();
    let clip = grey(&desk);
    fs::write(desk.path("misnamed.png"), &clip).unwrap();
    fs::write(desk.path("film.mp4"), b"\0\0\0\x18ftypisom").unwrap();
    let run = |arguments| desk.command(arguments).env("PATH", "").output().unwrap();
    assert!(run("apply misnamed.png -o out.Y4M").status.success());
    for arguments in ["apply film.mp4", "apply grey.y4m -o out.mp4"] {
        assert!(String::from_utf8_lossy(&run(arguments).stderr).contains("apt install ffmpeg"));
    }
    let mut child = desk
        .command("apply /dev/stdin -o piped.y4m")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(&clip).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(fs::read(desk.path("piped.y4m")).unwrap(), fs::read(desk.path("out.Y4M")).unwrap());
}

#[test]
fn y4m_colors_agree_with_ffmpeg() {
    let desk = Desk::new();
    for (size, format, matrix) in [
        ("16x8", "yuv420p", "bt601"),
        ("16x8", "yuvj422p", "bt601"),
        ("16x8", "yuv411p", "bt601"),
        ("15x7", "yuv444p10le", "bt601"),
        ("15x7", "gray16le", "bt601"),
        ("1280x2", "yuv444p", "bt709"),
    ] {
        ffmpeg(&desk, &format!("-f lavfi -i testsrc=s={size}:d=0.08 -pix_fmt {format} -strict -1 in.y4m"));
        let filter = format!(":in_color_matrix={matrix}");
        let expected = rgb(&desk, "in.y4m", &filter);
        desk.json("apply in.y4m --mode off -o out.y4m", 0);
        desk.json("apply in.y4m --mode off -o out.mkv", 0);
        assert!(distance(&rgb(&desk, "out.mkv", ""), &expected) <= 1, "{format}");
        assert!(distance(&rgb(&desk, "out.y4m", &filter), &expected) <= 2, "{format}");
    }
}

#[test]
fn range_depth_and_odd_sizes_are_honoured() {
    let desk = Desk::new();
    let deep =
        |samples: [u16; 17]| samples.iter().flat_map(|sample| sample.to_le_bytes()).collect::<Vec<_>>();
    let flat = |luma| std::array::from_fn(|index| if index < 9 { luma } else { 512 });
    for (fields, frame, color, high) in [
        ("C420jpeg", [vec![180; 9], vec![128; 8]].concat(), "rgb888", 191),
        ("XCOLORRANGE=FULL", [vec![180; 9], vec![128; 8]].concat(), "rgb888", 180),
        ("C420mpeg2", [vec![180; 9], vec![128; 8]].concat(), "rgb121212", 3071),
        ("C420p10", deep(flat(720)), "rgb101010", 767),
        ("C420p10", deep(flat(65535)), "rgb121212", 4095),
        ("C444alpha", [vec![235; 9], vec![128; 18], vec![170; 9]].concat(), "rgb888", 170),
    ] {
        fs::write(desk.path("in.y4m"), y4m(&format!("W3 H3 {fields}"), vec![frame; 2])).unwrap();
        let json = desk.json(&format!("apply in.y4m --smoothing off -d 8 --color {color}"), 0);
        assert_eq!(highs(&json)[1], high, "{fields} {color}");
    }
}

#[test]
fn ffmpeg_gives_each_frame_once_upright_under_any_name() {
    let desk = Desk::new();
    ffmpeg(&desk, "-f lavfi -i color=white:s=32x16:d=0.4 flat.mp4");
    // A quarter turn in the track's matrix, which ends 8 bytes before its 84-byte header does.
    let mut clip = fs::read(desk.path("flat.mp4")).unwrap();
    let matrix = clip.windows(4).position(|name| name == b"tkhd").unwrap() + 44;
    let turn = [0, 1 << 16, 0, -1 << 16, 0].map(i32::to_be_bytes);
    clip[matrix..][..20].copy_from_slice(turn.as_flattened());
    for (name, color, top) in [("-y.mp4", "rgb888", 255), ("12:30%d.mp4", "rgb101010", 1023)] {
        fs::write(desk.path(name), &clip).unwrap();
        let output = desk
            .command(&format!(
                "apply --json -d 8 --smoothing off --color {color} --output=a:{name} -- {name}"
            ))
            .output();
        let json: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
        assert_eq!(json["config"]["resolution"], "16x32", "{json}");
        assert_eq!(highs(&json), [top; 10]);
        assert_eq!(highs(&desk.json(&format!("apply a:{name}"), 0)).len(), 10);
    }
}

#[test]
fn stills_make_a_clip() {
    let desk = Desk::new();
    for (name, level) in [("a.png", 159), ("b.png", 255)] {
        RgbImage::from_pixel(5, 3, Rgb([level, 0, 0])).save(desk.path(name)).unwrap();
    }
    desk.json("apply a.png b.png -o out.mkv --compare seen.mp4", 0);
    assert_eq!(rgb(&desk, "out.mkv", ""), [255, 0, 0].repeat(30));
    assert_eq!(desk.json("apply seen.mp4", 0)["frames"][1]["width"], 31);
}

#[test]
fn bad_clips_are_named_and_nothing_is_lost() {
    let desk = Desk::new();
    let clip = grey(&desk);
    ffmpeg(&desk, "-f lavfi -i testsrc=s=64x48:d=2 -c:v ffv1 whole.mkv");
    let film = fs::read(desk.path("whole.mkv")).unwrap();
    for (name, bytes, cause) in [
        ("cut.y4m", &clip[..clip.len() - 1], "truncated in frame 39"),
        ("huge.y4m", b"YUV4MPEG2 W99999 H99999\nFRAME\n", "99999x99999"),
        ("none.y4m", b"YUV4MPEG2 W2 H2\n", "no frames"),
        ("kind.y4m", b"YUV4MPEG2 W2 H2 C420p99\n", "C420p99"),
        ("size.y4m", b"YUV4MPEG2 W1 H1 Cmono\nFRAME\nab", "frame 1"),
        ("list.m3u8", b"#EXTM3U\nwhole.mkv\n", "text"),
        ("noise.mp4", &[1; 999], "ffmpeg"),
        ("cut.mkv", &film[..film.len() * 3 / 4], "ffmpeg"),
    ] {
        fs::write(desk.path(name), bytes).unwrap();
        desk.refuses(&format!("apply {name} -o grey.y4m --compare seen.mkv"), 1, &[name, cause]);
    }
    desk.refuses("apply grey.y4m -o out.png", 2, &["out.png", "clip"]);
    desk.refuses("apply grey.y4m whole.mkv -o out.y4m", 2, &["6x4", "64x48"]);
    desk.refuses("apply grey.y4m --plot out.png", 2, &[".svg"]);
    assert_eq!(fs::read(desk.path("grey.y4m")).unwrap(), clip);
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 10, "a file was left behind");
}

/// A grey picture at so many frames a second. From frame 100 on, it has a white popup.
fn popup(desk: &Desk, rate: u32) {
    let frame = |at: u32| {
        let is_white = move |pixel: u32| at >= 100 && (20..40).contains(&(pixel % 64)) && pixel / 64 > 28;
        b"FRAME\n"
            .iter()
            .copied()
            .chain((0..64 * 36).map(move |pixel| if is_white(pixel) { 255 } else { 80 }))
    };
    let header = format!("YUV4MPEG2 W64 H36 F{rate}:1 Cmono XCOLORRANGE=FULL\n");
    fs::write(desk.path("popup.y4m"), Vec::from_iter(header.bytes().chain((0..120).flat_map(frame))))
        .unwrap();
}

#[test]
fn a_popup_flashes_the_background_unless_the_light_follows_the_scan() {
    let desk = Desk::new();
    popup(&desk, 60);
    let measure = |command: &str| {
        let json = desk.json(&format!("{command} popup.y4m"), 0);
        ["flash", "dip"].map(|key| json[key].as_f64().unwrap())
    };
    for options in ["apply", "apply --zones 2x2", "apply --preset display --light-timing blanking"] {
        assert!((3.5..4.6).contains(&measure(options)[0]), "{options}: {:?}", measure(options));
    }
    for options in ["apply --preset display", "apply --preset display --zones 2x2"] {
        let [flash, dip] = measure(options);
        assert!((1.03..=1.12).contains(&flash) && (0.88..0.98).contains(&dip), "{options}: {flash}, {dip}");
    }
    assert_eq!(measure("apply --mode off"), [1.0; 2]);
    assert_eq!(measure("simulate --preset display --report page.html"), measure("apply --preset display"));
    let page = fs::read_to_string(desk.path("page.html")).unwrap();
    assert!(page.contains("Undimmed panel") && page.contains("Milliseconds from the worst moment"));
    assert!(desk.json("apply", 0).get("flash").is_none(), "a still has no time");
}

#[test]
fn a_clip_is_shown_at_the_panels_rate() {
    let desk = Desk::new();
    popup(&desk, 24);
    let own = desk.json("apply popup.y4m", 0);
    assert!(highs(&own).len() == 120 && own["warnings"].to_string().contains("--refresh-hz 60"));
    for (hz, refreshes, first_white) in [(60, 300, 250), (24, 120, 100), (12, 60, 50)] {
        let json = desk.json(&format!("apply popup.y4m --refresh-hz {hz} --smoothing off -o out.y4m"), 0);
        let rise = highs(&json).iter().skip(1).position(|&high| high == 255);
        assert_eq!((highs(&json).len(), rise), (refreshes, Some(first_white)), "{hz} Hz");
        assert!(!json["warnings"].to_string().contains("--refresh-hz"));
        let header = String::from_utf8_lossy(&fs::read(desk.path("out.y4m")).unwrap()[..40]).into_owned();
        assert!(header.contains(&format!(" F{hz}:1 ")), "{header}");
    }
    assert!(desk.json("apply popup.y4m --refresh-hz 60", 0)["saving"].as_f64() > own["saving"].as_f64());
    for rate in ["0", "-60", "nan", "1e9", "fast"] {
        desk.refuses(&format!("apply popup.y4m --refresh-hz {rate}"), 2, &["--refresh-hz"]);
    }
}
