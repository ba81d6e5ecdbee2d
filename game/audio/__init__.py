"""Sound: what plays when, and the device that plays it."""
