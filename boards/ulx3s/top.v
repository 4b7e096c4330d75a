// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// ULX3S: 640x480 as DVI on the GPDI port.
module top (
    input  wire         clk_25mhz,
    input  wire         button,     // High while pressed.
    output wire [3:0]   gpdi,       // Blue, green, red, clock. The pads drive each pair's other half.
    output wire         pwm,
    output wire         led,
    output wire         wifi_gpio0  // High keeps the ESP32 out of its boot loader.
);

    wire         clk, fast_clk, locked, rst, de, hsync, vsync;
    wire [7:0]   r, g, b;
    wire [3:0]   first, second;

    // The VCO runs at 625 MHz, for 125 and 25 MHz. The values are those of `ecppll -i 25 -o 125 --clkout1 25`.
    (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
    EHXPLLL #(
        .CLKI_DIV(1), .CLKFB_DIV(5), .FEEDBK_PATH("CLKOP"),
        .CLKOP_ENABLE("ENABLED"), .CLKOP_DIV(5), .CLKOP_CPHASE(2),
        .CLKOS_ENABLE("ENABLED"), .CLKOS_DIV(25), .CLKOS_CPHASE(2)
    ) u_pll (
        .CLKI(clk_25mhz), .CLKFB(fast_clk), .CLKOP(fast_clk), .CLKOS(clk), .LOCK(locked),
        .RST(1'b0), .STDBY(1'b0), .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0),
        .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1)
    );

    demo_reset u_reset (.clk(clk), .locked(locked), .rst(rst));

    demo u_demo (
        .clk(clk), .rst(rst), .button(button),
        .de(de), .hsync(hsync), .vsync(vsync), .r(r), .g(g), .b(b), .pwm(pwm)
    );

    tmds u_tmds (
        .clk(clk), .fast_clk(fast_clk), .rst(rst),
        .de(de), .hsync(hsync), .vsync(vsync), .r(r), .g(g), .b(b), .first(first), .second(second)
    );

    genvar lane;
    generate
        for (lane = 0; lane < 4; lane = lane + 1) begin : lanes
            ODDRX1F u_pad (.SCLK(fast_clk), .RST(1'b0), .D0(first[lane]), .D1(second[lane]), .Q(gpdi[lane]));
        end
    endgenerate

    assign led = pwm;
    assign wifi_gpio0 = 1'b1;

endmodule

`resetall
