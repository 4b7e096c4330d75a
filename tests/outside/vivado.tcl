# Lets OpenSTA read an XDC file. `registers` holds each register's name in Vivado, and its instance.

rename get_cells sta_get_cells
rename get_clocks sta_get_clocks
rename get_property sta_get_property
rename set_max_delay sta_set_max_delay

proc without {words option} { lsearch -all -inline -not -exact $words $option }

# Each pattern must name a register, even after -quiet: here every RAM is made of registers.
proc get_cells {args} {
    set cells {}
    foreach pattern [lindex $args end] {
        set expression [string map {* [^/]* [ \\[ ] \\]} $pattern]
        set names [lsearch -all -inline -regexp [dict keys $::registers] "^$expression$"]
        if {![llength $names]} { puts "Error: no register is named $pattern" }
        foreach name $names { lappend cells [sta_get_cells [dict get $::registers $name]] }
    }
    return $cells
}

# The clocks have their ports' names.
proc get_clocks {of_objects port} { sta_get_clocks [get_full_name $port] }
proc get_property {min name clock} { sta_get_property $clock [string tolower $name] }
proc set_property {name value cells} {}
proc set_max_delay {args} { sta_set_max_delay {*}[without [without $args -quiet] -datapath_only] }
