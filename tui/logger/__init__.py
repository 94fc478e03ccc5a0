"""The logging screen: its keys and its layout."""
