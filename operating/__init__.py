"""One operator's work: the QSO being typed, the radios, and what to tell them."""
