// Brings {{ core }} down to three pins a clock, for placement and timing only.
`timescale 1ns / 1ps
`default_nettype none

module {{ name }} (
{%- for domain in domains %}
    input  wire {{ domain.clock }},
    input  wire {{ domain.clock }}_serial_in,
    output wire {{ domain.clock }}_serial_out{% if !loop.last %},{% endif %}
{%- endfor %}
);
{% for domain in domains %}
    {%- let clock = domain.clock %}
    reg  [{{ domain.inputs.top_bit }}:0] {{ clock }}_inputs;
    wire [{{ domain.outputs.top_bit }}:0] {{ clock }}_outputs;
    reg  [{{ domain.outputs.top_bit }}:0] {{ clock }}_captured;
    reg  [{{ domain.outputs.top_bit }}:0] {{ clock }}_folded;

    always @(posedge {{ clock }}) begin
        {{ clock }}_inputs   <= ({{ clock }}_inputs << 1) | {{ clock }}_serial_in;
        {{ clock }}_captured <= {{ clock }}_outputs;
        {{ clock }}_folded   <= ({{ clock }}_folded << 1) ^ {{ clock }}_captured;
    end

    assign {{ clock }}_outputs[0] = 1'b0;
    assign {{ clock }}_serial_out = {{ clock }}_folded[{{ domain.outputs.top_bit }}];
{% endfor %}
    // Mapped on its own, so that none of its registers merges with one of the harness.
    (* keep_hierarchy *)
    {{ core }} {{ instance }} (
{%- for domain in domains %}
    {%- for (port, low, width) in domain.inputs.ports %}
        .{{ port }}({{ domain.clock }}_inputs[{{ low }} +: {{ width }}]),
    {%- endfor %}
    {%- for (port, low, width) in domain.outputs.ports %}
        .{{ port }}({{ domain.clock }}_outputs[{{ low }} +: {{ width }}]),
    {%- endfor %}
        .{{ domain.clock }}({{ domain.clock }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );

endmodule

`resetall

