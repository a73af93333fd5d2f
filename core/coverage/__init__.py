"""Where ambulances should stand: Dewi's allocation and relocation. See docs/coverage.md."""
