// The AXI4-Lite port, from its pins. Nothing is assumed of the master, and either clock may pause at any time.
module axi_lite (
    input clk, bus_tick, pixel_tick, rst, any_reset,
    input awvalid, wvalid, bready, arvalid, rready,
    input [`ADDRESS_BITS-1:0] awaddr, araddr,
    input [31:0] wdata,
    input [3:0] wstrb
);
    localparam PATIENCE = 3;

    reg started = 0, was_reset = 0, b_stalled = 0, r_stalled = 0;
    wire reset = any_reset || !started;
    wire awready, wready, bvalid, arready, rvalid;
    wire [1:0] bresp, rresp;
    wire [31:0] rdata;
    edls core (
        .clk(pixel_tick), .rst, .s_axi_aclk(bus_tick), .s_axi_aresetn(!reset),
        .s_axi_awaddr(awaddr), .s_axi_awvalid(awvalid), .s_axi_awready(awready),
        .s_axi_wdata(wdata), .s_axi_wstrb(wstrb), .s_axi_wvalid(wvalid), .s_axi_wready(wready),
        .s_axi_bresp(bresp), .s_axi_bvalid(bvalid), .s_axi_bready(bready),
        .s_axi_araddr(araddr), .s_axi_arvalid(arvalid), .s_axi_arready(arready),
        .s_axi_rdata(rdata), .s_axi_rresp(rresp), .s_axi_rvalid(rvalid), .s_axi_rready(rready)
    );

    // What was taken and is not yet answered.
    reg [1:0] addresses = 0, words = 0, reads = 0;
    // Bus clocks for which the master has been kept waiting, on each channel.
    reg [2:0] aw_wait = 0, w_wait = 0, b_wait = 0, ar_wait = 0, r_wait = 0;
    reg [31:0] old_rdata;
    wire written = bvalid && bready, read = rvalid && rready;
    always @(posedge clk) if (bus_tick) begin
        {started, was_reset, old_rdata} <= {1'b1, reset, rdata};
        b_stalled <= !reset && bvalid && !bready;
        r_stalled <= !reset && rvalid && !rready;
        addresses <= reset ? 0 : addresses + (awvalid && awready) - written;
        words <= reset ? 0 : words + (wvalid && wready) - written;
        reads <= reset ? 0 : reads + (arvalid && arready) - read;
        aw_wait <= !reset && addresses == 0 && !awready ? aw_wait + 1 : 0;
        w_wait <= !reset && addresses > words && !wready ? w_wait + 1 : 0;
        ar_wait <= !reset && reads == 0 && !arready ? ar_wait + 1 : 0;
        b_wait <= !reset && addresses > 0 && words > 0 && !bvalid ? b_wait + 1 : 0;
        r_wait <= !reset && reads > 0 && !rvalid ? r_wait + 1 : 0;
    end

    reg pixel_clock_ran = 0;
    always @(posedge clk) if (pixel_tick) pixel_clock_ran <= 1;

    always @* if (started) begin
        if (was_reset) idle_in_reset: assert (!bvalid && !rvalid);
        if (b_stalled) response_holds: assert (bvalid);
        if (r_stalled) data_holds: assert (rvalid && rdata == old_rdata);
        if (bvalid) one_response_a_write: assert (addresses > 0 && words > 0 && bresp == 0);
        if (rvalid) one_response_a_read: assert (reads > 0 && rresp == 0);
        ready_comes: assert (aw_wait <= PATIENCE && w_wait <= PATIENCE && ar_wait <= PATIENCE);
        response_comes: assert (b_wait <= PATIENCE && r_wait <= PATIENCE);

        address_before_data: cover (addresses > words);
        stalled_without_pixel_clock: cover (b_stalled && r_stalled && rdata != 0 && !pixel_clock_ran);
    end
endmodule
