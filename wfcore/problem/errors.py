"""What a run can complain of. The text is written for the user."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The request is wrong, or outside a method's range. The command line exits with 2."""


class SolverError(RuntimeError):
    """A valid request that a solver could not finish. The command line exits with 3."""


class InputWarning(UserWarning):
    """An input was read by a convention that its author should confirm."""


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Puts the file or key that is at fault before the message of any error inside."""
    try:
        yield
    except (InputError, SolverError) as error:
        if str(error).startswith(f"{source}: "):
            raise
        raise type(error)(f"{source}: {error}") from None
