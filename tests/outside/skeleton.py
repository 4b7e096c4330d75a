"""A core as a netlist that a timing analyser reads: its registers, and which of them reach which.

An operator becomes a chain of gates from all of its inputs to all of its outputs, and each RAM one register.
"""

import json
import subprocess
from collections.abc import Iterable
from pathlib import Path

Bit = int | str

EDGES = ["rise", "fall"]


def library() -> str:
    """The two cells, in Liberty's format. A register takes 1 ns, and a gate no time."""

    def timing(pin: str, kind: str, tables: dict[str, int]) -> str:
        values = [
            f'{it.format(edge)} (scalar) {{ values ("{ns}"); }}'
            for it, ns in tables.items()
            for edge in EDGES
        ]
        return f'timing () {{ related_pin : "{pin}"; timing_type : {kind}; {" ".join(values)} }}'

    gate = " ".join(timing(pin, "combinational", {"cell_{}": 0, "{}_transition": 0}) for pin in "AB")
    checks = " ".join(timing("C", kind, {"{}_constraint": 0}) for kind in ["setup_rising", "hold_rising"])
    launch = timing("C", "rising_edge", {"cell_{}": 1, "{}_transition": 0})
    levels = {"input": 50, "output": 50, "slew_lower": 10, "slew_upper": 90}
    thresholds = " ".join(
        f"{it}_threshold_pct_{edge} : {pct};" for it, pct in levels.items() for edge in EDGES
    )
    return f"""library (cells) {{
        time_unit : "1ns"; capacitive_load_unit (1, pf); delay_model : table_lookup; {thresholds}
        cell (GATE) {{
            pin (A) {{ direction : input; }}
            pin (B) {{ direction : input; }}
            pin (Y) {{ direction : output; function : "A B"; {gate} }}
        }}
        cell (REGISTER) {{
            ff (IQ, IQN) {{ clocked_on : "C"; next_state : "D"; }}
            pin (C) {{ direction : input; clock : true; }}
            pin (D) {{ direction : input; {checks} }}
            pin (Q) {{ direction : output; function : "IQ"; {launch} }}
        }}
    }}
    """


class Skeleton:
    """Of the core in the present folder."""

    def __init__(self, top: str) -> None:
        script = (
            f"hierarchy -top {top}; proc -norom; rename -wire t:$dff; flatten; opt_clean; write_json rtl.json"
        )
        sources = Path(f"{top}.f").read_text(encoding="utf-8").split()
        subprocess.run(["yosys", "-q", "-p", script, *sources], check=True)
        module = json.loads(Path("rtl.json").read_text(encoding="utf-8"))["modules"][top]
        # Of its ports it has the inputs of one bit, among which are the clocks.
        inputs = [(name, it["bits"]) for name, it in module["ports"].items() if it["direction"] == "input"]
        self.ports: dict[Bit, str] = {bits[0]: name for name, bits in inputs if len(bits) == 1}
        self.top = top
        self.drivers: dict[Bit, str] = dict(self.ports)
        self.cells: list[tuple[str, str, dict[str, Bit]]] = []
        # Each register's instance, by the name that Vivado gives it.
        self.registers: dict[str, str] = {}
        for name, cell in module["cells"].items():
            pins = cell["connections"]
            words = "ram " + cell["parameters"].get("MEMID", "").lstrip("\\")
            sources = [
                bit for pin, way in cell["port_directions"].items() if way == "input" for bit in pins[pin]
            ]
            outputs = [
                bit for pin, way in cell["port_directions"].items() if way == "output" for bit in pins[pin]
            ]
            if cell["type"] == "$dff" and "$memwr" not in name:
                stem = name.removeprefix("$flatten").replace("\\", "").split("$")[0] + "_reg"
                for index, (d, q) in enumerate(zip(pins["D"], pins["Q"], strict=True)):
                    self.register(stem + (f"[{index}]" if len(pins["Q"]) > 1 else ""), pins["CLK"][0], d, q)
            elif cell["type"].startswith("$memwr"):
                data = self.join(pins["ADDR"] + pins["DATA"] + pins["EN"])
                self.register(words.removeprefix("ram ") + "_reg", pins["CLK"][0], data, words)
            elif cell["type"] == "$mux":
                # Bit by bit, so that a shift register's reset does not join its stages.
                for a, b, y in zip(pins["A"], pins["B"], pins["Y"], strict=True):
                    self.drivers[y] = self.drivers[self.join([a, b, *pins["S"]])]
            elif cell["type"] != "$dff":
                joined = self.join([*sources, words] if cell["type"].startswith("$memrd") else sources)
                self.drivers.update((bit, self.drivers[joined]) for bit in outputs)

    def add(self, kind: str, pins: dict[str, Bit], output: Bit) -> str:
        instance = f"i{len(self.cells)}"
        self.cells.append((kind, instance, pins))
        self.drivers[output] = f"{instance}_out"
        return instance

    def register(self, name: str, clock: Bit, d: Bit, q: Bit) -> None:
        self.registers[name.replace(".", "/")] = self.add("REGISTER", {"C": clock, "D": d, "Q": q}, q)

    def join(self, bits: Iterable[Bit]) -> Bit:
        """A wire that all of `bits` reach."""
        joined: Bit = "0"
        for bit in dict.fromkeys(it for it in bits if it not in ("0", "1", "x")):
            output = f"gate {len(self.cells)}"
            self.add("GATE", {"A": joined, "B": bit, "Y": output}, output)
            joined = output
        self.drivers.setdefault(joined, "undriven")
        return joined

    def verilog(self) -> str:
        lines = [f"module {self.top} ({', '.join(self.ports.values())});", "wire undriven;"]
        lines += [f"input {port};" for port in self.ports.values()]
        for kind, instance, pins in self.cells:
            wiring = ", ".join(f".{pin}({self.drivers.get(bit, 'undriven')})" for pin, bit in pins.items())
            lines += [f"wire {instance}_out;", f"{kind} {instance} ({wiring});"]
        return "\n".join([*lines, "endmodule\n"])
