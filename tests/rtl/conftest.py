import random

import pytest

from support.icarus import Module


@pytest.fixture
def module(tmp_path_factory):
    started = []

    def start(name, **parameters):
        started.append(Module(tmp_path_factory.mktemp(name), name, **parameters))
        return started[-1]

    yield start
    for running in started:
        running.close()


@pytest.fixture
def pick():
    return random.Random(1)
