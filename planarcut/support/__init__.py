"""What every layer may use: array types, option checks, phases, threads and optional packages."""
