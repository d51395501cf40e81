import pytest

from tests.support.stations import Station


@pytest.fixture
def station():
    """With margins so wide that no reading needs a second look."""
    made = Station()
    made.plan["antenna"]["gain"] = "0 dBi"
    made.plan["sweep"] = {"least_dwell": "0 s"}
    return made
