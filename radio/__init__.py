"""The station's other equipment: one small client each."""
