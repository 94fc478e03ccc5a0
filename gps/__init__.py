"""Where the station is and what time it is: locators, receivers, the grid tracker and the clock."""
