from functools import partial

import pytest

from tests.cheating.scene import Scene


@pytest.fixture
def new_scene(new_election):
    return partial(new_election, Scene)


@pytest.fixture
def scene(new_scene):
    return new_scene()
