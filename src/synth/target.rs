//! The parts that a core can be synthesized for, and how the tools are told about each.

use std::fmt;

use clap::ValueEnum;

use super::capacity::{self, Capacity};
use super::cells::Family;
use crate::host::tools::{self, Tool};

/// An FPGA family or part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// Xilinx Spartan-II without block RAM, to compare with the paper; area only
    Spartan2,
    /// Xilinx Spartan-3; area only
    Spartan3,
    /// Xilinx Spartan-6; area only
    Spartan6,
    /// AMD Spartan-7; area only
    Spartan7,
    /// Lattice iCE40 HX8K, placed and routed
    Ice40,
    /// Lattice iCE40 UP5K, placed and routed
    Ice40Up5k,
    /// Lattice ECP5 25k, placed and routed
    Ecp5,
    /// Lattice CrossLink-NX 40, placed and routed
    Nexus,
    /// Gowin GW1NR-9, placed and routed
    Gowin,
}

/// What the flow needs to know about a target.
pub(super) struct Part {
    pub device: &'static str,
    pub yosys: Tool,
    /// The Yosys command, less its `-top`.
    pub synthesis: &'static str,
    pub family: Family,
    /// The part, or a family's parts from the smallest on.
    pub capacities: &'static [Capacity],
    pub placer: Option<Placer>,
}

/// How nextpnr is run for a part.
pub(super) struct Placer {
    pub tool: Tool,
    /// `{speed}` stands for the speed grade.
    pub arguments: &'static [&'static str],
    pub pins: Pins,
    /// The speed grades to choose from, the slowest first.
    pub speeds: &'static [u8],
}

/// How a design's ports get their pins.
#[derive(Clone, Copy)]
pub(super) enum Pins {
    /// nextpnr picks from this many. It can then also pack the bare core, into cells of this name.
    Any(usize, &'static str),
    /// Each needs a pad and a named pin, so the core always goes in the harness.
    Named(&'static Pads),
}

pub(super) struct Pads {
    /// The cells of an input and of an output.
    pub cells: [&'static str; 2],
    /// A clock and two data pins a row.
    pub pins: &'static [[&'static str; 3]],
    /// The constraint that puts a port on a pin, the file of those, and the arguments that name it.
    pub place: fn(&str, &str) -> String,
    pub file: &'static str,
    pub arguments: &'static [&'static str],
}

const GOWIN_PADS: Pads = Pads {
    cells: ["IBUF", "OBUF"],
    pins: &[["52", "25", "26"], ["35", "27", "28"], ["51", "29", "30"]],
    place: |port, pin| format!("IO_LOC \"{port}\" {pin};"),
    file: "pins.cst",
    arguments: &["--vopt", "cst=pins.cst"],
};

const NEXUS_PADS: Pads = Pads {
    cells: ["IB", "OB"],
    pins: &[["J2", "G14", "E17"], ["L20", "G19", "F13"]],
    place: |port, pin| format!("ldc_set_location -site {{{pin}}} [get_ports {port}]"),
    file: "pins.pdc",
    arguments: &["--pdc", "pins.pdc"],
};

impl Target {
    pub(super) fn part(self) -> Part {
        let xilinx = |device, synthesis, family, capacities| Part {
            device,
            capacities,
            yosys: tools::YOSYS,
            synthesis,
            family,
            placer: None,
        };
        // No `-dsp`: nextpnr does not time the paths through an iCE40 multiplier, so the clock rate would flatter.
        let ice40 = |device, arguments, pins, capacities| Part {
            capacities,
            device,
            yosys: tools::YOSYS,
            synthesis: "synth_ice40",
            family: Family::Ice40,
            placer: Some(Placer {
                tool: tools::NEXTPNR_ICE40,
                arguments,
                pins: Pins::Any(pins, "ICESTORM_LC"),
                speeds: &[],
            }),
        };
        match self {
            Self::Spartan2 => xilinx(
                "Spartan-II",
                "synth_xilinx -family xcv -nobram -flatten -noiopad",
                Family::Spartan2,
                capacity::SPARTAN2,
            ),
            Self::Spartan3 => xilinx(
                "Spartan-3",
                "synth_xilinx -family xc3s -flatten -noiopad",
                Family::Spartan3,
                capacity::SPARTAN3,
            ),
            Self::Spartan6 => xilinx(
                "Spartan-6",
                "synth_xilinx -family xc6s -flatten -noiopad",
                Family::XilinxLut6,
                capacity::SPARTAN6,
            ),
            Self::Spartan7 => xilinx(
                "Spartan-7",
                "synth_xilinx -family xc7 -flatten -noiopad",
                Family::XilinxLut6,
                capacity::SPARTAN7,
            ),
            Self::Ice40 => ice40("iCE40 HX8K, CT256", &["--hx8k", "--package", "ct256"], 206, capacity::HX8K),
            Self::Ice40Up5k => {
                ice40("iCE40 UP5K, SG48", &["--up5k", "--package", "sg48"], 39, capacity::UP5K)
            }
            Self::Ecp5 => Part {
                device: "ECP5 LFE5U-25F, CABGA381",
                yosys: tools::YOSYS,
                synthesis: "synth_ecp5",
                family: Family::Ecp5,
                capacities: capacity::ECP5,
                placer: Some(Placer {
                    tool: tools::NEXTPNR_ECP5,
                    arguments: &["--25k", "--package", "CABGA381", "--speed", "{speed}"],
                    pins: Pins::Any(197, "TRELLIS_COMB"),
                    speeds: &[6, 7, 8],
                }),
            },
            Self::Nexus => Part {
                device: "CrossLink-NX LIFCL-40, CABGA400",
                yosys: tools::YOSYS,
                synthesis: "synth_nexus -noiopad",
                family: Family::Nexus,
                capacities: capacity::NEXUS,
                placer: Some(Placer {
                    tool: tools::NEXTPNR_NEXUS,
                    // The usual router often finds no way from a clock's pin to its buffer.
                    arguments: &["--device", "LIFCL-40-{speed}BG400C", "--router", "router1"],
                    pins: Pins::Named(&NEXUS_PADS),
                    speeds: &[7, 8, 9],
                }),
            },
            Self::Gowin => Part {
                device: "Gowin GW1NR-LV9QN88PC6/I5",
                yosys: tools::RECENT_YOSYS,
                synthesis: "synth_gowin -nowidelut -noiopads",
                family: Family::Gowin,
                capacities: capacity::GOWIN,
                placer: Some(Placer {
                    tool: tools::NEXTPNR_GOWIN,
                    arguments: &["--device", "GW1NR-LV9QN88PC6/I5", "--vopt", "family=GW1N-9C"],
                    pins: Pins::Named(&GOWIN_PADS),
                    speeds: &[],
                }),
            },
        }
    }

    /// Whether nextpnr knows the part.
    pub(crate) fn is_placed(self) -> bool {
        self.part().placer.is_some()
    }

    /// The speed grades that can be chosen, the default first. Empty if there is no choice.
    pub(crate) fn speeds(self) -> &'static [u8] {
        self.part().placer.map_or(&[], |placer| placer.speeds)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
