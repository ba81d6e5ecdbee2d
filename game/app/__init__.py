"""The command line, the window, input devices and the loop."""
