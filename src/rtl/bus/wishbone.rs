use super::INDEX_BITS;
use crate::hdl::prelude::*;
use crate::registers::ADDRESS_BITS;

block! {
    /// A Wishbone B4 slave for classic cycles, with one wait state. A cycle that is given up writes nothing.
    Wishbone() as "wishbone" {
        /// The bus's reset: synchronous, active high.
        wb_rst_i: Bit = input(1),
        /// A cycle is under way.
        wb_cyc_i: Bit = input(1),
        /// This slave is selected.
        wb_stb_i: Bit = input(1),
        /// High to write.
        wb_we_i: Bit = input(1),
        /// The byte address. The two lowest bits are ignored.
        wb_adr_i: Bus = input(ADDRESS_BITS),
        /// The bytes to write.
        wb_sel_i: Bus = input(4),
        /// What to write.
        wb_dat_i: Bus = input(32),
        /// The register, a clock after `bus_read` and until the next.
        bus_read_data: Bus = input(32),
        /// What was read.
        wb_dat_o: Bus = output(32),
        /// Ends a transfer, on its second clock.
        wb_ack_o: Bit = output(1),
        /// The bus's reset, active high.
        bus_rst: Bit = output(1),
        /// Writes a register. One clock.
        bus_write: Bit = output(1),
        /// The register's index: its byte address over four.
        bus_write_index: Bus = output(INDEX_BITS),
        /// What to write.
        bus_write_data: Bus = output(32),
        /// The bytes to write.
        bus_write_bytes: Bus = output(4),
        /// Reads a register. One clock.
        bus_read: Bit = output(1),
        /// The register's index: its byte address over four.
        bus_read_index: Bus = output(INDEX_BITS),
        /// The transfer has had its first clock.
        waited: Bit = reg(1).reset(0u32),
    }
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus_rst.next = self.wb_rst_i.val();
        self.bus_read.next = self.wb_cyc_i.val() && self.wb_stb_i.val() && !self.waited.val();
        self.waited.next = self.bus_read.val();
        self.wb_ack_o.next = self.wb_cyc_i.val() && self.wb_stb_i.val() && self.waited.val();
        self.wb_dat_o.next = self.bus_read_data.val();
        self.bus_write.next = self.wb_ack_o.val() && self.wb_we_i.val();
        self.bus_write_index.next = self.wb_adr_i.val() >> 2;
        self.bus_write_data.next = self.wb_dat_i.val();
        self.bus_write_bytes.next = self.wb_sel_i.val();
        self.bus_read_index.next = self.wb_adr_i.val() >> 2;
    }
}
