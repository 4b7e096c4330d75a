//! What lets a folder be used without edls: a testbench, its vectors, and a FuseSoC core.

use askama::Template;

use super::vectors::{self, Shot};
use super::{Core, File, Port, zones};
use crate::config::settings::SETTINGS;
use crate::config::{Config, Video};

/// The outputs that the vectors give for each frame, in their order there.
const DECISION: [&str; 3] = ["threshold_low", "threshold_high", "backlight"];

#[derive(Template)]
#[template(path = "package/testbench.v", escape = "none")]
struct Testbench<'a> {
    config: &'a Config,
    core: &'a Core,
    shots: &'a [Shot],
}

impl Testbench<'_> {
    fn streams(&self) -> bool {
        self.config.video == Video::Axis
    }

    fn width(&self, port: &str) -> u32 {
        self.core.port(port).map_or(0, |port| port.width)
    }

    /// The testbench has a net for what it checks.
    fn connection(&self, port: &Port) -> String {
        let checked = port.name == "busy" || DECISION.contains(&port.name.as_str());
        if checked { port.name.clone() } else { tie(self.config, port) }
    }
}

/// What a testbench connects a port to. It has a net for the video. Buses share the clock and stay idle.
fn tie(config: &Config, port: &Port) -> String {
    let name = port.name.as_str();
    let video = ["in_", "out_", "s_axis_video_", "m_axis_video_"].iter().any(|side| name.starts_with(side));
    let value = match name {
        _ if video => return name.into(),
        _ if !port.is_input => return String::new(),
        _ if name.contains("clk") => return "clk".into(),
        _ if name.ends_with("resetn") => return "!rst".into(),
        _ if name.split('_').any(|word| word == "rst") => return "rst".into(),
        _ => SETTINGS.iter().find(|it| it.name == name).map_or(0, |it| (it.initial)(config)),
    };
    format!("{}'d{value}", port.width)
}

#[derive(Template)]
#[template(path = "package/vectors.hex", escape = "none")]
struct Vectors<'a> {
    shots: &'a [Shot],
    digits: usize,
}

impl Vectors<'_> {
    fn hex(&self, pixel: &[u16; 3]) -> String {
        pixel.map(|code| format!("{code:0digits$x}", digits = self.digits)).join(" ")
    }
}

#[derive(Template)]
#[template(path = "package/fusesoc.core", escape = "none")]
struct FuseSoc<'a> {
    has_testbench: bool,
    core: &'a Core,
}

pub(super) fn add(config: &Config, core: &mut Core) -> askama::Result<()> {
    // The testbench drives video in, which a controller has no ports for.
    if !config.has_controller() {
        add_testbench(config, core)?;
    }
    core.add(".core", FuseSoc { core, has_testbench: !config.has_controller() }.render()?);
    Ok(())
}

fn add_testbench(config: &Config, core: &mut Core) -> askama::Result<()> {
    let [testbench, vectors] = match config.zones.grid {
        Some(grid) => zones::testbench(config, grid, core, tie)?,
        None => testbench(config, core)?,
    };
    for (suffix, text) in [("tb.v", testbench), ("vectors.hex", vectors)] {
        core.files.push(File { path: format!("tb/{}_{suffix}", core.top), text });
    }
    Ok(())
}

fn testbench(config: &Config, core: &Core) -> askama::Result<[String; 2]> {
    let shots = &vectors::shots(config);
    let testbench = Testbench { config, core, shots }.render()?;
    let vectors = Vectors { shots, digits: config.color.bits().div_ceil(4) as usize }.render()?;
    Ok([testbench, vectors])
}
