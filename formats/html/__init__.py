"""The outing page: one HTML file that shows a log as maps, a chart and tables."""
