// The second rule for the light, across the two clocks. Once software's brightness has arrived, no reset of the pixel
// side, no pause of either clock and no other write brings another level back.
`include "zones.sv"

module blanked (
    input clk, bus_tick, pixel_tick, any_rst, in_de, in_vsync, cyc, we,
    input [`ADDRESS_BITS-1:0] adr,
    input [31:0] written
);
    // Both sides get an edge of reset first.
    reg [3:0] start = 0;
    always @(posedge clk) if (!start[3]) start <= start + 1;
    wire started = start[3];
    wire rst = any_rst || !started;

    wire [15:0] light;
    `define COMMON .clk(pixel_tick), .rst, .in_de, .in_hsync(1'b0), .in_vsync, .wb_clk_i(bus_tick), .wb_rst_i(!started), \
        .wb_cyc_i(cyc), .wb_stb_i(cyc), .wb_we_i(we), .wb_adr_i(adr), .wb_sel_i(4'hf), .wb_dat_i({written[31:8], 7'd0, written[0]})
    if (`ZONES) begin
        // Each level that is written, once the reset at power-up has ended.
        reg [3:0] awake = 0;
        always @(posedge clk) if (pixel_tick) awake <= !rst || awake[3] ? {awake, 1'b1} : 0;
        wire write;
        wire [11:0] level;
        edls core (`COMMON, .led_write(write), .led_level(level));
        assign light = write && awake[3] ? {8'hff, level[7:0]} : 0;
    end else
        edls core (`COMMON, .light);

    // The core is generated with full brightness, and software writes only 0 or 1.
    reg dark = 0, was_reset = 0;
    always @(posedge clk) if (started) begin
        if (!rst && light[15] && light[7:1] == 0) dark <= 1;
        if (dark && rst && pixel_tick) was_reset <= 1;
    end

    always @* begin
        if (!started) assume (bus_tick && pixel_tick);
        if (dark) stays_dark: assert (light[7:1] == 0);
        survives: cover (was_reset && !rst);
    end
endmodule

// Stands in for the scaler, and shows the brightness that it is given. A stopped clock clears the ones above that.
module edls_scaler (input clk, rst, input [15:0] backlight, input [7:0] brightness, output [15:0] product);
    assign product = {8'hff, brightness};
endmodule
