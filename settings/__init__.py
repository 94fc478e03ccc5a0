"""What settings.toml can hold."""
