# Every target first installs the tools that it lacks; see scripts/setup.sh.

SETUP := scripts/setup.sh
VENV := $(or $(XDG_DATA_HOME),$(HOME)/.local/share)/edls/venv
export PATH := $(PATH):$(or $(CARGO_HOME),$(HOME)/.cargo)/bin
# Through env, because make looks for a plain command on the PATH that it started with.
CARGO := env cargo
EDLS := $(CARGO) run --quiet --locked --
PRESETS := default paper

sources = $(shell find . \( -name target -o -name build -o -name '.?*' \) -prune -o -name '$(1)' -print)
SHELL_SCRIPTS = .ci/run $(call sources,*.sh)
PYTHON = $(call sources,*.py)

.PHONY: help setup demo lint test sweep bench generated bitstreams
.NOTPARALLEL:

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-11s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

setup: ## Install every tool that edls and its tests use
	@$(SETUP) all

demo: ## Generate a core into build/, simulate it, and compare the modes on a page
	@$(SETUP) rust simulate ice40
	@mkdir -p build
	$(CARGO) build --locked
	$(EDLS) generate -o build/core
	$(EDLS) simulate
	$(EDLS) apply --compare build/before-after.png
	$(EDLS) synth --target ice40 --seeds 1 -o build/synth
	$(EDLS) explore -d 3,5 --report build/report.html

lint: ## Check format and lints: Rust, shell and Python
	@$(SETUP) lint $(if $(PYTHON),lint-python)
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	shellcheck $(SHELL_SCRIPTS)
	$(if $(PYTHON),"$(VENV)/bin/ruff" format --check $(PYTHON))
	$(if $(PYTHON),"$(VENV)/bin/ruff" check $(PYTHON))
	$(if $(PYTHON),"$(VENV)/bin/mypy" --strict --cache-dir target/mypy $(PYTHON))

test: lint ## Run the lints and the tests
	@$(SETUP) test
	$(CARGO) test --locked --no-fail-fast

sweep: ## Run the slow tests, and check that an installed edls works
	@$(SETUP) test gowin
	$(CARGO) test --locked --no-fail-fast --tests -- --ignored
	scripts/check-package.sh

bench: ## Refresh docs/benchmarks.md; ONLY picks sections, DATA names a folder of photos and clips
	@$(SETUP) bench
	$(CARGO) build --locked --release
	python3 -m bench --edls "$${CARGO_TARGET_DIR:-target}/release/edls" --only "$$ONLY" --data "$$DATA"

generated: ## Refresh the presets' output under generated/
	@$(SETUP) rust
	for preset in $(PRESETS); do $(EDLS) generate --preset $$preset -o generated/$$preset || exit; done

bitstreams: ## Build the boards' demos into build/boards; BOARDS picks among them
	@$(SETUP) bitstreams
	boards/build.sh $(BOARDS)
