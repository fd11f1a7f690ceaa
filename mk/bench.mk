# Each bench/bench_NAME.py is one part; `make bench PARTS=NAME` runs it alone.
PARTS ?= $(patsubst bench/bench_%.py,%,$(sort $(wildcard bench/bench_*.py)))
BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))
# Debian's SciPy and SimPy belong to the system's Python, which may not be the first on PATH.
BENCH_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) $(PYTHON))

.PHONY: bench

bench: ## measure speed and memory, as ratios in one run
	@scripts/setup.sh build bench
	@$(MAKE) --no-print-directory -s -j$(JOBS) all python $(BENCH_PROGRAMS)
	@status=0; for part in $(PARTS); do \
	    BUILD=$(BUILD) $(BENCH_PYTHON) bench/bench_$$part.py || status=1; done; exit $$status

# Built as its own header says, whatever the project's flags are.
$(BUILD)/bench/yardstick: bench/yardstick.c
	@mkdir -p $(@D)
	$(CC) -O2 -o $@ $< $(shell pkg-config --cflags --libs gsl)

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(ALL_LIBS)
