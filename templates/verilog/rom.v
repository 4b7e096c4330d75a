{%- if in_luts -%}
// One truth table for each bit, the last entry first. Yosys builds them from LUTs.
{%- for bit in 0..width %}
localparam [{{ (1u32 << address_bits) - 1 }}:0] BIT_{{ bit }} = { {{- self.truth_table(*bit).join(",\n    ") -}} };
{%- endfor %}

always @(posedge clk) begin
{%- for bit in 0..width %}
    data{% if width > 1 %}[{{ bit }}]{% endif %} <= BIT_{{ bit }}[address];
{%- endfor %}
end
{%- else -%}
always @(posedge clk) begin
    {% if in_block %}(* rom_style = "block" *) {% endif %}case (address)
{%- for word in words.iter().skip(1) %}
        {{ address_bits }}'d{{ first + loop.index }}: data <= {{ width }}'d{{ word }};
{%- endfor %}
        default: data <= {{ width }}'d{{ words[0] }};
    endcase
end
{%- endif %}
