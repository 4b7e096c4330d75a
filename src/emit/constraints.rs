//! Timing constraints for the paths between the pixel clock and the bus's.

use askama::Template;

use crate::config::Config;

#[derive(Template)]
#[template(path = "constraints/core.sdc", escape = "none")]
struct Sdc<'a> {
    name: &'a str,
    bus_clock: &'a str,
    /// Of the pixel clock, in nanoseconds.
    period: f64,
    config: &'a Config,
}

#[derive(Template)]
#[template(path = "constraints/core.xdc", escape = "none")]
struct Xdc<'a> {
    name: &'a str,
    bus_clock: &'a str,
    config: &'a Config,
}

/// Each file's suffix and text. A core without a bus has none.
pub(super) fn render(config: &Config) -> askama::Result<Vec<(&'static str, String)>> {
    if !config.has_bus() && !config.has_controller() {
        return Ok(Vec::new());
    }
    let (name, bus_clock) = (config.name.as_str(), config.memory_clock());
    let sdc = Sdc { name, bus_clock, period: 1000.0 / config.clock_mhz, config }.render()?;
    Ok(vec![(".sdc", sdc + "\n"), (".xdc", Xdc { name, bus_clock, config }.render()? + "\n")])
}
