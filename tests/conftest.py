import gc
import os
from contextlib import ExitStack

import pytest

# These have the long files, which wait a lot. The short files of the others fill the cores at the end.
FIRST_FOLDERS = ("page", "service", "client")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """The libraries that the tests import stay to the end, so the garbage collector need not walk them."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [*FIRST_FOLDERS, item.path.parent.name].index(item.path.parent.name))


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `anywidth serve` with two workers and no keys, shared by all tests."""
    from service.harness import Server

    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    server.stop()


@pytest.fixture
def start_server(tmp_path_factory):
    """Starts a server of the test's own, from flags and settings. It is a fork unless `forked` is false."""
    from service.harness import Server

    with ExitStack() as stack:

        def start(*flags, forked=True, **settings):
            server = Server(tmp_path_factory.mktemp("server"), *flags, forked=forked, **settings)
            stack.callback(server.stop)
            return server

        yield start


@pytest.fixture
def start_nginx(tmp_path):
    """Starts Debian's nginx on a port, in front of a server."""
    from service.harness import Nginx

    if not Nginx.PROGRAM:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("the proxy's tests need nginx")
    with ExitStack() as stack:
        yield lambda port, server, *location: stack.callback(
            Nginx(tmp_path, port, server.http.base_url.port, *location).stop
        )
