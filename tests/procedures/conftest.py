import pytest

from tests.support.stations import Station


@pytest.fixture
def station():
    return Station()
