// The histogram against plain counters: each bin is exact, so the bins add up to the pixels counted.
module histogram (
    input clk, rst, valid, searching, clear,
    input [`D-1:0] bin, probe
);
    wire clearing;
    wire [`COUNT_BITS-1:0] count;
    wire [`COUNT_BITS-1:0] kept = clearing ? 0 : count;
    edls_histogram histogram (.access_searching(searching), .access_probe(probe), .access_clear(clear), .*);

    // The solver picks the bin, so this is a proof for each.
    wire [`D-1:0] watched = $anyconst;
    reg [`COUNT_BITS-1:0] in_bin;
    reg [`D-1:0] old_probe;
    reg [3:0] since_pixel = 0, held = 0;
    reg started = 0, cleared = 0, was_read = 0;

    wire settled = since_pixel == `READ_CLOCKS;
    wire reads = cleared && searching && settled && !valid && !clear && !clearing;
    wire [3:0] steady = probe == old_probe ? held : 0;
    wire answers = reads && steady == `READ_CLOCKS;

    always @(posedge clk) begin
        started <= 1;
        old_probe <= probe;
        cleared <= !rst && (cleared || clear);
        was_read <= !clear && (was_read || searching);
        since_pixel <= valid ? 0 : since_pixel + !settled;
        held <= reads ? steady + !answers : 0;
        in_bin <= clear ? 0 : in_bin + (valid && bin == watched);
    end

    always @* begin
        // Reset, then any number of rounds: clear, count, read.
        assume (started || rst);
        if (valid) assume (cleared && !clear && !clearing && !searching && !was_read);
        if (clear) assume (settled);

        if (answers && probe == watched) begin
            bin_is_exact: assert (count == in_bin);
            full_bin: cover (&count);
        end
    end
endmodule
