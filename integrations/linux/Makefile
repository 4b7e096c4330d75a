# SPDX-License-Identifier: MIT
# make CORE=folder [KDIR=kernel]: CORE holds the generated edls_regs.h.

# The newest installed headers, which need not be the running kernel's.
KDIR ?= $(dir $(lastword $(shell ls -v /usr/src/linux-headers-*/Module.symvers 2>/dev/null)))
kernel = $(or $(KDIR),$(error there are no kernel headers under /usr/src; install them, or give KDIR))
header = $(or $(realpath $(CORE)/edls_regs.h),$(error CORE must be a folder with edls_regs.h, \
	as from `edls generate --control axi-lite -o FOLDER`; that header serves a core of any name))

.PHONY: modules modules_install clean
modules:
	$(MAKE) -C $(kernel) M=$(CURDIR) EDLS_INCLUDE=$(dir $(header)) $@

modules_install clean:
	$(MAKE) -C $(kernel) M=$(CURDIR) $@
