use crate::config::zones::{CHIP_CHANNELS, LEVEL_BITS};
use crate::hdl::prelude::*;

/// A chain of TLC5947s.
#[derive(Clone)]
pub(super) struct Chain {
    /// Each zone's channel.
    pub channels: Vec<u32>,
    pub chips: u32,
    /// The clocks in half a period of SCLK.
    pub half_period: u32,
}

impl Chain {
    pub fn new(channels: Vec<u32>, half_period: u32) -> Self {
        Self {
            chips: channels.iter().max().map_or(0, |last| last / CHIP_CHANNELS) + 1,
            channels,
            half_period,
        }
    }

    fn length(&self) -> u32 {
        self.chips * CHIP_CHANNELS
    }

    /// The most clocks from `latch` to `shown`. The last latch may have to finish first.
    pub fn clocks(&self) -> u32 {
        (2 * LEVEL_BITS * self.length() + 12) * self.half_period + 2
    }

    /// For each channel, a bit that says it is wired, above its zone.
    fn table(&self, zone_bits: u32) -> Rom {
        let mut words = vec![0; self.length() as usize];
        self.channels
            .iter()
            .zip(0..)
            .for_each(|(&channel, zone)| words[channel as usize] = 1 << zone_bits | zone);
        Rom::new("wiring_table", index_bits(self.length()), zone_bits + 1, 0, words)
    }
}

states! {
    Phase {
        /// Nothing to send.
        Idle,
        /// Take the level of the furthest channel.
        Fetch,
        /// Shift out every channel, top bit first.
        Shift,
        /// Switch the outputs off, which also restarts the chips' PWM.
        Blank,
        /// Raise XLAT.
        Latch,
        /// Lower XLAT.
        Unlatch,
        /// Switch the outputs on.
        Light,
    }
}

block! {
    /// Drives a chain of TLC5947s. A pin changes only on a tick, which is half a period of the serial clock.
    ///
    /// The chips power up with random levels, so they are blanked from reset until their first latch. A latch alone would
    /// leave them dark for the rest of a PWM period, so each comes with a short blank, which starts a new one.
    Tlc5947(chain: &Chain) as "tlc5947"
    where zone_bits = index_bits(chain.channels.len() as u32), channel_bits = index_bits(chain.length()),
        divider_bits = width_of(chain.half_period - 1);
    {
        /// High for each zone's level.
        write: Bit = input(1),
        /// The zone.
        index: Bus = input(zone_bits),
        /// Its level.
        level: Bus = input(LEVEL_BITS),
        /// All levels have been written.
        latch: Bit = input(1),
        /// What has been written or latched so far is outdated.
        cancel: Bit = input(1),
        /// The chips take the levels up.
        shown: Bit = reg(1).reset(0u32).output(),
        /// Serial clock.
        sclk: Bit = reg(1).reset(0u32).output(),
        /// Serial data.
        sin: Bit = output(1),
        /// The chips' latch.
        xlat: Bit = reg(1).reset(0u32).output(),
        /// High to switch the LEDs off.
        blank: Bit = reg(1).reset(1u32).output(),
        phase: Signal<Phase> = state(),
        divider: Bus = reg(divider_bits).reset(0u32),
        tick: Bit = reg(1).reset(0u32),
        /// The levels that are being shifted out are not outdated.
        current: Bit = reg(1).reset(0u32),
        /// New levels have yet to be shifted out.
        pending: Bit = reg(1).reset(0u32),
        /// The channel that is fetched. It counts down, and the top bit sets after the last.
        channel: Bus = reg(channel_bits + 1),
        /// Whether that channel is wired, above its zone.
        wired: Bus = reg(zone_bits + 1),
        fetched: Bus = reg(LEVEL_BITS),
        shifter: Bus = reg(LEVEL_BITS).reset(0u32),
        /// The bits of the channel that are still to come. The top bit sets for the last.
        bits_left: Bus = reg(5),
        /// The shifter takes the next channel.
        loads: Bit = wire(1),
        wiring: Rom = chain.table(zone_bits),
        levels: Ram = Ram::block(zone_bits, LEVEL_BITS),
        last_clock: Bus = constant(divider_bits, chain.half_period - 1),
        furthest: Bus = constant(channel_bits + 1, chain.length() - 1),
        more_bits: u32 = LEVEL_BITS - 2,
        zone_bits: u32 = zone_bits,
        channel_bits: u32 = channel_bits,
    }
}

#[logic(Tlc5947)]
fn update(&mut self) {
    self.levels.write.next = self.write.val();
    self.levels.write_address.next = self.index.val();
    self.levels.write_data.next = self.level.val();
    self.wiring.address.next = slice(self.channel.val(), 0, self.channel_bits);
    self.wired.next = self.wiring.data.val();
    self.levels.read.next = true;
    self.levels.address.next = slice(self.wired.val(), 0, self.zone_bits);
    self.fetched.next = self.levels.data.val();

    self.tick.next = self.divider.val() == self.last_clock.val();
    self.divider.next = select(self.divider.val() == self.last_clock.val(), 0, self.divider.val() + 1);
    self.loads.next = self.phase.val() == Phase::Fetch || (self.sclk.val() && msb(self.bits_left.val()));
    self.sin.next = msb(self.shifter.val());
    self.shown.next = false;
    if self.tick.val() {
        if self.loads.val() && self.current.val() {
            self.shifter.next = select(msb(self.wired.val()), self.fetched.val(), 0);
            self.bits_left.next = self.more_bits.into();
            self.channel.next = self.channel.val() - 1;
        } else if self.sclk.val() {
            self.shifter.next = self.shifter.val() << 1;
            self.bits_left.next = self.bits_left.val() - 1;
        }
        self.sclk.next = self.phase.val() == Phase::Shift && self.current.val() && !self.sclk.val();
        match self.phase.val() {
            Phase::Idle => {
                if self.pending.val() {
                    self.pending.next = false;
                    self.phase.next = Phase::Fetch;
                }
            }
            Phase::Fetch => self.phase.next = Phase::Shift,
            Phase::Shift => {
                if !self.current.val() {
                    self.phase.next = Phase::Idle;
                } else if self.loads.val() && msb(self.channel.val()) {
                    self.phase.next = Phase::Blank;
                }
            }
            Phase::Blank => {
                self.blank.next = true;
                self.phase.next = Phase::Latch;
            }
            Phase::Latch => {
                self.xlat.next = true;
                self.phase.next = Phase::Unlatch;
            }
            Phase::Unlatch => {
                self.xlat.next = false;
                self.phase.next = Phase::Light;
            }
            Phase::Light => {
                self.blank.next = false;
                self.shown.next = self.current.val() && !self.cancel.val();
                self.phase.next = Phase::Idle;
            }
        }
        if self.phase.val() == Phase::Idle {
            self.current.next = self.pending.val();
        }
    }
    if self.latch.val() {
        self.pending.next = true;
    }
    if self.cancel.val() {
        self.pending.next = false;
        self.current.next = false;
        self.channel.next = self.furthest.val();
    }
}

#[test]
fn a_chain_is_as_long_as_its_furthest_channel_needs() {
    assert_eq!([23, 24].map(|last| Chain::new(vec![0, last, 1], 1).chips), [1, 2]);
}
