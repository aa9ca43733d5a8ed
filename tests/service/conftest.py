import pytest
from service.harness import Cluster


@pytest.fixture
def cluster(tmp_path):
    """Its API processes and workers are forks unless `forked` is false."""
    cluster = Cluster(tmp_path, forked=True, lease=3)
    yield cluster
    cluster.stop()
