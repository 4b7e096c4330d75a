//! Attributes that tell Vivado's block designs which ports make an AXI interface, and which clock times it.

use crate::config::{Config, Control, MemoryBus, Video};

/// What stands between `(*` and `*)` before a top-level port.
pub(super) fn of(c: &Config, port: &str) -> Option<String> {
    let streams = c.video == Video::Axis;
    let has_master = c.controller.bus == MemoryBus::Axi;
    // Each interface's name, its kind, and its clock.
    let interfaces = [
        (streams, "s_axis_video", "axis", "clk"),
        (streams, "m_axis_video", "axis", "clk"),
        (c.control == Control::AxiLite, "s_axi", "aximm", c.bus_clock()),
        (has_master, "m_axi", "aximm", c.memory_clock()),
    ];
    let interfaces = || interfaces.iter().filter(|it| it.0);
    let info = |kind: &str, name: &str, role: &str| {
        format!("X_INTERFACE_INFO = \"xilinx.com:{kind}:1.0 {name} {role}\"")
    };
    let reset_of = |clock| match clock {
        "s_axi_aclk" => "s_axi_aresetn",
        "m_axi_aclk" => "m_axi_aresetn",
        "wb_clk_i" => "wb_rst_i",
        _ => "rst",
    };

    let timed: Vec<_> = interfaces().filter(|it| it.3 == port).map(|it| it.1).collect();
    if !timed.is_empty() {
        let parameter = format!("ASSOCIATED_BUSIF {}, ASSOCIATED_RESET {}", timed.join(":"), reset_of(port));
        return Some(format!(
            "{}, X_INTERFACE_PARAMETER = \"{parameter}\"",
            info("signal:clock", port, "CLK")
        ));
    }
    if interfaces().any(|it| reset_of(it.3) == port) {
        let level = if port.ends_with('n') { "LOW" } else { "HIGH" };
        return Some(format!(
            "{}, X_INTERFACE_PARAMETER = \"POLARITY ACTIVE_{level}\"",
            info("signal:reset", port, "RST")
        ));
    }
    interfaces().find_map(|&(_, name, kind, _)| {
        let role = port.strip_prefix(name)?.strip_prefix('_')?;
        Some(info(&format!("interface:{kind}"), name, &role.to_uppercase()))
    })
}
