"""Checks that an installed aspeq works by itself: in an empty folder, with an empty PATH and no home."""

import argparse
import json
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path


class Installation:
    def __init__(self, binary: Path, examples: Path, folder: str) -> None:
        self.binary = binary
        self.examples = examples
        self.folder = folder

    def start(self, *arguments: str | Path) -> "subprocess.Popen[str]":
        environment = {"PATH": self.folder, "HOME": "/nonexistent"}
        line = [self.binary, *arguments]
        return subprocess.Popen(line, cwd=self.folder, env=environment, stdout=subprocess.PIPE, text=True)

    def output(self, *arguments: str | Path) -> str:
        return self.start(*arguments).communicate()[0]

    def verdict(self, command: str, example: str) -> str:
        files = [self.examples / example / name for name in ("left.lp", "right.lp", "guide.ug")]
        return str(json.loads(self.output(command, *files, "--format=json"))["verdict"])

    def served(self) -> str:
        """The editor's script, and the answer to a check."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with self.start("serve", "--port=0") as server:
            try:
                assert server.stdout
                url = server.stdout.readline().split()[2]
                problem = json.dumps({"left": "a.", "right": "{a}."}).encode()
                check = urllib.request.Request(f"{url}api/check", problem, {"Content-Type": "application/json"})
                return "".join(
                    direct.open(it, timeout=60).read().decode() for it in (f"{url}vendor/codemirror.js", check)
                )
            finally:
                server.terminate()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("examples", type=Path, help="the folder fixtures/paper")
    parser.add_argument("--with-z3", action="store_true", help="a Z3 lies beside the binary, as pip leaves it")
    chosen = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        aspeq = Installation(chosen.binary.absolute(), chosen.examples.absolute(), folder)
        version, served = aspeq.output("--version"), aspeq.served()
        checks = {
            "lists its engines": version.count("(built in)") == 2,
            "refutes the orphans": aspeq.verdict("check", "orphan") == "different",
            "proves the safe primes": aspeq.verdict("prove", "primes-unsafe-safe") == "equivalent",
            "serves the page": "CodeMirror" in served and '"different"' in served,
            "has a man page": ".TH" in aspeq.output("man"),
            "has completions": "falsify" in aspeq.output("completions", "bash"),
        }
        if chosen.with_z3:
            checks["finds Z3 beside itself"] = str(aspeq.binary.resolve().with_name("z3")) in version
            checks["proves the square-root primes"] = aspeq.verdict("prove", "primes-safe-sqrt") == "equivalent"
    for name, holds in checks.items():
        print(f"{'ok' if holds else 'FAILED':7}{chosen.binary} {name}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
