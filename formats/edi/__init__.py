"""EDI (REG1TEST), the format of IARU Region 1."""
