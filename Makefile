PYTHON ?= python3
JOBS := demo test test-lowest lint docs figures bench bench-quick

.PHONY: $(JOBS) clean

$(JOBS):
	$(PYTHON) run.py $@

clean:
	rm -rf site .venv .venv-lowest .hypothesis .*_cache
