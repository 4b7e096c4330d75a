//! A chip's script as the words of a ROM.

use crate::config::chip::{Chip, Enable, Op, Pins, Script};
use crate::hdl::prelude::width_of;

/// A step's word has, from the lowest bit: what it does, its pass, the piece of the level, and its argument.
pub(super) const KIND_BITS: u32 = 3;
pub(super) const PASS_BITS: u32 = 2;

/// A script in the form that a player takes.
pub(super) struct Program {
    pub words: Vec<u32>,
    pub pieces: u32,
    pub argument_bits: u32,
    pub tick: u32,
    pub period: u64,
    pub unit: u32,
    pub is_steady: bool,
    /// `enable` is for the LEDs' supply, and rises after so many refreshes.
    pub settle: Option<u32>,
    pub has_zeros: bool,
    pub has_store: bool,
}

impl Program {
    pub fn new(chip: &Chip, script: &Script) -> Self {
        let fields = chip.fields();
        let piece_bits = width_of(fields.len() as u32);
        let encoded = script.steps.iter().map(|&(pass, op)| {
            let (kind, piece, argument) = match op {
                Op::Rest => (0, 0, 0),
                Op::Repeat(first) => (1, 0, first),
                Op::Load => (2, 0, 0),
                Op::Set(Pins { vsync, reading, enables, disables }) => (
                    3,
                    0,
                    [disables, enables, reading, vsync]
                        .into_iter()
                        .fold(0, |all, it| all << 1 | u32::from(it)),
                ),
                Op::Wait(units) => (4, 0, units),
                Op::Select(line) => (5, 0, line.map_or(0, |it| it + 1)),
                Op::Byte(byte) => {
                    let piece = fields.iter().position(|&field| Some(field) == byte.field);
                    (6, piece.map_or(0, |it| it as u32 + 1), byte.fixed.into())
                }
                Op::Zeros(count) => (7, 0, count),
            };
            (argument, ((argument << piece_bits | piece) << PASS_BITS | pass as u32) << KIND_BITS | kind)
        });
        let (arguments, words): (Vec<u32>, Vec<u32>) = encoded.unzip();
        Self {
            argument_bits: width_of(arguments.into_iter().max().unwrap_or(0).max(words.len() as u32)).max(8),
            words,
            pieces: fields.len() as u32,
            tick: script.tick,
            period: script.period,
            unit: script.unit,
            is_steady: chip.vsync.is_some_and(|it| it.steady_hz.is_some()),
            settle: (chip.enable == Enable::Leds).then(|| chip.vsync.map_or(1, |it| it.settle)),
            has_zeros: script.steps.iter().any(|it| matches!(it.1, Op::Zeros(_))),
            has_store: chip.channels.is_some(),
        }
    }
}
