"""The sponsor's side: cross-check a folder of logs and rank them."""
