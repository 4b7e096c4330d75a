//! The SDC and XDC files, read by OpenSTA.

use crate::{EVERYTHING, Folder, python};

fn core(options: &str) -> Folder {
    Folder::new(&format!("--clock-mhz 32.787 {options}"))
}

#[test]
fn every_path_between_the_clocks_is_held_to_a_period() {
    core("--control axi-lite --controller axi --modes dls -d 2").python("constraints.py", &["s_axi_aclk"]);
}

#[test]
#[ignore = "reads larger cores"]
fn the_same_holds_for_every_bus_and_register() {
    for (options, bus_clock) in [
        (format!("--control wishbone --video axis {EVERYTHING}").as_str(), "wb_clk_i"),
        ("--control axi-lite --drive pwm --pixels-per-clock 2", "s_axi_aclk"),
        ("--controller wishbone", "wbm_clk_i"),
        ("--controller axi --control fixed", "m_axi_aclk"),
    ] {
        core(options).python("constraints.py", &[bus_clock]);
    }
}

#[test]
#[ignore = "checks the check"]
fn a_missing_limit_or_register_is_noticed() {
    for (file, from, to, complaint) in [
        ("edls.sdc", "\nset_max_delay", "\n# set_max_delay", "the SDC does not hold"),
        ("edls.xdc", "\nset_max_delay", "\n# set_max_delay", "the XDC does not hold"),
        ("edls.xdc", "_reg", "_renamed_reg", "no register is named"),
    ] {
        let folder = core("--control wishbone --preset paper");
        folder.edit(file, from, to);
        let (success, printed) = folder.run(python("constraints.py").arg("wb_clk_i"));
        assert!(!success && printed.contains(complaint), "{file}: {printed}");
    }
}
