//! The steps that a link plays to its chips, and how long they take.
//!
//! A script is one loop. Each time round it is a [`Pass`], which skips the steps that are not its own.

use super::write::{Byte, Part, Write};
use super::{Bus, Chip, Enable};

/// The clocks that the player spends on a step, be it played or skipped.
const STEP_CLOCKS: u64 = 5;

/// The most clocks from one byte to the next that are down to the player.
const BYTE_CLOCKS: u64 = 4 * STEP_CLOCKS;

/// Waits are counted in units of a power of two of ticks, which last no longer than this many microseconds.
const UNIT_US: f64 = 8.0;

/// How long `led_enable` stays low, and how long a link that has failed rests, in microseconds.
const LEAST_OFF_US: f64 = 100.0;
const RETRY_US: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pass {
    /// Turns the LEDs off.
    Stop,
    /// Wakes the chips, also after a fault.
    Wake,
    /// Sends the start-up writes, and the levels too.
    Refresh,
    /// Sends the levels.
    Round,
}

/// What one step does to the pins beside the link, and to the store of levels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pins {
    pub vsync: bool,
    /// The levels are being read, and must stand still.
    pub reading: bool,
    pub enables: bool,
    pub disables: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Op {
    /// Waits for a reason to go round again. Every pass ends with it.
    Rest,
    /// Begins a message under a select, or ends one.
    Select(Option<u32>),
    Byte(Byte),
    Zeros(u32),
    /// For so many units.
    Wait(u32),
    Set(Pins),
    /// Takes the next level.
    Load,
    /// Goes back to this step, unless that level was the last of its run.
    Repeat(u32),
}

/// A level in the order of the wire.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slot {
    pub channel: u32,
    /// It is the last of a run.
    pub ends: bool,
}

pub(crate) struct Script {
    pub steps: Vec<(Pass, Op)>,
    pub slots: Vec<Slot>,
    /// The clocks in a tick: half a bit of SPI, or a fifth of a bit of I²C.
    pub tick: u32,
    /// The ticks in a unit of waiting.
    pub unit: u32,
    /// The ticks from one refresh to the next.
    pub period: u64,
    /// The most clocks of each kind of pass, not counting what else it plays.
    clocks: [u64; 4],
    /// Those from the taking of the levels until they are in effect.
    pub effect: u64,
}

struct Writer<'a> {
    chip: &'a Chip,
    chips: u32,
    clock_mhz: f64,
    script: Script,
}

impl Script {
    /// For so many chips, on a clock of `clock_mhz` and a link of at most `mhz`. `extra` are the user's start-up writes,
    /// and `gap` the clocks for which the store of levels must be left alone between two passes.
    pub fn new(chip: &Chip, extra: &[Write], chips: u32, [clock_mhz, mhz]: [f64; 2], gap: u64) -> Self {
        let ticks = |per_bit: f64| (clock_mhz / (per_bit * mhz) - 1e-9).ceil() as u32;
        // The engine for I²C sees its own edges three clocks late.
        let tick = if chip.is_i2c() { ticks(5.0).max(4) } else { ticks(2.0).max(1) };
        let unit = 1 << ((UNIT_US * clock_mhz) as u32 / tick).max(1).ilog2();
        let script =
            Self { steps: Vec::new(), slots: Vec::new(), tick, unit, period: 0, clocks: [0; 4], effect: 0 };
        let mut it = Writer { chip, chips, clock_mhz, script };
        let (none, wakes_chip) = (Pins::default(), chip.enable == Enable::Chip);
        let steady_hz = chip.vsync.and_then(|it| it.steady_hz);

        it.list(Pass::Stop, &chip.off);
        it.step(Pass::Stop, Op::Set(Pins { disables: true, ..none }), 1);
        it.wait(Pass::Stop, LEAST_OFF_US);
        if wakes_chip {
            it.step(Pass::Wake, Op::Set(Pins { enables: true, ..none }), 1);
        }
        it.wait(Pass::Wake, chip.wake_us.max(if chip.is_i2c() { RETRY_US } else { 0.0 }));
        it.list(Pass::Wake, &chip.once);
        it.list(Pass::Refresh, &chip.start);
        it.list(Pass::Refresh, extra);

        // Zones' levels are held still in their store. One level is simply taken.
        let takes = if chip.channels.is_some() { Op::Set(Pins { reading: true, ..none }) } else { Op::Load };
        it.step(Pass::Round, takes, 1);
        it.list(Pass::Round, &chip.levels);
        if chip.channels.is_some() || chip.vsync.is_some() {
            it.step(Pass::Round, Op::Set(Pins { vsync: chip.vsync.is_some(), ..none }), 1);
        }
        it.script.effect = it.script.clocks[Pass::Round as usize];
        if let Some(vsync) = chip.vsync {
            it.wait(Pass::Round, vsync.pulse_us);
            it.step(Pass::Round, Op::Set(none), 1);
        }
        it.list(Pass::Refresh, &chip.on);
        if !wakes_chip {
            it.step(Pass::Refresh, Op::Set(Pins { enables: true, ..none }), 1);
        }
        it.step(Pass::Round, Op::Rest, 1);

        let (mut script, tick) = (it.script, u64::from(tick));
        let (us, busy) = match steady_hz {
            Some([_, hz]) => (1e6 / hz, script.clocks(Pass::Refresh)),
            // Refreshes take at most half of the link's time.
            None => (1000.0 * chip.refresh_ms, 2 * script.clocks(Pass::Refresh)),
        };
        // The timer can be a tick off.
        script.period = ((us * clock_mhz).ceil() as u64).max(busy + gap).div_ceil(tick) + 1;
        script
    }

    /// The most clocks that a pass takes, if no chip stretches the clock.
    pub fn clocks(&self, pass: Pass) -> u64 {
        let round = if pass == Pass::Refresh { self.clocks[Pass::Round as usize] } else { 0 };
        self.clocks[pass as usize] + round + STEP_CLOCKS * self.steps.len() as u64
    }

    /// The most clocks from one refresh to the next.
    pub fn period_clocks(&self) -> u64 {
        (self.period + 2) * u64::from(self.tick)
    }
}

impl Writer<'_> {
    /// Adds a step that is played so many times.
    fn step(&mut self, pass: Pass, op: Op, times: u64) {
        // On I²C a line that rises slowly makes each bit a tick longer.
        let [byte, select] = if matches!(self.chip.bus, Bus::I2c { .. }) { [56, 8] } else { [16, 16] };
        let tick = u64::from(self.script.tick);
        let clocks = match op {
            Op::Select(_) => (select * tick).max(BYTE_CLOCKS),
            Op::Byte(_) | Op::Zeros(_) => (byte * tick).max(BYTE_CLOCKS),
            Op::Wait(units) => (u64::from(units) + 1) * u64::from(self.script.unit) * tick,
            Op::Rest | Op::Set(_) => tick,
            Op::Load | Op::Repeat(_) => 0,
        };
        self.script.clocks[pass as usize] += times * clocks;
        self.script.steps.push((pass, op));
    }

    fn wait(&mut self, pass: Pass, us: f64) {
        let units = (us * self.clock_mhz / f64::from(self.script.tick * self.script.unit)).ceil() as u32;
        if units > 0 {
            // The first unit may end at once.
            self.step(pass, Op::Wait(units + 1), 1);
        }
    }

    fn list(&mut self, pass: Pass, writes: &[Write]) {
        for (write, messages) in writes.iter().zip(self.chip.messages(writes, self.chips)) {
            if let Write::Wait(us) = write {
                self.wait(pass, *us);
            }
            for message in messages {
                self.step(pass, Op::Select(Some(message.select)), 1);
                message.parts.iter().for_each(|part| self.part(pass, part));
                self.step(pass, Op::Select(None), 1);
            }
        }
    }

    fn part(&mut self, pass: Pass, part: &Part) {
        match part {
            Part::Fixed(bytes) => bytes.iter().for_each(|&byte| self.step(pass, Op::Byte(byte), 1)),
            Part::Zeros(count) => self.step(pass, Op::Zeros(*count), (*count).into()),
            Part::Levels(bytes, channels) => {
                let (first, count) = (self.script.steps.len() as u32, channels.len());
                let ops = bytes.iter().map(|&byte| Op::Byte(byte));
                let ops = [Op::Load].into_iter().chain(ops).chain([Op::Repeat(first)]);
                ops.for_each(|op| self.step(pass, op, count as u64));
                let slots =
                    channels.iter().zip(1..).map(|(&channel, at)| Slot { channel, ends: at == count });
                self.script.slots.extend(slots);
            }
        }
    }
}
