#!/usr/bin/env python3
"""Install the packages that run on this computer in a new folder, and print text, PDF and Word with each.

    python3 packaging/check.py [PART_OF_NAME ...]

With `windows` on Linux, the zip runs under `.ci/with-wine`.
"""
import hashlib
import platform
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from build import DIST, ROOT

# What the names of this computer's packages have in them.
OWN = {"linux": "linux", "win32": "win", "darwin": platform.machine()}[sys.platform]


def installed(package: Path, folder: Path) -> list[str]:
    """The command that runs the package's program."""
    if package.suffix == ".whl":
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        scripts = folder / ("Scripts" if sys.platform == "win32" else "bin")
        subprocess.run([scripts / "python", "-m", "pip", "install", "--quiet", "--no-index", package], check=True)
        return [str(scripts / "dictprint")]
    shutil.unpack_archive(package, folder)
    if package.suffix != ".zip":
        return [str(next(folder.glob("*/dictprint")))]
    wine = [] if sys.platform == "win32" else [str(ROOT / ".ci/with-wine"), "wine"]
    return [*wine, str(folder / "dictprint.exe")]


def check(package: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = installed(package, folder / "installed")
        (folder / "birds.csv").write_bytes("word,translation\nwren,Zaunkönig\n".encode())
        for output in ("birds.txt", "birds.pdf", "birds.docx"):
            subprocess.run([*command, "--format", "book", "birds.csv", "-o", output], cwd=folder, check=True)
        with zipfile.ZipFile(folder / "birds.docx") as word:
            results = {
                "text": "wren Zaunkönig".encode() in (folder / "birds.txt").read_bytes(),
                "PDF": (folder / "birds.pdf").read_bytes().startswith(b"%PDF-"),
                "Word": "Zaunkönig".encode() in word.read("word/document.xml"),
            }
    if not all(results.values()):
        raise SystemExit(f"{package.name}: {results}")
    print(f"{package.name} prints text, PDF and Word")


def main() -> None:
    sums = {name: digest for digest, name in map(str.split, (DIST / "SHA256SUMS").read_text().splitlines())}
    names = [name for name in sums if any(part in name for part in sys.argv[1:] or [OWN])]
    if not names:
        raise SystemExit(f"{DIST} has no such package")
    for name in names:
        if hashlib.sha256((DIST / name).read_bytes()).hexdigest() != sums[name]:
            raise SystemExit(f"{name} has another checksum")
        check(DIST / name)


if __name__ == "__main__":
    main()
