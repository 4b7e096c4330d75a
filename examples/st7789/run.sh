#!/bin/sh
# Plays a minute of a small user interface through the core to a simulated panel.
# Usage: run.sh DIR [OPTION...]
# The options go to `edls generate`, on top of edls.toml. EDLS names the program.
# MHZ is the core's clock. 2 is one clock a pixel, and plays far sooner than the board's 48.
# With EVERY_CLOCK set, idle clocks are played too, which takes long and changes nothing.
# With LINT set, a warning about the C++ is an error.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
out=${1:?usage: run.sh DIR [OPTION...]}
mhz=${MHZ:-48}
shift

"${EDLS:-edls}" generate --config "$here/edls.toml" --clock-mhz "$mhz" "$@" -o "$out/core" >/dev/null

# Verilator cannot build in a folder that has a space in its path, so it works on copies.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
cp "$here"/* "$out"/core/*.v "$out/core/edls.f" "$work"
(
    cd "$work"
    cc -std=c99 -O2 -Wall -Wextra -Werror -c flush.c
    verilator --cc --exe --build -Wall -O3 --x-assign fast --top-module edls skip.vlt -f edls.f main.cpp ../flush.o -o play \
        -CFLAGS -std=c++17 -MAKEFLAGS "OPT_FAST=-O2 OPT_GLOBAL=-O0" >build.log 2>&1 || { cat build.log >&2; exit 1; }
    if [ -n "${LINT:-}" ]; then
        include=$(verilator --getenv VERILATOR_ROOT)/include
        c++ -std=c++17 -Wall -Wextra -Werror -fsyntax-only -isystem obj_dir -isystem "$include" -isystem "$include/vltstd" main.cpp
    fi
)
"$work/obj_dir/play" "$mhz" "$out/worst.ppm"
