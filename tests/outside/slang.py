"""Has slang compile and analyse the core in this folder, with its warnings as errors."""

import sys

from pyslang.driver import Driver

driver = Driver()
driver.addStandardArgs()
command = "slang --top edls -f edls.f -Wextra -Werror"
read = driver.parseCommandLine(command) and driver.processOptions() and driver.parseAllSources()
sys.exit(0 if read and driver.runFullCompilation() else 1)
