import pytest
from service.harness import Cluster


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path, lease=3)
    yield cluster
    cluster.stop()
