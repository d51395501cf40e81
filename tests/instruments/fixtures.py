import contextlib

import pytest


@pytest.fixture
def keep():
    """Closes whatever it is given, when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda thing: stack.enter_context(contextlib.closing(thing))
