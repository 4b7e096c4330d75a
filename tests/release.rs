//! What the releases 61dc289 and 66f82d9 promised, held against today's program.
//!
//! Each file in `tests/fixtures/release` has a command line, the `version = 1` file that a release saved for it, and
//! the facts that this release gave, one kind a line. Both ways in must still give them. Outputs, register fields and
//! JSON keys may be added, and a decision may get quicker. Nothing else may change, but for the cure of a named fault.
//!
//! To pin another case, write a file with only its `flags` line, and name the program that is to be believed:
//! `EDLS_RECORD=path/to/edls cargo test --test release`. That fills in such files, and leaves the others alone.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use sha2::{Digest, Sha256};

/// By kind, a set of words.
type Facts = BTreeMap<String, BTreeSet<String>>;

/// A program, and a folder with its inputs.
struct Desk {
    program: PathBuf,
    dir: tempfile::TempDir,
}

/// A picture of 32×16 whose 16-bit codes lie between `low` and `high` 256ths, but for a few highlights.
fn picture(low: u32, high: u32, mut seed: u32) -> Vec<u8> {
    let mut bytes = b"P6\n32 16\n65535\n".to_vec();
    for sample in 0..32 * 16 * 3 {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let (low, high) = if sample / 3 % 128 == 5 { (0, 256) } else { (low, high) };
        let share = (seed >> 24) * (sample % 97) / 96;
        bytes.extend(((256 * low + (high - low) * share) as u16).to_be_bytes());
    }
    bytes
}

impl Desk {
    fn new(program: PathBuf) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let write = |name: &str, bytes| fs::write(dir.path().join(name), bytes).unwrap();
        write("dark.ppm", picture(0, 150, 1));
        write("flat.ppm", picture(70, 220, 2));
        // A dark scene, a cut to a brighter one, and a fade.
        fs::create_dir(dir.path().join("clip")).unwrap();
        for (frame, high) in
            (0..).zip([140; 14].into_iter().chain([256; 3]).chain((100..220).rev().step_by(12)))
        {
            write(&format!("clip/{frame}.ppm"), picture(40, high, frame));
        }
        Self { program, dir }
    }

    fn run(&self, arguments: &str) -> Value {
        let mut command = Command::new(&self.program);
        let output =
            command.current_dir(&self.dir).args(arguments.split_whitespace()).arg("--json").output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    fn read(&self, path: &str) -> Option<String> {
        fs::read_to_string(self.dir.path().join(path)).ok()
    }

    /// What `options` give, and the file that is saved for them, on one line.
    fn facts(&self, options: &str) -> (Facts, String) {
        let mut facts = Facts::new();
        let mut add = |kind: &str, word: String| facts.entry(kind.into()).or_default().extend([word]);
        drop(fs::remove_dir_all(self.dir.path().join("core")));
        let core = self.run(&format!("generate -o core {options}"));
        let top = core["top"].as_str().unwrap();
        add("top", top.into());
        for port in core["ports"].as_array().unwrap() {
            add(
                port["direction"].as_str().unwrap(),
                format!("{}:{}", port["name"].as_str().unwrap(), port["width"]),
            );
        }
        ["latency", "decision_clocks", "reset_clocks"]
            .into_iter()
            .for_each(|key| add(key, core[key].to_string()));
        registers(&self.read(&format!("core/{top}.rdl")).unwrap_or_default(), &mut add);
        keys("", &core, &mut |key| add("generate_keys", key));

        for still in ["dark", "flat"] {
            let json = self.run(&format!("apply {still}.ppm -o panel.ppm {options}"));
            let pixels = fs::read(self.dir.path().join("panel.ppm")).unwrap();
            add(still, format!("{},pixels:{}", decisions(&json), digest(&pixels)));
            keys("", &json, &mut |key| add("apply_keys", key));
        }
        let clip = self.run(&format!("apply clip {options}"));
        add("clip", decisions(&clip));
        let zones = clip["frames"].as_array().unwrap().iter().map(|frame| frame["zones"].to_string());
        if !clip["frames"][0]["zones"].is_null() {
            add("zones", digest(zones.collect::<String>().as_bytes()));
        }

        let saved = self.read(&format!("core/{top}.toml")).unwrap();
        let saved: Vec<_> = saved.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
        for (key, value) in core["config"].as_object().unwrap() {
            add("config", format!("{key}={value}"));
        }
        (facts, saved.join("; "))
    }
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Each frame's window, backlight and light, where they differ from the frame before.
fn decisions(json: &Value) -> String {
    let level = |share: &Value| (share.as_f64().unwrap() * 65535.0).round();
    let mut frames: Vec<_> = (json["frames"].as_array().unwrap().iter())
        .map(|it| (&it["threshold_low"], &it["threshold_high"], level(&it["backlight"]), level(&it["light"])))
        .enumerate()
        .collect();
    frames.dedup_by_key(|frame| frame.1);
    let words = frames
        .iter()
        .map(|(frame, (low, high, backlight, light))| format!("{frame}:{low}-{high}/{backlight}/{light}"));
    words.collect::<Vec<_>>().join(",")
}

/// The path of every key but the options', which `config` has.
fn keys(path: &str, json: &Value, add: &mut dyn FnMut(String)) {
    match json {
        Value::Array(items) => items.iter().for_each(|item| keys(path, item, add)),
        Value::Object(object) if path != "config." => {
            for (key, value) in object {
                add(format!("{path}{key}"));
                keys(&format!("{path}{key}."), value, add);
            }
        }
        _ => {}
    }
}

/// Every register's address, and every field's bits and access, from a SystemRDL file.
fn registers(rdl: &str, add: &mut impl FnMut(&str, String)) {
    let (mut fields, mut access) = (Vec::new(), "");
    for line in rdl.lines().map(str::trim) {
        if let Some(rest) = line.strip_prefix("sw = ") {
            access = rest.split(';').next().unwrap();
        }
        let Some(closed) = line.strip_prefix("} ") else { continue };
        match closed.trim_end_matches(';').split(' ').collect::<Vec<_>>()[..] {
            [register, "@", address, ..] => {
                add("registers", format!("{register}@{address}"));
                fields.drain(..).for_each(|field| add("fields", format!("{register}.{field}")));
            }
            [field, ..] => fields.push(format!("{field}{access}")),
            [] => {}
        }
    }
}

/// How `now` breaks the promise `then`.
fn breach(kind: &str, then: &BTreeSet<String>, now: &BTreeSet<String>) -> Option<String> {
    let number = |words: &BTreeSet<String>| words.first().map(|word| word.parse::<u64>().unwrap());
    let kept = match kind {
        "decision_clocks" | "reset_clocks" => number(now).is_some() && number(now) <= number(then),
        "output" | "registers" | "fields" | "generate_keys" | "apply_keys" | "config" => {
            now.is_superset(then)
        }
        _ => now == then,
    };
    let (lost, new): (Vec<_>, Vec<_>) = (then.difference(now).collect(), now.difference(then).collect());
    (!kept).then(|| format!("{kind} had {lost:?}, and now has {new:?}"))
}

/// The kinds that are the same for most cases, or that the saved file repeats, are kept only for `default`.
fn record(desk: &Desk, file: &Path, flags: &str) {
    let (facts, saved) = desk.facts(flags);
    let mut text = format!("flags {flags}").trim_end().to_owned() + &format!("\nsaved {saved}\n");
    for (kind, words) in facts {
        if flags.is_empty() || !["generate_keys", "apply_keys", "config"].contains(&kind.as_str()) {
            text += &format!("{kind} {}\n", Vec::from_iter(words).join(" "));
        }
    }
    fs::write(file, text).unwrap();
}

#[test]
fn flags_and_saved_files_give_what_the_release_gave() {
    let recorder = std::env::var_os("EDLS_RECORD").map(|path| Desk::new(fs::canonicalize(path).unwrap()));
    let desk = Desk::new(env!("CARGO_BIN_EXE_edls").into());
    let (mut cases, mut breaches) = (0, Vec::new());
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/release")).unwrap() {
        let file = entry.unwrap().path();
        let read = || -> BTreeMap<String, String> {
            let text = fs::read_to_string(&file).unwrap();
            let pairs = text.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
            pairs.map(|(kind, rest)| (kind.into(), rest.into())).collect()
        };
        recorder.iter().filter(|_| read().len() == 1).for_each(|it| record(it, &file, &read()["flags"]));
        let mut pinned = read();
        let [flags, saved] = ["flags", "saved"].map(|kind| pinned.remove(kind).expect("record this case"));
        fs::write(desk.dir.path().join("saved.toml"), saved.replace("; ", "\n")).unwrap();
        // Preset display has gained scan timing, which cures a flash by limiting how fast a clip's light rises.
        let has_gained = flags.contains("--preset display");
        let as_released = format!("{flags} --light-timing blanking");
        let ways =
            [("flags", flags.as_str()), ("saved file", "--config saved.toml"), ("old timing", &as_released)];
        for (way, options) in ways.into_iter().take(2 + usize::from(has_gained)) {
            let (facts, saved_now) = desk.facts(options);
            // The zones' rule lost highlights, and its successor gives other levels.
            let is_mended = |kind: &str| match flags.contains("--zones") {
                true => ["dark", "flat", "clip", "zones"].contains(&kind),
                // On a panel that keeps its frame, smoothing took hundreds of redraws.
                false if flags.contains("--refresh on-change") => kind == "clip",
                false => has_gained && way == "flags" && kind == "clip",
            };
            let lost =
                saved.split("; ").skip(1).filter(|line| !saved_now.split("; ").any(|now| now == *line));
            let changed = pinned.iter().filter(|it| !is_mended(it.0)).filter_map(|(kind, words)| {
                let then = words.split(' ').map(String::from).collect();
                breach(kind, &then, facts.get(kind).unwrap_or(&BTreeSet::new()))
            });
            let found = changed.chain(lost.map(|line| format!("the saved file has lost `{line}`")));
            breaches.extend(
                found.map(|it| format!("{}, by its {way}: {it}", file.file_name().unwrap().display())),
            );
        }
        cases += 1;
    }
    assert!(cases >= 35, "only {cases} cases were found");
    assert!(breaches.is_empty(), "{}", breaches.join("\n"));
}
