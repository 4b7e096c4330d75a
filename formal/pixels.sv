// The parallel-video core, from its pins. Every input is free in every clock, and so is `rst` after the first.
module pixels (
    input clk, any_rst, in_de, in_hsync, in_vsync,
    input [3:0] in_r, in_g, in_b,
    input [2:0] mode,
    input [9:0] saturation
);
    reg started = 0, was_rst = 1;
    wire rst = any_rst || !started;
    always @(posedge clk) {started, was_rst} <= {1'b1, rst};

    wire out_de, out_hsync, out_vsync, stalled;
`ifndef STALLS
    assign stalled = 0;
`endif
    wire [3:0] out_r, out_g, out_b, threshold_low, threshold_high;
    wire [15:0] backlight;
    edls core (
        .clk, .rst, .in_de, .in_hsync, .in_vsync, .in_r, .in_g, .in_b, .mode, .saturation,
`ifdef STALLS
        .stalled,
`endif
        .out_de, .out_hsync, .out_vsync, .out_r, .out_g, .out_b, .threshold_low, .threshold_high, .backlight
    );

    // Bit k is from k clocks ago. Only a reset drops pixels.
    reg [`LATENCY:1] de = 0, filled = 0, hsync, vsync;
    always @(posedge clk) begin
        de <= rst ? 0 : {de, in_de};
        filled <= {filled, 1'b1};
        hsync <= {hsync, in_hsync};
        vsync <= {vsync, in_vsync};
    end

    // A frame is on the pins from its first pixel to the next edge of vertical sync.
    wire [23:0] settings = {threshold_low, threshold_high, backlight};
    reg [23:0] old_settings;
    reg in_frame = 0, old_vsync;
    wire changed = !was_rst && settings != old_settings;
    always @(posedge clk) begin
        {old_settings, old_vsync} <= {settings, out_vsync};
        in_frame <= !rst && (out_de || (in_frame && out_vsync == old_vsync));
    end

    always @* if (started) begin
        every_pixel_once: assert (out_de == de[`LATENCY]);
        black_in_blanking: assert (out_de || {out_r, out_g, out_b} == 0);
        if (filled[`LATENCY]) syncs_in_step: assert ({out_hsync, out_vsync} == {hsync[`LATENCY], vsync[`LATENCY]});

        if (changed) begin
            // Pixels that never pause, and are never decided, cannot keep full light away.
            settings_hold_for_pixels: assert (!out_de || (`WATCHDOG && stalled && settings == 24'h0fffff));
            // Only the watchdog may cut into a frame, and only to return to full light.
            settings_hold_for_frame: assert (!in_frame || out_vsync != old_vsync || (`WATCHDOG && settings == 24'h0fffff));
        end
        dimmed_pixel: cover (out_de && threshold_high != 15 && backlight != 16'hffff);
    end
endmodule
