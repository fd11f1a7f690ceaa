# Two suites need a locale with decimal commas. Where the system has no locale sources,
# those tests are left out.
ifneq ($(wildcard /usr/share/i18n/locales/tr_TR),)
TEST_LOCALE := $(BUILD)/locales/tr_TR.ISO-8859-9

run-test_api run-test_rule: export LOCPATH = $(abspath $(dir $(TEST_LOCALE)))
run-test_api run-test_rule: | $(TEST_LOCALE)

$(TEST_LOCALE):
	@mkdir -p $(@D)
	@localedef -i tr_TR -f ISO-8859-9 $@
endif
