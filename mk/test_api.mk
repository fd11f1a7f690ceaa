# The library's tests need a locale with decimal commas. Where the system has no locale sources,
# that one test is left out.
ifneq ($(wildcard /usr/share/i18n/locales/tr_TR),)
TEST_LOCALE := $(BUILD)/locales/tr_TR.ISO-8859-9

run-test_api: export LOCPATH = $(abspath $(dir $(TEST_LOCALE)))
run-test_api: | $(TEST_LOCALE)

$(TEST_LOCALE):
	@mkdir -p $(@D)
	@localedef -i tr_TR -f ISO-8859-9 $@
endif
