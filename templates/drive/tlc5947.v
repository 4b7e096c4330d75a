always @(posedge tlc_sclk) written <= {written, tlc_sin};
always @(posedge tlc_xlat) shown <= {12 * CHANNELS{1'bx}};
always @(negedge tlc_blank) shown <= written;
