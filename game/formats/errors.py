"""The one exception that means "the user can mend this"."""


class InputError(Exception):
    """Bad input or a missing driver. The message names the file and the cause, and is shown with no traceback."""
