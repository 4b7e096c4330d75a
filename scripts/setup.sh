#!/usr/bin/env bash
# Installs what the named groups of tools lack, and says so. With nothing lacking it prints nothing.
#
# Usage: scripts/setup.sh GROUP...
set -euo pipefail

# One line a group. `system PACKAGE [PROBE]` wants a Debian package, `python NAME` wants requirements/NAME.txt.
want() {
    case $1 in
        rust) system gcc cc; system libc6-dev /usr/include/stdio.h; rust=yes ;;
        lint) want rust; system shellcheck; components+=(rustfmt clippy) ;;
        lint-python) python lint; python outside ;;
        simulate) system verilator; system g++; system make ;;
        video) system ffmpeg ;;
        ice40) system yosys; system nextpnr-ice40 ;;
        ecp5) system yosys; python ecp5 ;;
        gowin) python gowin ;;
        bitstreams) want rust; want ice40; system fpga-icestorm icepack; want ecp5; want gowin ;;
        outside) want simulate; system iverilog; system gcc; system python3-dev python3-config; python outside ;;
        proofs) system yosys; system yosys yosys-abc ;;
        linux) want simulate; system gcc; system device-tree-compiler dtc; kernel_headers ;;
        litex) want simulate; system iverilog; python litex ;;
        test) want linux; want litex; want outside; want proofs; want rust; want simulate; want video; want ice40; want ecp5; system iverilog; system git ;;
        bench) want rust; want simulate; want video; want ice40; want ecp5; system python3; system time /usr/bin/time ;;
        all) want lint; want bench; want bitstreams; want test; want gowin ;;
        *) fail "there is no group '$1'; the groups are listed at the top of $0" ;;
    esac
}

requirements=$(dirname "${BASH_SOURCE[0]}")/requirements
# src/tools.rs looks here too, so an installed edls finds these tools.
venv=${XDG_DATA_HOME:-$HOME/.local/share}/edls/venv
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
packages=() lists=() components=() rust=no

say() { echo "setup: $*" >&2; }
fail() { say "$@"; exit 1; }
has() { command -v "$1" >/dev/null; }

# PROBE shows that the package is there: a command (by default the package's name), or a Debian path.
system() {
    local probe=${2:-$1}
    if [[ $probe == /* ]]; then
        [[ -e $probe ]] || ! has apt-get || packages+=("$1")
    else
        has "$probe" || packages+=("$1")
    fi
}

# Any kernel's will do. On Debian and Ubuntu, this name stands for the architecture's own package.
kernel_headers() {
    local built=(/usr/src/linux-headers-*/Module.symvers)
    system linux-headers-generic "${built[0]}"
}

# The environment keeps a copy of each list that it holds, so a changed pin is installed afresh.
python() {
    if ! cmp -s "$requirements/$1.txt" "$venv/$1.txt" || [[ ! -x $venv/bin/python ]]; then
        lists+=("$1")
    fi
}

apt_install() {
    local sudo=()
    has apt-get || fail "this system has no apt. Install these with its package manager (Debian's names): $*"
    if ((EUID != 0)); then
        has sudo || fail "sudo is missing. As root, run: apt-get install $*"
        sudo=(sudo)
    fi
    say "installing with apt: $*"
    # One unreachable source should not stop packages that come from another.
    "${sudo[@]}" apt-get update -qq || say "apt could not refresh all of its lists"
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >&2
}

install_rust() {
    if ! has rustup; then
        has curl || apt_install curl ca-certificates
        say "installing rustup for this user"
        curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path --default-toolchain none
    fi
    say "installing stable Rust with rustup"
    rustup default stable
}

install_component() {
    has rustup || fail "$1 is missing. Install it from where this Rust came from, or use rustup: https://rustup.rs"
    say "installing $1 with rustup"
    rustup component add "$1"
}

install_list() {
    if [[ ! -x $venv/bin/python || ! -x $venv/bin/pip ]]; then
        python3 -c 'import ensurepip, venv' 2>/dev/null || apt_install python3 python3-venv
        python3 -m venv --clear "$venv"
    fi
    say "installing $requirements/$1.txt with pip into $venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$requirements/$1.txt" >&2
    cp "$requirements/$1.txt" "$venv/$1.txt"
}

(($#)) || fail "usage: $0 GROUP..."
for group; do want "$group"; done

if ((${#packages[@]})); then
    # shellcheck disable=SC2046 # Package names hold no spaces.
    apt_install $(printf '%s\n' "${packages[@]}" | sort -u)
fi
if [[ $rust == yes ]] && ! cargo --version &>/dev/null; then install_rust; fi
for component in ${components[@]+"${components[@]}"}; do
    cargo "${component#rust}" --version &>/dev/null || install_component "$component"
done
for list in ${lists[@]+"${lists[@]}"}; do install_list "$list"; done
