"""Why a file cannot be used."""


class FileError(Exception):
    """One file cannot be handled. The message gives the cause and the remedy."""
