# Places and routes the Yosys netlist, and writes arty-s7.bit if timing is met.
# In build/boards/arty-s7, after `make bitstreams`: vivado -mode batch -source vivado.tcl

cd [file dirname [file normalize [info script]]]
file delete arty-s7.bit

read_edif top.edif
read_xdc pins.xdc
link_design -part xc7s50csga324-1 -top top
opt_design
place_design
route_design
report_utilization -file utilization.txt
report_timing_summary -file timing.txt

foreach check {-setup -hold} {
    set slack [get_property SLACK [get_timing_paths $check]]
    if {$slack eq "" || $slack < 0} {
        error "timing is not met; see timing.txt"
    }
}
write_bitstream arty-s7.bit
