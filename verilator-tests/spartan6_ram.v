// The Spartan-6's 9 Kb block RAM, after Xilinx's UG383, as far as Yosys uses it for a core: two ports of 9 bits that
// read first, or a write port and a read port of 36 bits, without output registers or initial contents. Any other use
// stops elaboration.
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
    localparam PLAIN = !DOA_REG && !DOB_REG;

    generate
        if (PLAIN && RAM_MODE == "TDP" && DATA_WIDTH_A == 9 && DATA_WIDTH_B == 9
            && WRITE_MODE_A == "READ_FIRST" && WRITE_MODE_B == "READ_FIRST") begin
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
        end else if (PLAIN && RAM_MODE == "SDP" && DATA_WIDTH_A == 36 && DATA_WIDTH_B == 36) begin
            reg  [35:0] words [0:255];
            reg  [35:0] word;
            wire [7:0]  to = ADDRAWRADDR[12:5], from = ADDRBRDADDR[12:5];
            // Unless the RAM reads first, such a read is undefined. Here it is wrong in every bit.
            wire collides = WRITE_MODE_A != "READ_FIRST" && ENAWREN && |{WEBWEU, WEAWEL} && to == from;

            always @(posedge CLKAWRCLK) if (ENAWREN) begin
                if (WEAWEL[0]) words[to][8:0]   <= {DIPADIP[0], DIADI[7:0]};
                if (WEAWEL[1]) words[to][17:9]  <= {DIPADIP[1], DIADI[15:8]};
                if (WEBWEU[0]) words[to][26:18] <= {DIPBDIP[0], DIBDI[7:0]};
                if (WEBWEU[1]) words[to][35:27] <= {DIPBDIP[1], DIBDI[15:8]};
            end

            always @(posedge CLKBRDCLK) if (ENBRDEN)
                word <= RSTBRST ? {SRVAL_B[17:0], SRVAL_A[17:0]} : words[from] ^ {36{collides}};

            assign {DOPADOP[1], DOADO[15:8], DOPADOP[0], DOADO[7:0]} = word[17:0];
            assign {DOPBDOP[1], DOBDO[15:8], DOPBDOP[0], DOBDO[7:0]} = word[35:18];
        end else
            this_mode_is_not_modelled stop ();
    endgenerate
endmodule
