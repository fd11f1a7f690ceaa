# The Python package. `make` alone needs no Python; setup.py asks for the module built here.
PYTHON_INCLUDE ?= $(shell $(SCIENCE_PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')
PYTHON_MODULE := $(BUILD)/python/losslab/_core.abi3.so
PYTHON_PACKAGE := $(PYTHON_MODULE) \
    $(addprefix $(BUILD)/,$(wildcard python/losslab/*.py python/losslab/*.pyi python/losslab/py.typed))

.PHONY: python python-headers test-python test-python-install

python: $(PYTHON_PACKAGE) ## build the Python package in build/python, for PYTHONPATH

$(BUILD)/python/losslab/%: python/losslab/%
	@mkdir -p $(@D)
	@cp $< $@

$(BUILD)/obj/python/core.o: ALL_CPPFLAGS += -isystem $(call quoted,$(PYTHON_INCLUDE))
$(BUILD)/obj/python/core.o: | python-headers

$(PYTHON_MODULE): $(BUILD)/obj/python/core.o $(CORE)
	@echo "LINK $@"
	@mkdir -p $(@D)
	@$(LINK) -shared -Wl,--version-script=python/exports.map -o $@ $^ $(ALL_LIBS)

python-headers:
	@test -f $(call quoted,$(PYTHON_INCLUDE))/Python.h || { \
	    echo "Building needs Python's headers (Debian: python3-dev)." >&2; exit 1; }

test-python: ## test the Python package, and run its worked example
	@scripts/setup.sh build python
	@$(MAKE) --no-print-directory -j$(JOBS) all python
	LOSSLAB=$(abspath $(BUILD)/losslab) PYTHONPATH=$(abspath $(BUILD)/python) MPLBACKEND=agg \
	    OPENBLAS_NUM_THREADS=1 $(SCIENCE_PYTHON) -m unittest discover -s tests/python

test-python-install: dist ## pip-install a wheel and a git URL into clean environments, and use each
	@scripts/setup.sh build python test-python-install
	@PYTHON=$(SCIENCE_PYTHON) tests/install/check_python.sh $(BUILD)/losslab-$(VERSION).tar.gz
