//! The top module: the core, and the adapters that the options put around it.

use super::core::Core;
use crate::config::Config;
use crate::hdl::{Assembly, Part};

const DOC: &str =
    " Content-adaptive backlight dimming: the core, with the adapters that join it to a system.\n";

pub(crate) fn top(c: &Config) -> Box<dyn Part> {
    let core = Core::new(c);
    if c.video == crate::config::Video::Parallel && !c.has_bus() && !c.has_controller() {
        return Box::new(core);
    }
    let mut system = Assembly::new("system", DOC);
    if c.video == crate::config::Video::Axis {
        system.add("core", super::stream::described(core));
        super::stream::add(&mut system, c);
    } else if c.has_controller() {
        system.add("core", super::controller::described(c, core));
    } else {
        system.add("core", core);
    }
    if c.has_bus() {
        super::bus::add(&mut system, c);
    }
    if c.has_controller() {
        super::controller::add(&mut system, c);
    }
    system.show(&["backlight", "light", "threshold_low", "threshold_high", "busy", "late", "oversize"]);
    Box::new(system)
}
