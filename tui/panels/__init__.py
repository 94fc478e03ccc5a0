"""What can be shown beside the log or in its place."""
