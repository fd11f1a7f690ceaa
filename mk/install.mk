PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DESTDIR ?=
LDCONFIG ?= ldconfig
OBJCOPY ?= objcopy

# Changes only if a release breaks include/losslab/losslab.h.
SONAME := liblosslab.so.0
API_OBJECTS := $(call objects_of,$(wildcard src/api/*.c))
PUBLIC_LIBRARIES := $(BUILD)/liblosslab.a $(BUILD)/liblosslab.so.$(VERSION)
INSTALLED := $(BUILD)/losslab $(IMPORT_PROGRAM) $(PUBLIC_LIBRARIES) $(BUILD)/losslab.1.in $(BUILD)/losslab.bash
# Installed too, once `make mpi` has built it.
MPI_PROGRAM ?= $(wildcard $(BUILD)/losslab-mpi)
PRIVATE_LIBS = $(shell pkg-config --static --libs $(LIBRARIES) 2>/dev/null) $(PLAIN_LIBS) -pthread

quoted = '$(subst ','\'',$(1))'
INSTALL_ENVIRONMENT = $(foreach name,PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR DESTDIR \
    LDCONFIG BUILD VERSION SONAME IMPORT_PROGRAM MPI_PROGRAM PRIVATE_LIBS,$(name)=$(call quoted,$($(name))))

.PHONY: lib install uninstall dist deb test-install

lib: $(PUBLIC_LIBRARIES) ## build the static and the shared liblosslab

$(BUILD)/liblosslab.so.$(VERSION): $(API_OBJECTS) $(CORE)
	@echo "LINK $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=packaging/exports.map -o $@ $^ $(ALL_LIBS)

# As one object, so that its internal names can be made local. That object must hold machine code
# under -flto too: clang sees to that by itself, and gcc needs this flag.
MACHINE_CODE = $(shell $(CC) -flinker-output=nolto-rel -E -xc /dev/null >/dev/null 2>&1 && \
    echo -flinker-output=nolto-rel)
$(BUILD)/liblosslab.a: $(API_OBJECTS) $(CORE)
	@echo "LINK $@"
	@$(CC) $(if $(filter -flto%,$(CFLAGS)),$(ALL_CFLAGS) $(MACHINE_CODE)) -r -nostdlib \
	    -o $(BUILD)/obj/liblosslab.o $^
	@$(OBJCOPY) --localize-hidden $(BUILD)/obj/liblosslab.o
	@rm -f $@
	@$(AR) rcs $@ $(BUILD)/obj/liblosslab.o

$(BUILD)/describe: $(BUILD)/obj/packaging/describe.o $(filter-out %/main.o,$(CLI_OBJECTS)) $(CORE)
	@$(LINK) -o $@ $^ $(ALL_LIBS)

$(BUILD)/losslab.1.in $(BUILD)/losslab.bash: $(BUILD)/%: packaging/% $(BUILD)/describe
	@$(BUILD)/describe <$< >$@

install: $(INSTALLED) $(MPI_PROGRAM) ## install under PREFIX (/usr/local), staged in DESTDIR if given
	@$(INSTALL_ENVIRONMENT) packaging/install.sh install

uninstall: ## remove what `make install` put there
	@$(INSTALL_ENVIRONMENT) packaging/install.sh uninstall

dist: ## pack the sources as a tarball in build/
	@mkdir -p $(BUILD)
	@packaging/dist.sh losslab-$(VERSION) $(BUILD)/losslab-$(VERSION).tar.gz

deb: ## build a Debian package in build/
	@scripts/setup.sh build package
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/losslab PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) MPI_PROGRAM=
	@SONAME=$(SONAME) packaging/deb.sh $(VERSION) $(BUILD)/deb $(BUILD)

test-install: dist ## install from the tarball, the package and a clone, and use each
	@scripts/setup.sh build package test-install
	@LTO_FLAGS='$(filter -flto% -ffat-lto%,$(CFLAGS))' \
	    tests/install/check.sh $(BUILD)/losslab-$(VERSION).tar.gz
