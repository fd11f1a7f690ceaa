UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))
TEST_SUPPORT := $(call objects_of,$(wildcard tests/support/*.c))
UNIT_RUNS := $(patsubst $(BUILD)/tests/%,run-%,$(UNIT_TESTS))

.PHONY: test unit-tests e2e-tests

test: ## install what is missing, then run the Check suites and the end-to-end tests
	@scripts/setup.sh build test
	@$(MAKE) --no-print-directory -j$(JOBS) -O unit-tests e2e-tests

unit-tests: $(UNIT_RUNS)

# `make run-test_NAME` runs one suite.
run-test_%: $(BUILD)/tests/test_%
	@$<

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(ALL_LIBS) $(shell pkg-config --libs check)

# This suite makes the engine's allocations fail, one at a time.
$(BUILD)/tests/test_events_sizes: ALL_LIBS += -Wl,--wrap=calloc,--wrap=realloc

# The program, with allocations and writes that fail on request.
$(BUILD)/losslab-faulty: $(CLI_OBJECTS) $(BUILD)/obj/tests/faults/faults.o $(CORE)
	@$(LINK) -o $@ $^ $(ALL_LIBS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=pwrite

e2e-tests: $(BUILD)/losslab $(BUILD)/losslab-faulty
	LOSSLAB=$(abspath $<) $(PYTHON) -m unittest discover -s tests/e2e
