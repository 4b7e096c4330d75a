//! A memory with random latency, on AXI4 or Wishbone. It fails on any breach of the protocol.

use std::collections::{HashMap, VecDeque};

use anyhow::{Context, Result, ensure};

use super::pins::Pins;
use crate::config::{Config, MemoryBus};

#[rustfmt::skip]
const AXI: [&str; 11] = [
    "m_axi_arvalid", "m_axi_araddr", "m_axi_arlen", "m_axi_arsize", "m_axi_arburst", "m_axi_rready",
    "m_axi_arready", "m_axi_rvalid", "m_axi_rdata", "m_axi_rresp", "m_axi_rlast",
];
#[rustfmt::skip]
const WISHBONE: [&str; 10] = [
    "wbm_cyc_o", "wbm_stb_o", "wbm_we_o", "wbm_adr_o", "wbm_sel_o", "wbm_cti_o", "wbm_bte_o",
    "wbm_ack_i", "wbm_err_i", "wbm_dat_i",
];

/// The places of a bus's ports in their rows.
#[derive(Clone, Copy)]
enum Layout {
    Axi([usize; AXI.len()]),
    Wishbone([usize; WISHBONE.len()]),
}

/// What is left of an AXI burst.
struct Burst {
    address: u32,
    words: u32,
    due: u64,
}

pub struct Memory {
    /// By byte address. A read of any other address is a failure.
    pub words: HashMap<u32, u32>,
    /// The address of each word that was answered.
    pub reads: Vec<u32>,
    /// The longest wait for a burst's first word.
    pub latency: u64,
    /// Answers only until `reads` is this long.
    pub quota: usize,
    /// Answers this address with an error.
    pub faulty: Option<u32>,
    layout: Layout,
    bursts: VecDeque<Burst>,
    /// The request that the master must show on the next clock.
    promised: Option<[u32; 2]>,
    /// On Wishbone, the clock from which the burst is answered.
    due: u64,
    clock: u64,
    random: fastrand::Rng,
}

impl Memory {
    pub fn new(config: &Config, pins: &Pins, seed: u64) -> Result<Self> {
        let layout = match config.controller.bus {
            MemoryBus::Wishbone => Layout::Wishbone(pins.offsets(WISHBONE)?),
            _ => Layout::Axi(pins.offsets(AXI)?),
        };
        Ok(Self {
            words: HashMap::new(),
            reads: Vec::new(),
            latency: 8,
            quota: usize::MAX,
            faulty: None,
            layout,
            bursts: VecDeque::new(),
            promised: None,
            due: 0,
            clock: 0,
            random: fastrand::Rng::with_seed(seed),
        })
    }

    /// Follows a rising edge in reset.
    pub fn reset(&mut self, inputs: &mut [u32], outputs: &[u32]) -> Result<()> {
        self.bursts.clear();
        self.promised = None;
        match self.layout {
            Layout::Axi([arvalid, .., rvalid, _, _, _]) => {
                inputs[rvalid] = 0;
                ensure!(outputs[arvalid] == 0, "m_axi_arvalid is high in reset");
            }
            Layout::Wishbone([.., ack, err, _]) => (inputs[ack], inputs[err]) = (0, 0),
        }
        Ok(())
    }

    /// Takes the pins as a rising edge found them, and sets the inputs for the next.
    pub fn clock(&mut self, inputs: &mut [u32], outputs: &[u32]) -> Result<()> {
        self.clock += 1;
        match self.layout {
            Layout::Axi(at) => self.axi(at, inputs, outputs),
            Layout::Wishbone(at) => self.wishbone(at, inputs, outputs),
        }
    }

    /// The word at `address` and whether it is an error, unless the memory pauses.
    fn answer(&mut self, address: u32, due: u64) -> Result<Option<(u32, bool)>> {
        if self.clock < due || self.reads.len() >= self.quota || self.random.u8(..16) == 0 {
            return Ok(None);
        }
        let word = self.words.get(&address);
        let &word = word.with_context(|| format!("a read of {address:#x}, outside the frame buffer"))?;
        self.reads.push(address);
        Ok(Some(if self.faulty == Some(address) { (!word, true) } else { (word, false) }))
    }

    fn axi(&mut self, at: [usize; AXI.len()], inputs: &mut [u32], outputs: &[u32]) -> Result<()> {
        let [arvalid, araddr, arlen, arsize, arburst, rready, arready, rvalid, rdata, rresp, rlast] = at;
        let request = (outputs[arvalid] == 1).then(|| [outputs[araddr], outputs[arlen] + 1]);
        ensure!(self.promised.is_none() || request == self.promised, "a burst changed before it was taken");
        ensure!(outputs[rready] == 1, "m_axi_rready is low");
        self.promised = request.filter(|_| inputs[arready] == 0);
        if let Some([address, words]) = request.filter(|_| inputs[arready] == 1) {
            ensure!([outputs[arsize], outputs[arburst]] == [2, 1], "a burst is not INCR of whole words");
            ensure!(address % 4096 + 4 * words <= 4096, "the burst at {address:#x} crosses 4 KiB");
            let due = self.clock + self.random.u64(..=self.latency);
            self.bursts.push_back(Burst { address, words, due });
        }
        inputs[arready] = self.random.bool().into();
        let junk = self.random.u32(..);
        [inputs[rvalid], inputs[rdata], inputs[rresp], inputs[rlast]] = [0, junk, junk & 3, junk >> 31];
        if let Some(&Burst { address, words, due }) = self.bursts.front()
            && let Some((word, error)) = self.answer(address, due)?
        {
            let response = if error { 2 | junk & 1 } else { 0 };
            [inputs[rvalid], inputs[rdata], inputs[rresp], inputs[rlast]] =
                [1, word, response, (words == 1).into()];
            self.bursts[0] = Burst { address: address.wrapping_add(4), words: words - 1, due };
            if words == 1 {
                self.bursts.pop_front();
            }
        }
        Ok(())
    }

    /// A slave with registered feedback: within a burst, it answers an address before it has seen it.
    fn wishbone(&mut self, at: [usize; WISHBONE.len()], inputs: &mut [u32], outputs: &[u32]) -> Result<()> {
        let [cyc, stb, we, adr, sel, cti, bte, ack, err, data] = at;
        let request = (outputs[cyc] & outputs[stb] == 1).then(|| [outputs[adr], 0]);
        ensure!(self.promised.is_none() || request == self.promised, "a burst changed before its end");
        ensure!(
            [outputs[we], outputs[sel], outputs[bte]] == [0, 15, 0],
            "a cycle is no linear read of words"
        );
        ensure!(matches!(outputs[cti], 2 | 7), "a cycle is no burst");
        if self.promised.is_none() {
            self.due = self.clock + self.random.u64(..=self.latency);
        }
        self.promised = match request {
            _ if inputs[err] == 1 => None,
            Some([address, _]) if inputs[ack] == 1 => (outputs[cti] == 2).then(|| [address + 4, 0]),
            waiting => waiting,
        };
        [inputs[ack], inputs[err], inputs[data]] = [0, 0, self.random.u32(..)];
        if let Some([address, _]) = self.promised
            && let Some((word, error)) = self.answer(address, self.due)?
        {
            [inputs[ack], inputs[err], inputs[data]] = [(!error).into(), error.into(), word];
        }
        Ok(())
    }
}
