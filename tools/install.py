"""`pip install ARGUMENTS` for the Makefile's .venv: by uv, which takes a fraction of the time, or else by pip.

uv does not read pip's settings, so they are handed over. With a setting that is not known here, pip does the work.
"""

import ast
import os
import subprocess
import sys
from pathlib import Path

PYTHON, UV = Path(".venv/bin/python"), Path(".venv/uv/bin/uv")
# For each of pip's settings, uv's variable and what stands between its values. A command line would show passwords.
VARIABLES = {
    "index-url": ("UV_INDEX_URL", " "),
    "extra-index-url": ("UV_EXTRA_INDEX_URL", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "constraint": ("UV_CONSTRAINT", " "),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "cert": ("SSL_CERT_FILE", " "),
    "timeout": ("UV_HTTP_TIMEOUT", " "),
    "default-timeout": ("UV_HTTP_TIMEOUT", " "),
}
IMMATERIAL = {
    "break-system-packages",
    "cache-dir",
    "disable-pip-version-check",
    "no-cache-dir",
    "progress-bar",
    "retries",
    "root-user-action",
}


def succeeds(*command, **settings):
    return subprocess.run(command, **settings).returncode == 0


def pip_of_the_venv():
    if not PYTHON.with_name("pip3").exists():
        subprocess.run([PYTHON, "-m", "ensurepip", "--default-pip"], stdout=subprocess.DEVNULL, check=True)
    return [PYTHON, "-m", "pip", "--disable-pip-version-check"]


def pip_and_its_settings():
    """The pip of the Python behind the venv if it has one, since making one in the venv takes seconds."""
    pip = [sys._base_executable, "-m", "pip", "--disable-pip-version-check"]
    if (listing := subprocess.run([*pip, "config", "list"], capture_output=True, text=True)).returncode:
        pip = pip_of_the_venv()
        listing = subprocess.run([*pip, "config", "list"], stdout=subprocess.PIPE, text=True, check=True)
    lines = [line.partition("=") for line in listing.stdout.splitlines()]
    return pip, {
        name.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # the last one wins
        for name, _, value in lines
        if name.startswith(section)
    }


def installs_by_uv(arguments):
    pip, settings = pip_and_its_settings()
    if settings.keys() - VARIABLES.keys() - IMMATERIAL:
        return False
    fetch = [*pip, "install", "--no-compile", "--only-binary", "uv", "--target", UV.parents[1], "uv"]
    if not (UV.exists() or (succeeds(*fetch, capture_output=True) and UV.exists())):
        return False
    environment = os.environ | {"UV_INDEX_STRATEGY": "unsafe-best-match"}  # as pip chooses among several indexes
    for name, value in settings.items():
        if name in VARIABLES:
            variable, separator = VARIABLES[name]
            environment[variable] = separator.join(value.split())
    return succeeds(UV, "pip", "install", "--quiet", "--python", PYTHON, *arguments, env=environment)


def main(arguments):
    if not installs_by_uv(arguments):
        print("Installing with pip, which is slower than uv.", file=sys.stderr)
        sys.exit(not succeeds(*pip_of_the_venv(), "install", "--quiet", "--no-compile", *arguments))


if __name__ == "__main__":
    main(sys.argv[1:])
