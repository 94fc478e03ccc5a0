"""The screen. It draws the station's state and sends it intents; no contest rule lives here."""
