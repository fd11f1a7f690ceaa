.PHONY: reproduce

reproduce: ## rebuild results/, the papers' figures and tables, in a few minutes
	@scripts/setup.sh build figures reproduce
	@$(MAKE) --no-print-directory -s -j$(JOBS) all
	@$(PYTHON) scripts/reproduce.py $(BUILD)/losslab $(BUILD)/reproduce
