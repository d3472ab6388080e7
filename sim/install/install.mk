# Installing and packaging.

.PHONY: install dist
PREFIX ?= /usr/local
export PREFIX DESTDIR

install: $(BUILD)/panelsim $(BUILD)/libpanelsim.so.0
	@sim/install/install.sh $(BUILD) $(VERSION)

dist: $(BUILD)/panelsim $(BUILD)/libpanelsim.so.0 | needs-dist
	@sim/install/dist.sh $(BUILD) $(VERSION)
