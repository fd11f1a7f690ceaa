# `losslab import` is a program of its own, since igraph is heavy. Without igraph it is left out.
IMPORT_LIBRARIES := igraph libxml-2.0
IMPORT_OBJECTS := $(call objects_of,$(wildcard import/*.c))
IMPORT_INCLUDES = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(IMPORT_LIBRARIES) 2>/dev/null))
IMPORT_LIBS = $(shell pkg-config --libs $(IMPORT_LIBRARIES))
IMPORT_PROGRAM ?= $(if $(shell pkg-config --exists 'igraph >= 0.10' libxml-2.0 2>/dev/null && \
    echo found),$(BUILD)/losslab-import)

all: $(IMPORT_PROGRAM)

$(IMPORT_OBJECTS): ALL_CPPFLAGS += $(IMPORT_INCLUDES)

$(BUILD)/losslab-import: $(IMPORT_OBJECTS) $(filter-out %/main.o,$(CLI_OBJECTS)) $(CORE)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ $(IMPORT_LIBS) $(ALL_LIBS)
