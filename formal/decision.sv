// The first frame after reset, from the pins: any pixels, gaps, mode and saturation, and any power-up state.
module decision (
    input clk, any_de,
    input [3:0] in_r, in_g, in_b
);
    localparam FIRST = `RESET_CLOCKS + 1, END = FIRST + `PIXELS, NEXT = END + `DECISION_CLOCKS;

    reg [9:0] now = 0;
    wire dce = $anyconst;
    wire [9:0] saturation = $anyconst;
    wire in_de = now == FIRST || (now > FIRST && now < END && any_de) || now == NEXT;
    wire in_vsync = now >= FIRST - 1 && now < END;
    wire out_de, busy, late, oversize;
    wire [3:0] threshold_low, threshold_high;
`ifdef LISTS
    wire list_write, list_end, frame_done;
    wire [`D-1:0] list_bin;
    wire [`COUNT_BITS-1:0] list_count, frame_pixels;
    edls_core core (
        .list_write, .list_bin, .list_count, .list_end, .frame_done, .frame_pixels,
`else
    edls core (
`endif
        .clk, .rst(now == 0), .in_de, .in_hsync(1'b0), .in_vsync, .in_r, .in_g, .in_b,
        .mode(dce ? 3'd2 : 3'd1), .saturation, .out_de, .threshold_low, .threshold_high, .busy, .late, .oversize
    );

    // The solver guesses the window, so that the pixels outside it can be counted as they come.
    wire [3:0] low = $anyconst, high = $anyconst;
    wire above = in_r > high || in_g > high || in_b > high;
    wire below = in_r < low && in_g < low && in_b < low;
    reg [3:0] pixels = 0, outside = 0;
    always @(posedge clk) begin
        now <= now + 1;
        if (in_de && now < END) {pixels, outside} <= {pixels + 1'b1, outside + (above || below)};
    end
    wire [13:0] product = pixels * saturation;

    always @* begin
        if (now == FIRST || now == NEXT) ready_in_time: assert (!busy);
        if (now == NEXT + `LATENCY) begin
            not_late: assert (out_de && !late && !oversize);
            if ({threshold_low, threshold_high} == {low, high}) begin
                within_budget: assert (outside <= product >> 10);
                clips: cover (outside > 0 && low > 0);
            end
        end
    end

`ifdef LISTS
    // A core with a bus lists its histogram, which shows the sum with nothing assumed of the blocks inside.
    reg [7:0] sum = 0;
    reg [`D:0] listed = 0;
    reg done = 0;
    always @(posedge clk) if (now > 0) begin
        if (list_write) {sum, listed} <= {sum + list_count, listed + 1'b1};
        done <= done || frame_done;
    end

    always @* if (now > 0) begin
        if (list_write) bins_in_order: assert (list_bin == listed);
        if (list_end) pixels_are_counted: assert (frame_pixels == pixels);
        if (frame_done) sum_is_pixels: assert (listed == 1 << `D && sum == pixels);
        if (now == NEXT + `LATENCY) frame_is_reported: assert (done);
        full_frame: cover (frame_done && sum == `PIXELS);
    end
`endif
endmodule
