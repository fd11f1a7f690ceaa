UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))
TEST_SUPPORT := $(call objects_of,$(wildcard tests/support/*.c))
UNIT_RUNS := $(patsubst $(BUILD)/tests/%,run-%,$(UNIT_TESTS))

.PHONY: test test-sanitized test-threads unit-tests e2e-tests solver-tests test-reference

# The end-to-end tests are one long job, so they start first.
test: ## install what is missing, then run the Check suites and the end-to-end tests
	@scripts/setup.sh build test
	@$(MAKE) --no-print-directory -j$(JOBS) -O e2e-tests solver-tests unit-tests

# Under a sanitizer, a process and a leak check for every test cost more than most tests do.
test-sanitized: ## most of them under the address and undefined-behaviour sanitizers; LONG_TESTS=1 for all
	@SANITIZED=1 CK_FORK=no $(MAKE) --no-print-directory test BUILD=$(BUILD)/asan \
	    CFLAGS='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -Wno-format-truncation'

# setarch: this sanitizer fails at random where addresses are widely randomised.
test-threads: ## the tests that use several threads, under the thread sanitizer
	@$(MAKE) --no-print-directory -j$(JOBS) $(BUILD)/tsan/losslab BUILD=$(BUILD)/tsan \
	    CFLAGS='-O1 -g1 -fsanitize=thread'
	LOSSLAB=$(abspath $(BUILD)/tsan/losslab) TSAN_OPTIONS=halt_on_error=1 \
	    $$(setarch -R true 2>/dev/null && echo setarch -R) \
	    $(PYTHON) -m unittest discover -s tests/e2e -k threads -k more_replications

unit-tests: $(UNIT_RUNS)

# `make run-test_NAME` runs one suite.
run-test_%: $(BUILD)/tests/test_%
	@$<

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(ALL_LIBS) $(shell pkg-config --libs check)

# This suite makes the engine's allocations fail, one at a time.
$(BUILD)/tests/test_events_sizes: ALL_LIBS += -Wl,--wrap=calloc,--wrap=realloc

# The program, with allocations and writes that fail on request. Linking every object finds a
# name that is defined twice, which an archive would hide.
$(BUILD)/losslab-faulty: $(CLI_OBJECTS) $(BUILD)/obj/tests/faults/faults.o $(LIBRARY_OBJECTS)
	@$(LINK) -o $@ $^ $(ALL_LIBS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=pwrite

e2e-tests: $(BUILD)/losslab $(IMPORT_PROGRAM) $(BUILD)/losslab-faulty
	LOSSLAB=$(abspath $<) $(PYTHON) -m unittest discover -s tests/e2e

SECOND_SOLVER = LOSSLAB=$(abspath $(BUILD)/losslab) OPENBLAS_NUM_THREADS=1 \
    $(SCIENCE_PYTHON) -m unittest discover -s tests/solver

# Under sanitizers the random scenarios are enough, unless LONG_TESTS is set.
solver-tests: $(BUILD)/losslab
	$(SECOND_SOLVER) $(if $(SANITIZED),$(if $(LONG_TESTS),,-p test_drawn.py))

test-reference: ## work out every stored reference value again, with the second solver (half an hour)
	@scripts/setup.sh test
	EVERY_CASE=1 $(SECOND_SOLVER) -p test_reference.py
	@$(MAKE) --no-print-directory $(BUILD)/losslab
	EVERY_CASE=1 LOSSLAB=$(abspath $(BUILD)/losslab) \
	    $(PYTHON) -m unittest discover -s tests/e2e -p test_size.py
