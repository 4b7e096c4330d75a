// The Wishbone port, from its pins. Nothing is assumed of the master, and either clock may pause at any time.
module wishbone (
    input clk, bus_tick, pixel_tick, rst, any_reset, cyc, stb, we,
    input [`ADDRESS_BITS-1:0] adr,
    input [31:0] written,
    input [3:0] sel
);
    reg started = 0, waited = 0, pixel_clock_ran = 0;
    wire reset = any_reset || !started;
    wire ack;
    wire [31:0] read;
    edls core (
        .clk(pixel_tick), .rst, .wb_clk_i(bus_tick), .wb_rst_i(reset), .wb_cyc_i(cyc), .wb_stb_i(stb),
        .wb_we_i(we), .wb_adr_i(adr), .wb_sel_i(sel), .wb_dat_i(written), .wb_dat_o(read), .wb_ack_o(ack)
    );

    // The solver picks a bit of the scratch register. Only a write that is acknowledged may change it.
    wire [4:0] watched = $anyconst;
    wire at_scratch = adr >> 2 == `SCRATCH >> 2;
    reg scratch = 0, was_at_scratch;
    always @(posedge clk) if (bus_tick) begin
        {started, was_at_scratch} <= {1'b1, at_scratch};
        waited <= !reset && cyc && stb && !ack;
        if (reset) scratch <= 0;
        else if (ack && we && was_at_scratch && sel[watched >> 3]) scratch <= written[watched];
    end
    always @(posedge clk) if (pixel_tick) pixel_clock_ran <= 1;

    always @* if (started) begin
        ack_on_second_clock: assert (ack == (cyc && stb && waited));
        if (ack && !we && was_at_scratch) begin
            reads_back: assert (read[watched] == scratch);
            without_pixel_clock: cover (scratch && !pixel_clock_ran);
        end
    end
endmodule
