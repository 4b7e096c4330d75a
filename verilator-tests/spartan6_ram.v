// The Spartan-6's 9 Kb block RAM, after Xilinx's UG383, as far as Yosys uses it for a core: two ports of 9 bits that
// read first, without output registers or initial contents. Any other use stops elaboration.
module RAMB8BWER #(
    parameter DATA_WIDTH_A = 0, DATA_WIDTH_B = 0, DOA_REG = 0, DOB_REG = 0,
    parameter RAM_MODE = "TDP", WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST",
    parameter EN_RSTRAM_A = "TRUE", EN_RSTRAM_B = "TRUE", RSTTYPE = "SYNC", RST_PRIORITY_A = "CE", RST_PRIORITY_B = "CE",
    parameter INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0
) (
    input  wire        CLKAWRCLK, CLKBRDCLK, ENAWREN, ENBRDEN, REGCEA, REGCEBREGCE, RSTA, RSTBRST,
    input  wire [12:0] ADDRAWRADDR, ADDRBRDADDR,
    input  wire [15:0] DIADI, DIBDI,
    input  wire [1:0]  DIPADIP, DIPBDIP, WEAWEL, WEBWEU,
    output wire [15:0] DOADO, DOBDO,
    output wire [1:0]  DOPADOP, DOPBDOP
);
    generate
        if (DATA_WIDTH_A != 9 || DATA_WIDTH_B != 9 || DOA_REG || DOB_REG || RAM_MODE != "TDP"
            || WRITE_MODE_A != "READ_FIRST" || WRITE_MODE_B != "READ_FIRST")
            this_mode_is_not_modelled stop ();
    endgenerate

    reg [8:0] words [0:1023];
    reg [8:0] a, b;

    always @(posedge CLKAWRCLK) if (ENAWREN) begin
        a <= RSTA ? SRVAL_A : words[ADDRAWRADDR[12:3]];
        if (WEAWEL[0]) words[ADDRAWRADDR[12:3]] <= {DIPADIP[0], DIADI[7:0]};
    end

    always @(posedge CLKBRDCLK) if (ENBRDEN) begin
        b <= RSTBRST ? SRVAL_B : words[ADDRBRDADDR[12:3]];
        if (WEBWEU[0]) words[ADDRBRDADDR[12:3]] <= {DIPBDIP[0], DIBDI[7:0]};
    end

    assign {DOPADOP, DOADO} = {1'b0, a[8], 8'd0, a[7:0]};
    assign {DOPBDOP, DOBDO} = {1'b0, b[8], 8'd0, b[7:0]};
endmodule
