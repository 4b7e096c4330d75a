// Plays the rows of inputs.hex into a core, and prints its outputs as each rising edge finds them.
`timescale 1ns / 1ps
module replay;
  reg [31:0] words [0:{{ clocks * input_words - 1 }}];
  integer row;
{%- for pin in pins %}
  {% if pin.is_input %}reg{% else %}wire{% endif %} [{{ pin.width - 1 }}:0] {{ pin.name }};
{%- endfor %}

  {{ top }} core ({% for pin in pins %}.{{ pin.name }}({{ pin.name }}){% if !loop.last %}, {% endif %}{% endfor %});

  initial begin
    $readmemh("inputs.hex", words);
    for (row = 0; row < {{ clocks }}; row = row + 1) begin
{%- for pin in pins %}{% if pin.is_input %}
      {{ pin.name }} = { {%- for word in pin.words().rev() %}words[row * {{ input_words }} + {{ word }}]{% if !loop.last %}, {% endif %}{% endfor -%} };
{%- endif %}{% endfor %}
      #1;
{%- for pin in pins %}{% if !pin.is_input %}
      $write("%h ", {{ pin.name }});
{%- endif %}{% endfor %}
      $write("\n");
      clk = 1'b1;
      #1;
    end
  end
endmodule
