import os
from random import Random

import pytest

from tests.support.servers import Postgres, Redis


@pytest.fixture
def random():
    """Chooses the votes, the audits and the order of faults. ACE_FAULT_SEED tries another run."""
    return Random(os.environ.get("ACE_FAULT_SEED", "1"))


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def redis():
    with Redis() as server:
        yield server
