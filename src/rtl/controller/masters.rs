//! The memory buses. Neither has the signals to write.

use super::{BEAT_BITS, BURST_BITS};
use crate::config::{Config, Control, Controller, MemoryBus};
use crate::hdl::prelude::*;

block! {
    /// The read half of an AXI4 master, with one ID.
    AxiMaster() as "axi_master" {
        /// Asks for a burst.
        burst_wanted: Bit = input(1),
        /// Its address, without the low bits.
        burst_number: Bus = input(BURST_BITS),
        /// Its words, less one.
        burst_length: Bus = input(BEAT_BITS),
        /// The memory takes the address.
        m_axi_arready: Bit = input(1),
        /// A word of the frame buffer.
        m_axi_rdata: Bus = input(32),
        /// SLVERR or DECERR gives up the frame.
        m_axi_rresp: Bus = input(2),
        /// The word ends its burst.
        m_axi_rlast: Bit = input(1),
        /// The word is valid.
        m_axi_rvalid: Bit = input(1),
        /// The burst's byte address: a multiple of 64.
        m_axi_araddr: Bus = output(32),
        /// Its words, less one: 15, or fewer at the frame's end.
        m_axi_arlen: Bus = output(8),
        /// Always 4 bytes.
        m_axi_arsize: Bus = output(3),
        /// Always INCR.
        m_axi_arburst: Bus = output(2),
        /// Always normal, non-cacheable and bufferable.
        m_axi_arcache: Bus = output(4),
        /// Always unprivileged, non-secure data.
        m_axi_arprot: Bus = output(3),
        /// The address is valid. Low in reset.
        m_axi_arvalid: Bit = output(1),
        /// Always high: only what fits is asked for.
        m_axi_rready: Bit = output(1),
        /// The bus takes the burst.
        burst_taken: Bit = output(1),
        /// A word arrives.
        beat: Bit = output(1),
        /// The word.
        beat_data: Bus = output(32),
        /// It ends its burst.
        beat_last: Bit = output(1),
        /// It is an error.
        beat_error: Bit = output(1),
        align: u32 = Controller::ALIGN_BITS,
    }
}

impl Logic for AxiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.m_axi_araddr.next = self.burst_number.val() << self.align;
        self.m_axi_arlen.next = self.burst_length.val();
        self.m_axi_arsize.next = 2.into();
        self.m_axi_arburst.next = 1.into();
        self.m_axi_arcache.next = 3.into();
        self.m_axi_arprot.next = 2.into();
        self.m_axi_arvalid.next = self.burst_wanted.val() && !self.rst.val();
        self.m_axi_rready.next = true;
        self.burst_taken.next = self.m_axi_arready.val();
        self.beat.next = self.m_axi_rvalid.val();
        self.beat_data.next = self.m_axi_rdata.val();
        self.beat_last.next = self.m_axi_rlast.val();
        self.beat_error.next = self.m_axi_rresp.val().get_bit(1);
    }
}

block! {
    /// A Wishbone B4 master for incrementing bursts, one to a cycle. A classic slave may ignore `wbm_cti_o`.
    WishboneMaster() as "wishbone_master" {
        /// Asks for a burst.
        burst_wanted: Bit = input(1),
        /// Its address, without the low bits.
        burst_number: Bus = input(BURST_BITS),
        /// Its words, less one.
        burst_length: Bus = input(BEAT_BITS),
        /// A word of the frame buffer.
        wbm_dat_i: Bus = input(32),
        /// The word is valid.
        wbm_ack_i: Bit = input(1),
        /// Ends the cycle, and gives up the frame.
        wbm_err_i: Bit = input(1),
        /// A burst is under way. Low for a clock between two.
        wbm_cyc_o: Bit = output(1),
        /// The same as `wbm_cyc_o`.
        wbm_stb_o: Bit = output(1),
        /// Always low.
        wbm_we_o: Bit = output(1),
        /// The byte address.
        wbm_adr_o: Bus = output(32),
        /// Always all four bytes.
        wbm_sel_o: Bus = output(4),
        /// 2 within a burst, and 7 for its last word.
        wbm_cti_o: Bus = output(3),
        /// Always linear.
        wbm_bte_o: Bus = output(2),
        /// The burst is over: this bus has only one under way.
        burst_taken: Bit = output(1),
        /// A word arrives.
        beat: Bit = output(1),
        /// The word.
        beat_data: Bus = output(32),
        /// It ends its burst.
        beat_last: Bit = output(1),
        /// It is an error.
        beat_error: Bit = output(1),
        /// The word's place in its burst.
        word: Bus = reg(BEAT_BITS),
        align: u32 = Controller::ALIGN_BITS,
    }
}

impl Logic for WishboneMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.wbm_cyc_o.next = self.burst_wanted.val();
        self.wbm_stb_o.next = self.burst_wanted.val();
        self.wbm_we_o.next = false;
        self.wbm_adr_o.next = (self.burst_number.val() << self.align) | (self.word.val() << 2);
        self.wbm_sel_o.next = 15.into();
        self.wbm_bte_o.next = 0.into();
        self.wbm_cti_o.next = 2.into();
        self.beat_last.next = self.wbm_err_i.val();
        if self.word.val() == self.burst_length.val() {
            self.wbm_cti_o.next = 7.into();
            self.beat_last.next = true;
        }
        self.beat.next = self.burst_wanted.val() && (self.wbm_ack_i.val() || self.wbm_err_i.val());
        self.beat_data.next = self.wbm_dat_i.val();
        self.beat_error.next = self.wbm_err_i.val();
        self.burst_taken.next = self.beat.val() && self.beat_last.val();
        if !self.burst_wanted.val() {
            self.word.next = 0.into();
        } else if self.wbm_ack_i.val() {
            self.word.next = self.word.val() + 1;
        }
    }
}

block! {
    /// What the registers would otherwise supply: the memory side's reset, its base address and its error flag.
    MemoryPort(c: &Config) as "memory_port"
    where axi = c.controller.bus == MemoryBus::Axi;
    {
        /// The memory bus's reset: synchronous, active low.
        m_axi_aresetn: Bit = input(1).or_fixed(axi, true),
        /// The memory bus's reset: synchronous, active high.
        wbm_rst_i: Bit = input(1).or_fixed(!axi, false),
        /// Where the next frame is read from; the six low bits are ignored. Sampled on the memory bus's clock as
        /// vertical blanking starts.
        framebuffer_base: Bus = input(32).setting(c.control == Control::Ports, c.controller.base),
        /// The memory answers with an error. One clock.
        read_error_event: Bit = input(1),
        /// The bus's reset, active high.
        bus_rst: Bit = output(1),
        /// The next frame's first burst.
        next_base: Bus = output(BURST_BITS),
        /// The memory has answered with an error since its reset. On the memory bus's clock.
        read_error: Bit = reg(1).output(),
        align: u32 = Controller::ALIGN_BITS,
    }
}

impl Logic for MemoryPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus_rst.next = !self.m_axi_aresetn.val() || self.wbm_rst_i.val();
        self.next_base.next = self.framebuffer_base.val() >> self.align;
        self.read_error.next = (self.read_error.val() || self.read_error_event.val()) && !self.bus_rst.val();
    }
}
