LINTED_FOLDERS := $(wildcard include model sim analytic src tests bench scripts examples configs \
    import mpi packaging python)
find_linted = $(sort $(shell find $(LINTED_FOLDERS) -name '$(1)'))
C_FILES = $(call find_linted,*.[ch])
PYTHON_FILES = $(call find_linted,*.py) $(call find_linted,*.pyi) setup.py
TIDY_CPPFLAGS = $(ALL_CPPFLAGS) $(MPI_INCLUDES) $(IMPORT_INCLUDES) -isystem $(PYTHON_INCLUDE)
# The analyser's default depth of search takes ten times as long, and CI has ten minutes.
ANALYSER_NODES ?= 20000

.PHONY: format lint lint-format lint-scripts

format: ## format the C files
	@clang-format -i $(C_FILES)

lint: lint-format lint-scripts $(patsubst %,tidy/%,$(call find_linted,*.c)) ## run the linters

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-scripts:
	shellcheck .ci/run $(call find_linted,*.sh) $(call find_linted,*.bash)
	@flake8 $(PYTHON_FILES)
	@mypy --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES))

# `make tidy/PATH.c` checks one file.
tidy/%: %
	@out=$$(clang-tidy --quiet $< -- -std=c11 $(TIDY_CPPFLAGS) $(WARNINGS) \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES) 2>&1) || \
	    { echo "$$out"; exit 1; }
