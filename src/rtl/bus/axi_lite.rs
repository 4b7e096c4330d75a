use super::INDEX_BITS;
use crate::hdl::prelude::*;
use crate::registers::ADDRESS_BITS;

block! {
    /// An AXI4-Lite slave. It takes a write's address and data in either order, and always answers OKAY.
    AxiLite() as "axi_lite" {
        /// The bus's reset: synchronous, active low.
        s_axi_aresetn: Bit = input(1),
        /// The byte address to write. The two lowest bits are ignored.
        s_axi_awaddr: Bus = input(ADDRESS_BITS),
        /// Ignored.
        s_axi_awprot: Bus = input(3),
        /// The write address is valid.
        s_axi_awvalid: Bit = input(1),
        /// What to write.
        s_axi_wdata: Bus = input(32),
        /// The bytes to write.
        s_axi_wstrb: Bus = input(4),
        /// The write data is valid.
        s_axi_wvalid: Bit = input(1),
        /// The write response is taken.
        s_axi_bready: Bit = input(1),
        /// The byte address to read. The two lowest bits are ignored.
        s_axi_araddr: Bus = input(ADDRESS_BITS),
        /// Ignored.
        s_axi_arprot: Bus = input(3),
        /// The read address is valid.
        s_axi_arvalid: Bit = input(1),
        /// The read data is taken.
        s_axi_rready: Bit = input(1),
        /// The register, a clock after `bus_read` and until the next.
        bus_read_data: Bus = input(32),
        /// The write address is taken.
        s_axi_awready: Bit = reg(1).reset(0u32).output(),
        /// The write data is taken.
        s_axi_wready: Bit = reg(1).reset(0u32).output(),
        /// Always OKAY.
        s_axi_bresp: Bus = output(2),
        /// The write is done.
        s_axi_bvalid: Bit = reg(1).reset(0u32).output(),
        /// The read address is taken.
        s_axi_arready: Bit = reg(1).reset(0u32).output(),
        /// What was read.
        s_axi_rdata: Bus = output(32),
        /// Always OKAY.
        s_axi_rresp: Bus = output(2),
        /// The read data is valid.
        s_axi_rvalid: Bit = reg(1).reset(0u32).output(),
        /// The bus's reset, active high.
        bus_rst: Bit = output(1),
        /// Writes a register. One clock.
        bus_write: Bit = output(1),
        /// The register's index: its byte address over four.
        bus_write_index: Bus = reg(INDEX_BITS).output(),
        /// What to write.
        bus_write_data: Bus = reg(32).output(),
        /// The bytes to write.
        bus_write_bytes: Bus = reg(4).output(),
        /// Reads a register. One clock.
        bus_read: Bit = reg(1).reset(0u32).output(),
        /// The register's index: its byte address over four.
        bus_read_index: Bus = reg(INDEX_BITS).output(),
        /// This half of a write has come.
        has_address: Bit = reg(1).reset(0u32),
        has_data: Bit = reg(1).reset(0u32),
    }
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus_rst.next = !self.s_axi_aresetn.val();
        self.s_axi_bresp.next = 0.into();
        self.s_axi_rresp.next = 0.into();
        self.s_axi_rdata.next = self.bus_read_data.val();

        self.s_axi_awready.next = !self.has_address.val();
        if self.s_axi_awvalid.val() && self.s_axi_awready.val() {
            self.s_axi_awready.next = false;
            self.has_address.next = true;
            self.bus_write_index.next = self.s_axi_awaddr.val() >> 2;
        }
        self.s_axi_wready.next = !self.has_data.val();
        if self.s_axi_wvalid.val() && self.s_axi_wready.val() {
            self.s_axi_wready.next = false;
            self.has_data.next = true;
            self.bus_write_data.next = self.s_axi_wdata.val();
            self.bus_write_bytes.next = self.s_axi_wstrb.val();
        }
        self.bus_write.next = self.has_address.val() && self.has_data.val() && !self.s_axi_bvalid.val();
        self.s_axi_bvalid.next =
            self.bus_write.val() || (self.s_axi_bvalid.val() && !self.s_axi_bready.val());
        if self.bus_write.val() {
            self.has_address.next = false;
            self.has_data.next = false;
        }

        self.s_axi_arready.next = !self.bus_read.val() && !self.s_axi_rvalid.val();
        self.bus_read.next = false;
        if self.s_axi_arvalid.val() && self.s_axi_arready.val() {
            self.s_axi_arready.next = false;
            self.bus_read.next = true;
            self.bus_read_index.next = self.s_axi_araddr.val() >> 2;
        }
        self.s_axi_rvalid.next = self.bus_read.val() || (self.s_axi_rvalid.val() && !self.s_axi_rready.val());
    }
}
