"""Compiles the kernels: every module with a .pxd beside it. PLANARCUT_CHECKED=1 adds run-time checks."""

import multiprocessing
import os
import shutil
import sys
import zlib
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# cli/ and formats/ install inside the package. The links in planarcut/ serve only mypy and the checkout.
ROOTS = {"planarcut": "planarcut", "planarcut.cli": "cli", "planarcut.formats": "formats"}
RUNTIME = "planarcut._cyutility"  # Cython's support code, compiled once for all kernels
CHECKED = os.environ.get("PLANARCUT_CHECKED") == "1"
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "auto_pickle": False,
    "wraparound": False,
    **dict.fromkeys(["boundscheck", "initializedcheck", "overflowcheck"], CHECKED),
    **({"show_performance_hints": False} if CHECKED else {}),
}
FLAGS = ["-O2", "-g0", "-fwrapv", "-ffp-contract=off"]
# Cython compares only timestamps, so each set of options keeps its own products.
CACHE = Path("build", f"{sys.implementation.cache_tag}-{zlib.crc32(repr((DIRECTIVES, FLAGS)).encode()):08x}")


def find_packages():
    """Map each package to its folder."""
    packages = {}
    for root, top in ROOTS.items():
        for folder, _, files in os.walk(top):
            if "__init__.py" in files:
                packages[".".join([root, *Path(folder).parts[1:]])] = Path(folder).as_posix()
    return packages


PACKAGES = find_packages()
KERNELS = {
    f"{package}.{types.stem}": types.with_suffix(".py")
    for package, folder in PACKAGES.items()
    for types in sorted(Path(folder).glob("*.pxd"))
    if types.with_suffix(".py").exists()
}


def gather_declarations():
    """Copy the .pxd files to where their dotted names lead, as an sdist has no links. Return that folder."""
    for package, folder in PACKAGES.items():
        target = Path(CACHE, "include", *package.split("."))
        target.mkdir(parents=True, exist_ok=True)
        for source in Path(folder, "__init__.py"), *Path(folder).glob("*.pxd"):
            shutil.copy2(source, target)
    return str(CACHE / "include")


class BuildKernels(build_ext):
    def build_extensions(self):
        (CACHE / "planarcut").mkdir(parents=True, exist_ok=True)
        translated = cythonize(
            self.extensions,
            build_dir=str(CACHE),
            include_path=[gather_declarations()],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME,
            quiet=True,
            nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,  # others rerun this file
        )
        c_files = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = c_files[extension.name]
            extension.extra_compile_args = [] if self.compiler.compiler_type == "msvc" else FLAGS
        wanted, self.build_lib, self.parallel = self.build_lib, str(CACHE / "lib"), os.cpu_count()
        super().build_extensions()
        self.build_lib = wanted
        for extension in self.extensions:
            self.deliver(extension.name)

    def deliver(self, module):
        """Copy a library out of the cache, also beside its source, where Python run in the checkout looks."""
        library = Path(self.get_ext_filename(module))
        beside = Path(PACKAGES[module.rpartition(".")[0]], library.name)
        for target in Path(self.build_lib, library), beside:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)
            shutil.copy(CACHE / "lib" / library, target)


setup(
    packages=list(PACKAGES),
    package_dir=ROOTS,
    package_data={"planarcut": ["py.typed"], "": ["*.pxd"]},
    include_package_data=False,
    ext_modules=[
        Extension(RUNTIME, []),
        *(Extension(module, [source.as_posix()]) for module, source in KERNELS.items()),
    ],
    cmdclass={"build_ext": BuildKernels},
)
