"""Compile the kernel where a C compiler is at hand. Without one the same modules run as plain Python."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler.Options import get_directive_defaults
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

#: Set this to install without compiling.
UNCOMPILED = "SPACY_SEMITIC_UNCOMPILED"
#: A fused multiply-add rounds differently from Python's arithmetic.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]
#: The objects of these modules are many and form no cycles, so the garbage collector is spared them.
ACYCLIC = ("spacy_semitic.morphology.kernel.readings", "spacy_semitic.components.packing")
DIRECTIVES = {
    "language_level": 3,
    # The annotations are for mypy. The C types are in the .pxd files, and the rest are inferred from those.
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "initializedcheck": False,
    "cdivision": True,
    "cpow": True,
}


class BuildKernel(build_ext):
    """Compiles all the modules or none, since a compiled module cannot import an uncompiled one's classes."""

    def run(self) -> None:
        in_place = self.inplace
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            self.warn(f"the kernel is not compiled, so it will be slower: {error}")
            for extension in self.extensions:
                file = self.get_ext_filename(extension.name)
                Path(self.build_lib, file).unlink(missing_ok=True)
                if in_place:
                    Path(file).unlink(missing_ok=True)
            self.inplace, self.extensions = in_place, []

    def build_extensions(self) -> None:
        # Translating here, and not on import, spares the commands that only read the metadata.
        # A .py source has no decorator for no_gc, which is accepted for a whole module once it has a default.
        get_directive_defaults().setdefault("no_gc", False)
        for extension in self.extensions:
            directives = DIRECTIVES | {"no_gc": extension.name in ACYCLIC}
            (translated,) = cythonize(extension, build_dir="build", compiler_directives=directives)
            extension.sources = translated.sources
        self.parallel = self.parallel or os.cpu_count()
        super().build_extensions()


extensions = [
    Extension(".".join(path.with_suffix("").parts), [str(path.with_suffix(".py"))], extra_compile_args=FLAGS)
    for path in sorted(Path("spacy_semitic").rglob("*.pxd"))
]
setup(ext_modules=[] if os.environ.get(UNCOMPILED) else extensions, cmdclass={"build_ext": BuildKernel})
