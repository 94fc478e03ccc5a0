"""One process's running station: the live log, the own grid, the clock and WSJT-X."""
