"""The command line, the window, input, sound and the frame loop."""
