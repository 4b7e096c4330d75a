// The first and third rules for the light. Every input is free in every clock, and so is `rst` after the first.
module never_dim (
    input clk, any_rst, in_de, in_vsync, slider_enable,
    input [2:0] mode,
    input [7:0] slider, ambient
);
    reg started = 0, was_rst = 1, applied = 0;
    wire rst = any_rst || !started;
    wire busy, applies, stopped, stalled;
    wire [3:0] threshold_low, threshold_high;
    wire [15:0] backlight, shares;
    edls_core core (
        .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(4'd0), .in_g(4'd0), .in_b(4'd0), .mode, .saturation(10'd0),
        .slider_enable, .slider, .ambient, .soft_room(1'b0), .soft_ambient(8'd0),
        .threshold_low, .threshold_high, .backlight, .light(shares), .busy, .applies, .stopped, .stalled
    );

    wire [39:0] state = {threshold_low, threshold_high, backlight, shares};
    wire full = state == 40'h0fffffffff;
    reg [39:0] old_state;
    // Each count is a row of ones, about which the solver reasons far faster.
    reg [`DECIDING-1:0] deciding = 0;
    // The clocks for which the core has been dim with no decision applied. A slow frame is no fault, so each of the
    // pixels that a frame may have starts them again.
    reg [`DIM_CLOCKS-1:0] dim = 0;
    reg [`EXCUSED-1:0] pixels = 0;
    wire healthy = rst || applies || full, excused = in_de && !pixels[`EXCUSED-1];
    always @(posedge clk) begin
        {started, was_rst, applied, old_state} <= {1'b1, rst, applies, state};
        deciding <= busy && !rst ? {deciding, 1'b1} : 0;
        pixels <= healthy ? 0 : in_de ? {pixels, 1'b1} : pixels;
        dim <= healthy || excused ? 0 : {dim, 1'b1};
    end

    always @* if (started) begin
        // The search is left free, and other proofs bound it.
        assume (!deciding[`DECIDING-1]);

        if (`TIMED) never_left_dim: assert (!dim[`DIM_CLOCKS-1]);
        if (stalled) full_while_stalled: assert (full || applied);
        if (!was_rst && state != old_state) together: assert (applied || full);
        gives_up: cover (stalled && old_state[15:0] != 16'hffff);
    end
endmodule

// Stands in for the scaler, and shows the shares that it is given.
module edls_scaler (input clk, rst, input [15:0] backlight, input [7:0] slider_share, room_share, output [15:0] product);
    assign product = {slider_share, room_share};
endmodule
