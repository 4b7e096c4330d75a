// The first and third rules for the light. Every input is free in every clock, and so is `rst` after the first.
`include "zones.sv"

module never_dim (
    input clk, any_rst, in_de, in_vsync, slider_enable,
    input [2:0] mode,
    input [7:0] slider, ambient
);
    reg started = 0, was_rst = 1, applied = 0;
    wire rst = any_rst || !started;
    wire busy, applies, stopped, stalled;
    // The light and its shares, all ones when they are full, and whether pixels pass unchanged.
    wire [39:0] state;
    wire unchanged;
    // The state may change on the next clock. The zones' first round is still to come.
    wire moves, waking;
    if (`ZONES) begin
        wire write, latch;
        wire [7:0] raised;
        wire [11:0] level;
        edls_core core (
            .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(8'd0), .in_g(8'd0), .in_b(8'd0), .mode(3'd1),
            .ambient, .soft_room(1'b0), .soft_ambient(8'd0),
            .out_r(raised), .led_write(write), .led_level(level), .led_latch(latch), .busy, .stopped, .stalled
        );
        reg [11:0] written, shown = 12'hfff;
        reg [15:0] awake = 0;
        always @(posedge clk) begin
            if (write) written <= level;
            if (latch && !waking) shown <= written;
            if (!rst || !waking) awake <= {awake, 1'b1};
        end
        assign {state, unchanged, waking} = {28'hfffffff, shown, !raised[0], !awake[15]};
        assign applies = latch && busy && written[11:8] != 4'hf;
        // A round without a decision or a fault may only take full levels to another share.
        assign moves = latch && (busy || written[11:8] == 4'hf);
    end else begin
        wire [3:0] threshold_low, threshold_high;
        wire [15:0] backlight, shares;
        edls_core core (
            .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(4'd0), .in_g(4'd0), .in_b(4'd0), .mode, .saturation(10'd0),
            .slider_enable, .slider, .ambient, .soft_room(1'b0), .soft_ambient(8'd0),
            .threshold_low, .threshold_high, .backlight, .light(shares), .busy, .applies, .stopped, .stalled
        );
        assign {state, unchanged, moves, waking} = {~threshold_low, threshold_high, backlight, shares, 1'b1, applies, 1'b0};
    end

    wire full = &state;
    reg [39:0] old_state;
    // Each count is a row of ones, about which the solver reasons far faster.
    reg [`DECIDING-1:0] deciding = 0;
    // The clocks for which the core has been dim with no decision applied. A slow frame is no fault, so each of the
    // pixels that a frame may have starts them again.
    reg [`DIM_CLOCKS-1:0] dim = 0;
    reg [`EXCUSED-1:0] pixels = 0;
    wire healthy = rst || waking || applies || (full && unchanged), excused = in_de && !pixels[`EXCUSED-1];
    always @(posedge clk) begin
        {started, was_rst, applied, old_state} <= {1'b1, rst, moves, state};
        deciding <= busy && !rst ? {deciding, 1'b1} : 0;
        pixels <= healthy ? 0 : in_de ? {pixels, 1'b1} : pixels;
        dim <= healthy || excused ? 0 : {dim, 1'b1};
    end

    always @* if (started) begin
        // The search is left free, and other proofs bound it.
        assume (!deciding[`DECIDING-1]);

        if (`TIMED) never_left_dim: assert (!dim[`DIM_CLOCKS-1]);
        if (stalled && !`ZONES) full_while_stalled: assert (full || applied);
        if (!was_rst && state != old_state) together: assert (applied || full);
        gives_up: cover (stalled && old_state[15:0] != 16'hffff);
    end
endmodule

// Stands in for the scaler, and shows the shares that it is given.
module edls_scaler (input clk, rst, input [15:0] backlight, input [7:0] slider_share, room_share, output [15:0] product);
    assign product = {slider_share, room_share};
endmodule
