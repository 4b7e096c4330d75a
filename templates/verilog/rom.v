always @(posedge clk) begin
{%- if in_luts %}
    (* rom_style = "logic" *)
{%- endif %}
    case (address)
{%- for word in words.iter().skip(1) %}
        {{ address_bits }}'d{{ first + loop.index }}: data <= {{ width }}'d{{ word }};
{%- endfor %}
        default: data <= {{ width }}'d{{ words[0] }};
    endcase
end
