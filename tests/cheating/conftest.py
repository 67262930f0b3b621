import pytest

from tests.cheating.scene import Scene


@pytest.fixture
def new_scene(portal_url, tmp_path_factory):
    made = []

    def make(**options):
        made.append(Scene(portal_url, tmp_path_factory.mktemp("talliers"), **options))
        return made[-1]

    yield make
    for scene in made:
        scene.dispose()


@pytest.fixture
def scene(new_scene):
    return new_scene()
