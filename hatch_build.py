"""Build hooks: choose the dependencies, and put the SQL, the demo's catalog and GraphiQL's pinned
assets into the wheel."""

import base64
import hashlib
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
import urllib.request
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging.tags import platform_tags

# The platforms for which the embedded PostgreSQL has a wheel.
_EMBEDDED = re.compile(r"(manylinux_2_27|macosx_\d+_\d+)_(x86_64|aarch64|arm64)")


class MetadataHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        embedded = [self.config["embedded"]] * any(map(_EMBEDDED.fullmatch, platform_tags()))
        metadata["dependencies"] = self.config["dependencies"] + embedded


class BuildHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install reads these in place, so that edits show at once.
        if version != "editable":
            build_data["force_include"]["sql"] = "app/sql"
            build_data["force_include"]["examples/catalog.yaml"] = "app/examples/catalog.yaml"
        static = Path(self.root) / "app" / "web" / "static"
        manifest = json.loads((static / "assets.json").read_text())
        for name, asset in manifest["files"].items():
            target = static / "vendor" / name
            if target.exists() and digest(target.read_bytes()) == asset["integrity"]:
                continue
            try:
                content = fetch(asset, manifest["cdn"])
            except (OSError, ValueError, subprocess.SubprocessError, tarfile.TarError) as error:
                self.app.display_warning(f"GraphiQL will load from the CDN: {name}: {error}")
                return
            target.parent.mkdir(exist_ok=True)
            target.write_bytes(content)


def digest(content: bytes) -> str:
    return "sha384-" + base64.b64encode(hashlib.sha384(content).digest()).decode()


def fetch(asset: dict[str, str], cdn: str) -> bytes:
    if npm := shutil.which("npm"):
        with tempfile.TemporaryDirectory() as folder:
            command = [npm, "pack", "--silent", "--prefer-offline", asset["package"]]
            subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=120)
            with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
                content = archive.extractfile(f"package/{asset['path']}").read()
    else:
        with urllib.request.urlopen(f"{cdn}/{asset['package']}/{asset['path']}", timeout=30) as r:
            content = r.read()
    if digest(content) != asset["integrity"]:
        raise ValueError("its checksum differs from the pinned one")
    return content
