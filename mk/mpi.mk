# The default build leaves mpi/ out, and needs no MPI.
MPICC ?= mpicc
MPIRUN ?= mpirun
MPI_OBJECTS := $(call objects_of,$(wildcard mpi/*.c))
# For the linter. Open MPI's and MPICH's wrappers both know -show.
MPI_INCLUDES = $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(MPICC) -show 2>/dev/null)))

.PHONY: mpi test-mpi mpi-compiler

mpi: $(BUILD)/losslab-mpi ## build build/losslab-mpi, with the MPI that MPICC names

$(MPI_OBJECTS) $(BUILD)/losslab-mpi: private override CC = $(MPICC)
$(MPI_OBJECTS): | mpi-compiler

$(BUILD)/losslab-mpi: $(MPI_OBJECTS) $(filter-out %/main.o,$(CLI_OBJECTS)) $(CORE)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ $(ALL_LIBS)

mpi-compiler:
	@command -v $(MPICC) >/dev/null || { \
	    echo "There is no $(MPICC). Load an MPI module, set MPICC, or run 'scripts/setup.sh mpi'." >&2; \
	    exit 1; }

test-mpi: ## test losslab-mpi under mpirun, on this machine alone
	@scripts/setup.sh build test mpi
	@$(MAKE) --no-print-directory -j$(JOBS) all mpi
	LOSSLAB=$(abspath $(BUILD)/losslab) MPIRUN='$(MPIRUN)' $(PYTHON) -m unittest discover -s tests/mpi
