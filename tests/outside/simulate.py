"""Runs a cocotb module of this folder on the core `edls` in the working directory."""

import sys
from pathlib import Path

from cocotb.runner import get_results, get_runner

folder = Path.cwd()
runner = get_runner("icarus")
runner.build(sources=Path("edls.f").read_text().split(), hdl_toplevel="edls")
results = runner.test(
    test_module=sys.argv[1],
    hdl_toplevel="edls",
    seed=1,
    extra_env={"EDLS_FOLDER": str(folder)},
)
tests, failures = get_results(results)
sys.exit(tests == 0 or failures > 0)
