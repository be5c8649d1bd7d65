"""The errors that are the user's to mend, which the command line shows without a traceback."""


class InputError(ValueError):
    """Bad input. The message names the file, the place in it and the cause."""


class PluginError(InputError):
    """A user's operator failed. The message names its file and line."""


class InputNote(UserWarning):
    """Input that was read, but perhaps not as its author meant."""
