#!/bin/sh
# Plays a minute of a small user interface through the core to a simulated panel.
# Usage: run.sh DIR [OPTION...]
# The options go to `edls generate`, on top of edls.toml. EDLS names the program.
# MHZ is the core's clock. 2 is one clock a pixel, and plays far sooner than the board's 48.
# With EVERY_CLOCK set, idle clocks are played too, which takes long and changes nothing.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
out=${1:?usage: run.sh DIR [OPTION...]}
mhz=${MHZ:-48}
warnings="-Wall -Wextra -Werror"
shift

"${EDLS:-edls}" generate --config "$here/edls.toml" --clock-mhz "$mhz" "$@" -o "$out/core" >/dev/null
(
    cd "$out"
    # shellcheck disable=SC2086 # The warnings are several words.
    cc -std=c99 -O2 $warnings -c "$here/flush.c"
    # Verilator's makefile cannot name a folder that has a space in it, so it builds from copies.
    cp "$here/main.cpp" "$here/skip.vlt" "$here"/*.h .
    verilator --cc --exe --build -Wall -O3 --x-assign fast --top-module edls skip.vlt -F core/edls.f main.cpp ../flush.o -o play \
        -CFLAGS -std=c++17 -MAKEFLAGS "OPT_FAST=-O2 OPT_GLOBAL=-O0" >build.log 2>&1 || { cat build.log >&2; exit 1; }
)
"$out/obj_dir/play" "$mhz" "$out/worst.ppm"
