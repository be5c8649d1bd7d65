"""How kernels are compiled, and the cache that spares later runs the wait.

numba's own cache notices a change only in a kernel's own file, wants a writable package folder
and trusts what it reads. This one is keyed by the source of the kernel's whole family, lives
in the user's cache folder, and answers any damage with a recompilation.
"""

import hashlib
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba import extending
from numba.core import compiler
from numba.core.caching import NullCache
from numba.core.serialize import dumps

from evott.environment import CACHE_VARIABLES

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counts, which are atomic and slow.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# numba's settings that change the machine code. The processor's are in its `magic_tuple`.
_SETTINGS = (
    *("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT"),
    *("EXTEND_VARIABLE_LIFETIMES", "ENABLE_PROFILING", "LLVM_REFPRUNE_PASS", "JIT_COVERAGE"),
)
_IMPORTED = re.compile(rb"^from evott\.([\w.]+) import", re.MULTILINE)
_DIGEST_BYTES = hashlib.sha256().digest_size


class _StepCompiler(compiler.Compiler):
    """Leaves optimising and machine code to the kernel that a step ends up in.

    numba would do both for each step with all that it calls, which is most of the wait.
    """

    def compile_extra(self, function: Any) -> Any:
        library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        self.state.library, self.state.flags.no_compile = library, True
        # numba knows a compiled function by its entry point. Any built-in method will do.
        result = super().compile_extra(function)._replace(entry_point=library.__sizeof__)
        result.target_context.insert_user_function(result.entry_point, result.fndesc, [library])
        return result


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """`NUMBA_DISABLE_JIT` is for a user's plug-ins. Kernels hold LLVM code, and need numba."""
    disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = disabled


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """`numba.njit`, whatever `NUMBA_DISABLE_JIT` says."""
    with _jit_enabled():
        dispatcher = numba.njit(**options)(function)
    dispatcher.compile = _jit_enabled()(dispatcher.compile)
    return dispatcher


def _as_step(function: Function, **options: Any) -> Function:
    options |= {"no_cpython_wrapper": True, "pipeline_class": _StepCompiler, **_OPTIONS}
    dispatcher = compiled(function, **options)
    # Or it would be compiled anew for each constant that it is called with.
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: template_for(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return cast(Function, dispatcher)


def inline(function: Function) -> Function:
    """A step of a kernel, merged into its callers. Python cannot call it."""
    return _as_step(function, forceinline=True)


def step(function: Function) -> Function:
    """A longer step, which is merged into a caller only where LLVM sees a gain."""
    return _as_step(function)


def intrinsic(definition: Callable[..., Any]) -> Callable[..., Any]:
    """A step written in LLVM. Its definition takes numba's typing context, then the types."""
    return cast(Callable[..., Any], extending.intrinsic(definition))


def kernel(function: Function) -> Function:
    """A function that Python calls, always with the same types, cached on disk."""
    dispatcher = compiled(function, **_OPTIONS)
    family = Path(function.__code__.co_filename).parent
    dispatcher._cache = _KernelCache(f"{function.__module__}.{function.__name__}", family)
    return cast(Function, dispatcher)


def slowed_by() -> str | None:
    """The variable that makes the kernels many times slower, if one is set."""
    if numba.config.OPT < 2:
        return "NUMBA_OPT"
    return "NUMBA_BOUNDSCHECK" if numba.config.BOUNDSCHECK else None


@cache
def cache_folder() -> Path | None:
    """The first place that is ours and can be written, or None."""
    for folder in _cache_candidates():
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached code is executed, so a folder that another user planted is no cache.
            if _user_id() in (folder.stat().st_uid, None) and os.access(folder, os.W_OK):
                return folder
    return None


def _cache_candidates() -> Iterator[Path]:
    for variable in CACHE_VARIABLES:
        if os.environ.get(variable):
            yield Path(os.environ[variable], "evott").absolute()
    home = Path(os.path.expanduser("~"))
    if home.is_dir():
        yield home / ".cache" / "evott"
    with suppress(OSError):
        yield Path(tempfile.gettempdir(), f"evott-cache-{_user_id()}")


def _user_id() -> int | None:
    return os.getuid() if hasattr(os, "getuid") else None


@cache
def _source_digest(family: Path) -> str:
    """Of the family, what is common, and all of the package that those import, such as costs."""
    common = Path(__file__).parent
    pending, sources = [*common.glob("*.py"), *family.glob("*.py")], {}
    while pending:
        if (path := pending.pop()) not in sources:
            sources[path] = path.read_bytes()
            for module in _IMPORTED.findall(sources[path]):
                pending.append(common.parents[1] / f"{module.decode().replace('.', '/')}.py")
    return hashlib.sha256(b"".join(sources[path] for path in sorted(sources))).hexdigest()


class _KernelCache(NullCache):
    """One file for each kernel, signature and processor: a checksum, then numba's result."""

    def __init__(self, name: str, family: Path) -> None:
        self._name, self._family = name, family
        self._turn = ExitStack()

    def _path(self, signature: Any, context: Any) -> Path | None:
        folder = cache_folder()
        target = context.codegen().magic_tuple()
        source = _source_digest(self._family)
        settings = [getattr(numba.config, name) for name in _SETTINGS]
        build = (source, numba.__version__, sys.version, target, settings)
        key = hashlib.sha256(repr((build, signature)).encode()).hexdigest()[:24]
        return folder and folder / f"{self._name}-{key}.bin"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """On a miss, wait for any process that is compiling this kernel, and look again."""
        if (path := self._path(sig, target_context)) is None:
            return None
        if (payload := _verified(path)) is None:
            self._turn.enter_context(_turn_to_compile(path))
            if (payload := _verified(path)) is None:
                return None
            self._turn.close()
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(payload))

    def save_overload(self, sig: Any, data: Any) -> None:
        with self._turn:
            if path := self._path(sig, data.target_context):
                payload = dumps(data._reduce())
                scratch = path.with_suffix(f".{os.getpid()}.part")
                with suppress(OSError):
                    scratch.write_bytes(hashlib.sha256(payload).digest() + payload)
                    scratch.replace(path)


def _verified(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, payload = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


@contextmanager
def _turn_to_compile(path: Path) -> Iterator[None]:
    """Where there are no locks, processes merely compile side by side."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            # A POSIX lock is the process's own, so it cannot wait for itself after a failure.
            fcntl.lockf(stack.enter_context(open(path.with_suffix(".lock"), "w")), fcntl.LOCK_EX)
        yield
