# `make` builds build/losslab and installs nothing. `make help` lists the other targets.
VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= python3
# Debian's SciPy and pandas belong to the system's Python, which may not be the first on PATH.
SCIENCE_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) $(PYTHON))
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

LIBRARIES := gsl libconfig jansson muparser
# libunistring has no pkg-config file.
PLAIN_LIBS := -lunistring -lm
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
ALL_CPPFLAGS = -I. -Iinclude -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DLL_VERSION='"$(VERSION)"' \
    $(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null) $(CPPFLAGS)
# Fused multiply-adds would make results depend on the processor.
ALL_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
    $(WARNINGS) $(CFLAGS)
ALL_LIBS = $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) $(PLAIN_LIBS) $(LDLIBS)
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS)

sources_in = $(sort $(foreach folder,$(1),$(wildcard $(folder)/*.c $(folder)/*/*.c)))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIBRARY_SOURCES := $(filter-out src/cli/%,$(call sources_in,model sim analytic src) \
    $(wildcard src/*/*/*.c))
LIBRARY_OBJECTS := $(call objects_of,$(LIBRARY_SOURCES))
CLI_OBJECTS := $(call objects_of,$(wildcard src/cli/*.c))
# With every internal name, for the program and the tests.
CORE := $(BUILD)/libcore.a

.PHONY: all clean demo help libraries setup
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/losslab ## build the program

$(BUILD)/losslab: $(CLI_OBJECTS) $(CORE)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ $(ALL_LIBS)

$(CORE): $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c | libraries
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

libraries:
	@missing=; lacks() { pkg-config --exists $$1 || missing="$$missing, $$2"; }; \
	if command -v pkg-config >/dev/null; then \
	    lacks gsl 'GSL (libgsl-dev)'; lacks libconfig 'libconfig (libconfig-dev)'; \
	    lacks jansson 'Jansson (libjansson-dev)'; lacks muparser 'muparser (libmuparser-dev)'; \
	else missing=', pkg-config, which finds GSL, libconfig, Jansson and muparser'; fi; \
	$(CC) $(CPPFLAGS) -E -include uniwidth.h -xc /dev/null >/dev/null 2>&1 || \
	    missing="$$missing, libunistring (libunistring-dev)"; \
	[ -z "$$missing" ] || { echo "Building needs what is missing:$${missing#,}." \
	    "Install those Debian packages, or run 'make setup'." >&2; exit 1; }

setup: ## install the packages that building and drawing need, if they are missing
	@scripts/setup.sh build figures

demo: setup ## set up, build, and show the three answers for a paper's experiment
	@echo "Building $(BUILD)/losslab and running configs/demo.cfg ..."
	@$(MAKE) --no-print-directory -s -j$(JOBS) all >/dev/null
	@scripts/demo.sh $(BUILD)/losslab $(BUILD)/demo

clean: ## remove what was built
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1:\2/p' Makefile mk/*.mk | \
	    awk -F: '{ printf "  make %-12s %s\n", $$1, $$2 }'

include $(wildcard mk/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
