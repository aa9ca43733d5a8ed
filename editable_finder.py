"""Finds the package in this checkout. `make setup` puts it in place of the finder that setuptools generates for an
editable install, whose imports of pathlib and urllib slow every start of the command."""

import os
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader

CHECKOUT = os.path.dirname(sys.prefix)  # the folder that holds .venv
FOLDERS = {"anywidth": "anywidth", "anywidth.api": "api", "anywidth.worker": "worker"}


class Finder:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in FOLDERS:
            return None
        folder = os.path.join(CHECKOUT, FOLDERS[name])
        source = os.path.join(folder, "__init__.py")
        spec = ModuleSpec(name, SourceFileLoader(name, source), origin=source)
        spec.submodule_search_locations = [folder]
        spec.has_location = True
        return spec


def install() -> None:
    if Finder not in sys.meta_path:
        sys.meta_path.append(Finder)
