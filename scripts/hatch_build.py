"""Hatch's hook: every wheel, sdist and editable install gets bundles and translations."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        build = runpy.run_path(str(Path(self.root, "scripts/build.py")))
        build["bundle_from_lock"](Path(self.root, build["BUNDLES"]))
        build["compile_translations"]()
