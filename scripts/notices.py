"""Prints the licences of everything that is compiled into aspeq, for NOTICE.txt in the wheel."""

import json
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
NOT_COMPILED = {"3rdparty", "catch", "libpyclingo", "tests"}
#: Parts of Vampire that state their licence only at the top of their sources.
IN_SOURCE = ["vampire-lib/mini-gmp-6.3.0/mini-gmp.c", "vampire-lib/Minisat/core/Solver.h"]


def cargo(arguments: str) -> str:
    return subprocess.run(["cargo", *arguments.split()], check=True, stdout=subprocess.PIPE, text=True).stdout


def licences(folder: Path) -> Iterator[tuple[Path, str]]:
    for path in sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file()):
        if LICENCE_FILE.match(path.name) and not NOT_COMPILED.intersection(path.parts):
            yield path, (folder / path).read_text(errors="replace")
        elif str(path) in IN_SOURCE:
            comments = re.findall(r"/\*.*?\*/", (folder / path).read_text(), re.DOTALL)
            yield path, next(comment for comment in comments if "Copyright" in comment)


def main() -> None:
    tree = cargo("tree --locked --package aspeq --edges normal,no-proc-macro --prefix none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    holders: dict[str, list[str]] = defaultdict(list)
    for package in json.loads(cargo("metadata --locked --format-version 1"))["packages"]:
        name, version = package["name"], package["version"]
        if package["source"] and (name, f"v{version}") in linked:
            found = list(licences(Path(package["manifest_path"]).parent))
            for path, text in found or [(Path("Cargo.toml"), f"license = {package['license']}")]:
                holders[text.strip()].append(f"{name} {version}: {path}")
    holders[Path("src/web/page/vendor/LICENSE").read_text().strip()].append("CodeMirror")
    print("aspeq holds the following software. The sources of each crate are on crates.io.")
    for text, names in holders.items():
        print("", "=" * 80, *names, "=" * 80, "", text, sep="\n")


if __name__ == "__main__":
    main()
