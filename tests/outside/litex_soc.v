// The CPU of litex_soc.py's SoC. It also prints the video before and after the core, on every pixel clock.
`timescale 1ns / 1ps
module bench;
    reg sys_clk = 0, video_clk = 0, rst = 1, cyc = 0, we = 0, starve = 0;
    reg [29:0] adr = 0;
    reg [31:0] dat_w = 0, got;
    wire [31:0] dat_r, interrupt;
    wire [27:0] fed, shown;
    wire ack;
    soc soc (
        .sys_clk(sys_clk), .sys_rst(rst), .video_clk(video_clk), .video_rst(rst),
        .cyc(cyc), .stb(cyc), .we(we), .sel(4'hf), .adr(adr), .dat_w(dat_w), .dat_r(dat_r), .ack(ack),
        .interrupt(interrupt), .starve(starve), .fed(fed), .shown(shown)
    );

    always #10 sys_clk = !sys_clk;
    always #19 video_clk = !video_clk;
    // A color outside `de` may be unknown.
    always @(negedge video_clk) if (!rst) $display("clock %h %h", {fed[27:24], 24'd0}, shown);

    task transfer(input write, input [31:0] address, input [31:0] value); begin
        @(negedge sys_clk) {cyc, we, adr, dat_w} = {1'b1, write, address[31:2], value};
        while (!ack) @(negedge sys_clk);
        got = dat_r;
        @(posedge sys_clk) cyc <= 0;
    end endtask

    task check(input [31:0] offset, input [31:0] value); begin
        transfer(0, `EDLS + offset, 0);
        if (got !== value) $fatal(1, "register %h is %h, not %h", offset, got, value);
    end endtask

    // Waits for a frame's interrupt, sees that it had every pixel and no other flag, and acknowledges it.
    task frame; begin
        wait (interrupt[`IRQ]);
        check('h028, 1);
        check('h0d0, 16 * 8);
        transfer(1, `EDLS + 'h028, 1);
        repeat (4) @(negedge sys_clk);
        if (interrupt !== 0) $fatal(1, "the interrupt stays");
    end endtask

    initial begin
        #200 rst = 0;
        check('h000, "EDLS");
        transfer(1, `EDLS + 'h080, 0);  // slider_enable
        transfer(1, `EDLS + 'h02c, 1);  // irq_enable
        transfer(1, `EV_ENABLE, 1);
        transfer(1, `DMA_ENABLE, 1);
        frame;
        transfer(1, `EDLS + 'h040, 2);  // mode
        // The memory stalls in mid-frame, until the frame buffer has run dry.
        wait (fed[26]) starve = 1;
        wait (fed[27:26] == 2'b01) #2000 starve = 0;
        repeat (2) frame;
        $finish;
    end

    initial #600000 $fatal(1, "timed out");
endmodule
