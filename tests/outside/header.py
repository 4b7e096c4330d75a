"""Has GCC check the C header of the named core against its compiled SystemRDL."""

import subprocess
import sys

from systemrdl import warnings
from systemrdl.compiler import RDLCompiler

name = sys.argv[1]
prefix = name.upper()
# A field that follows the hardware has no reset value to give.
compiler = RDLCompiler(error_flags=warnings.ALL & ~warnings.MISSING_RESET)
compiler.compile_file(f"{name}.rdl")

facts = [f"{prefix}_ID_RESET == 0x45444c53", f"{prefix}_MODE_DCE == 2"]
for register in compiler.elaborate().top.registers(unroll=True):
    own = register.inst_name.upper()
    index = f"_AT({register.current_idx[0]})" if register.current_idx else ""
    facts.append(f"{prefix}_REG_{own}{index} == {register.absolute_address}")
    if register.array_dimensions:
        facts.append(f"{prefix}_{own}_COUNT == {register.array_dimensions[0]}")
    resets = []
    for field in register.fields():
        stem = f"{prefix}_{own}_{field.inst_name.upper()}".removesuffix("_VALUE")
        facts.append(f"{stem}_SHIFT == {field.lsb}")
        facts.append(f"{stem}_MASK == {(1 << field.width) - 1 << field.lsb}u")
        if isinstance(reset := field.get_property("reset"), int):
            resets.append(reset << field.lsb)
    if len(resets) == len(register.fields()):
        facts.append(f"{prefix}_{own}_RESET == {sum(resets)}u")

# It must need no other header, since neither bare metal nor the kernel has the C library's.
gcc = [
    "gcc",
    "-Wall",
    "-Wextra",
    "-Werror",
    "-pedantic",
    "-ffreestanding",
    "-nostdinc",
    "-fsyntax-only",
    "-I.",
    "-xc",
]
include = f'#include "{name}_regs.h"\n' * 2
checks = "".join(f'_Static_assert({fact}, "");\n' for fact in facts)
for standard, body in [("c89", "int unit;\n"), ("c11", checks)]:
    subprocess.run([*gcc, f"-std={standard}", "-"], input=include + body, text=True, check=True)
