PYTHON ?= python3
JOBS := demo test test-lowest lint figures bench bench-quick

.PHONY: $(JOBS) clean

$(JOBS):
	$(PYTHON) run.py $@

clean:
	rm -rf .venv .venv-lowest .hypothesis .*_cache
