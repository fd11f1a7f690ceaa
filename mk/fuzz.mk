# Each tests/fuzz/fuzz_NAME.c is one target; `make fuzz TARGETS=NAME` runs it alone. The corpus
# grows in build/fuzz/corpus, and an input that fails is kept as build/fuzz/NAME-crash-*.
TARGETS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_SECONDS ?= 60
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZED_SOURCES := $(call sources_in,model src/config src/text) tests/fuzz/checks.c \
    tests/support/reading.c tests/support/plain_rule.c
FUZZ_SEEDS_scenario := tests/data/inputs tests/data/reference tests/data/wider
FUZZ_SEEDS_import := tests/data/networks

.PHONY: fuzz

fuzz: ## fuzz each reader of files and expressions, FUZZ_SECONDS each
	@scripts/setup.sh build fuzz
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)' \
	    $(addprefix run-fuzz_,$(TARGETS))

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(call objects_of,$(FUZZED_SOURCES))
	@$(LINK) -fsanitize=fuzzer -Wl,--wrap=ll_read_file -o $@ $^ $(ALL_LIBS)

$(BUILD)/fuzz_import: $(filter-out %/main.o,$(call objects_of,$(wildcard import/*.c)))
$(BUILD)/fuzz_import: ALL_LIBS += $(IMPORT_LIBS)

# The quoted words of the key table, so that inputs get past "unknown key".
$(BUILD)/keys.dict: src/config/keys.c model/distribution.c
	@mkdir -p $(@D)
	@grep -oh '"[a-z_]\{2,\}"' $^ | sort -u >$@

run-fuzz_%: $(BUILD)/fuzz_% $(BUILD)/keys.dict
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=1500 -timeout=120 -verbosity=0 -print_funcs=0 \
	    -print_final_stats=1 -dict=$(BUILD)/keys.dict -artifact_prefix=$(BUILD)/$*- \
	    $(BUILD)/corpus/$* tests/fuzz/seeds/$* $(FUZZ_SEEDS_$*)
