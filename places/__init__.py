"""The summit and park lists: downloading them, reading them, and finding places in them."""
