# Each target installs what it needs into target/ and .tools/. Only scripts/install-debian-package
# installs anything else, and it says so first.

# `make try IN=vscode` opens VS Code instead.
IN ?= nvim
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))
WITH_SERVER := ARENA_BIN="$(TARGET_DIR)/checked/arena"
# Collections of real automata, a folder for each. They are not part of the project.
export ARENA_DATA ?= $(abspath ../shared/data)

.PHONY: try install vsix test lint test-rust test-clients test-peers name-left-out server bench fuzz check-install
.NOTPARALLEL:

try:
	@scripts/try $(IN)

install:
	cargo install --locked --path .

vsix:
	editors/vscode/scripts/package

test: lint test-rust test-peers test-clients name-left-out

lint:
	cargo fmt --check
	cargo fmt --check --manifest-path benches/Cargo.toml
	rustfmt --check --edition 2024 benches/merc/src/*.rs fuzz/targets/*.rs
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --manifest-path benches/Cargo.toml --target-dir .tools/bench -- -D warnings

# A test named `..._with_NAME_data` is ignored, and runs here if the collection NAME is there.
test-rust:
	cargo test --locked --profile checked
	@for folder in "$$ARENA_DATA"/*/; do \
	  [ -d "$$folder" ] || continue; \
	  echo "Running the tests that need $$folder"; \
	  cargo test --quiet --locked --profile checked --tests -- --ignored "with_$$(basename "$$folder")_data" || exit; \
	done

# It comes last, so that the names do not scroll away.
name-left-out:
	@grep -rhoE --include='*.rs' 'fn [a-z0-9_]+_with_[a-z0-9]+_data\(' src tests | sed 's/^fn //; s/($$//' | sort | \
	while read -r name; do \
	  collection=$${name##*_with_}; folder="$$ARENA_DATA/$${collection%_data}"; \
	  [ -d "$$folder" ] || echo "Left out for lack of $$folder: $$name"; \
	done

test-peers: server
	$(WITH_SERVER) tests/peers/run

# Each of these also lints its own folder.
test-clients: server
	$(WITH_SERVER) grammar/test/run
	$(WITH_SERVER) editors/nvim/test/run
	$(WITH_SERVER) tests/pytest-lsp/run
	$(WITH_SERVER) editors/vscode/test/run

server:
	cargo build --locked --profile checked

bench:
	benches/run

fuzz:
	fuzz/run

check-install:
	scripts/check-install
