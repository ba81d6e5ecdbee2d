"""Sound: which sound plays when, and the audio device that plays it."""
