#!/usr/bin/env python3
"""Build an archive and a wheel for each target into target/dist, with checksums and licences.

    python3 packaging/build.py [TARGET ...]

On Linux the usual targets are Linux and Windows. Elsewhere, name the computer's own.
"""
import base64
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET_DIR = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
DIST = TARGET_DIR / "dist"
PACKAGE = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["package"]
LINUX = "x86_64-unknown-linux-gnu"
WINDOWS_FROM_LINUX = "x86_64-pc-windows-gnu"
# For each target: what its archive is called, and the platforms of its wheel.
TARGETS = {
    LINUX: ("linux-x86_64", "manylinux_2_17_x86_64.manylinux2014_x86_64"),
    WINDOWS_FROM_LINUX: ("windows-x86_64", "win_amd64"),
    "x86_64-pc-windows-msvc": ("windows-x86_64", "win_amd64"),
    "aarch64-apple-darwin": ("macos-arm64", "macosx_11_0_arm64"),
    "x86_64-apple-darwin": ("macos-x86_64", "macosx_10_12_x86_64"),
}
OLDEST_GLIBC = (2, 17)
ZIG_TOOLS = ["cargo-zigbuild==0.24.1", "ziglang==0.17.1"]
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)

Files = dict[str, bytes]


def compile_program(target: str) -> bytes:
    environment = {**os.environ, "CARGO_PROFILE_RELEASE_STRIP": "true"}
    options = ["--release", "--locked", "--bin", "dictprint", "--target"]
    if target == LINUX:
        # Zig links against an older glibc than this computer has.
        tools = TARGET_DIR / "zig"
        subprocess.run([sys.executable, "-m", "venv", tools], check=True)
        subprocess.run([tools / "bin/pip", "install", "--quiet", *ZIG_TOOLS], check=True)
        environment["PATH"] = f"{tools / 'bin'}:{environment['PATH']}"
        command = ["cargo", "zigbuild", *options, "{}.{}.{}".format(target, *OLDEST_GLIBC)]
    elif target == WINDOWS_FROM_LINUX:
        command = [str(ROOT / "packaging/with-windows"), "cargo", "build", *options, target]
    else:
        if "msvc" in target:
            environment["RUSTFLAGS"] = "-C target-feature=+crt-static"
        command = ["cargo", "build", *options, target]
    subprocess.run(command, cwd=ROOT, env=environment, check=True)
    program = (TARGET_DIR / target / "release" / program_name(target)).read_bytes()
    newest = max(((2, int(minor)) for minor in re.findall(rb"GLIBC_2\.(\d+)", program)), default=OLDEST_GLIBC)
    if newest > OLDEST_GLIBC:
        raise SystemExit("the program needs glibc {}.{}".format(*newest))
    return program


def program_name(target: str) -> str:
    return "dictprint.exe" if "windows" in target else "dictprint"


def cargo_output(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments], cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def dependency_licences(target: str) -> bytes:
    """Each crate that is compiled in, with the licence files that it ships. A text that several share is given once."""
    tree = cargo_output("tree", "--locked", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    crates = json.loads(cargo_output("metadata", "--locked", "--format-version", "1", "--filter-platform", target))
    lines = ["dictprint contains these libraries, and Rust's standard library (MIT OR Apache-2.0).", ""]
    owners: dict[str, list[str]] = {}
    for crate in crates["packages"]:
        if (crate["name"], f"v{crate['version']}") in used:
            name = f"{crate['name']} {crate['version']}"
            lines.append(f"{name}: {crate['license'] or 'see below'} {crate['repository'] or ''}")
            for path in sorted(Path(crate["manifest_path"]).parent.rglob("*")):
                if LICENCE_FILE.match(path.name) and path.is_file() and path.suffix != ".rs":
                    owners.setdefault(path.read_text(encoding="utf-8", errors="replace").strip(), []).append(name)
    for text, names in owners.items():
        lines += ["", "=" * 78, ", ".join(dict.fromkeys(names)), "=" * 78, text]
    return "\n".join(lines).encode() + b"\n"


def mode_of(name: str) -> int:
    return 0o755 if Path(name).stem == "dictprint" else 0o644


def write_zip(path: Path, files: Files) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, contents in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3
            member.external_attr = (0o100000 | mode_of(name)) << 16
            archive.writestr(member, contents, zipfile.ZIP_DEFLATED)


def write_tar(path: Path, files: Files) -> None:
    with tarfile.open(path, "w:gz") as archive:
        for name, contents in files.items():
            member = tarfile.TarInfo(name)
            member.size, member.mode = len(contents), mode_of(name)
            member.mtime = int((ROOT / "Cargo.toml").stat().st_mtime)
            archive.addfile(member, io.BytesIO(contents))


def write_wheel(target: str, program: bytes, licences: Files) -> None:
    """A wheel with no Python in it: installers put what is in `scripts` on the path."""
    stem, platforms = f"dictprint-{PACKAGE['version']}", TARGETS[target][1]
    metadata = [
        "Metadata-Version: 2.4",
        "Name: dictprint",
        f"Version: {PACKAGE['version']}",
        f"Summary: {PACKAGE['description']}",
        *(f"License-File: {name}" for name in licences),
    ]
    wheel = ["Wheel-Version: 1.0", "Generator: dictprint", "Root-Is-Purelib: false"]
    wheel += [f"Tag: py3-none-{platform}" for platform in platforms.split(".")]
    files = {
        f"{stem}.data/scripts/{program_name(target)}": program,
        **{f"{stem}.dist-info/licenses/{name}": text for name, text in licences.items()},
        f"{stem}.dist-info/METADATA": "\n".join([*metadata, ""]).encode(),
        f"{stem}.dist-info/WHEEL": "\n".join([*wheel, ""]).encode(),
    }
    record = ""
    for name, contents in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(contents)}\n"
    files[f"{stem}.dist-info/RECORD"] = f"{record}{stem}.dist-info/RECORD,,\n".encode()
    write_zip(DIST / f"{stem}-py3-none-{platforms}.whl", files)


def package(target: str) -> None:
    program = compile_program(target)
    licences = {name: (ROOT / name).read_bytes() for name in ("LICENSE", "LICENSE-UNICODE")}
    licences["LICENSE-DEPENDENCIES"] = dependency_licences(target)
    write_wheel(target, program, licences)

    files = {program_name(target): program, **licences}
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*")), *sorted(ROOT.glob("examples/[!.]*"))]:
        if path.is_file() and path.suffix != ".rs":
            files[path.relative_to(ROOT).as_posix()] = path.read_bytes()
    stem = f"dictprint-{PACKAGE['version']}-{TARGETS[target][0]}"
    if "windows" in target:
        # Windows unpacks a zip into a folder of its name.
        write_zip(DIST / f"{stem}.zip", files)
    else:
        write_tar(DIST / f"{stem}.tar.gz", {f"{stem}/{name}": contents for name, contents in files.items()})


def main() -> None:
    targets = sys.argv[1:] or ([LINUX, WINDOWS_FROM_LINUX] if sys.platform == "linux" else [])
    if not targets or not set(targets) <= TARGETS.keys():
        raise SystemExit(f"{__doc__}\nThe targets are {', '.join(TARGETS)}.")
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir(parents=True)
    for target in targets:
        package(target)
    sums = "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in sorted(DIST.iterdir()))
    (DIST / "SHA256SUMS").write_bytes(sums.encode())
    print(sums, end="")


if __name__ == "__main__":
    main()
