"""Compile kernels, with a disk cache that cannot go stale."""

import hashlib
import logging
import shutil
import sys
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from flowmap_kernels.engine import interrupts, jit
from flowmap_kernels.engine.cache import SOURCES, root, source_hash, writable_folder

F = TypeVar("F", bound=Callable[..., object])

# Numba's settings that change the machine code, and that its own cache does not tell apart.
_CODE_SETTINGS = (
    "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "ENABLE_AVX", "BOUNDSCHECK", "DEBUGINFO_DEFAULT",
    "EXTEND_VARIABLE_LIFETIMES", "DEBUG_NRT", "CPU_NAME", "CPU_FEATURES",
)  # fmt: skip

_compiled: dict[str, Any] = {}

_registered: set[jit.Function] = set()
_lock = threading.RLock()
jit.hold_across_fork(_lock)


def register_kernels() -> None:
    """Make every kernel defined so far callable from Numba."""
    with _lock:
        from numba.extending import register_jitable

        from flowmap_kernels.engine import polynomials  # noqa: F401  (it implements `maths`)

        for function in jit.KERNELS.keys() - _registered:
            kind = {"forceinline": True} if jit.KERNELS[function] else {"_nrt": False}
            register_jitable(**kind, **jit.OPTIONS)(function)
            _registered.add(function)


def compiled(function: F, signature: str, nogil: bool = True) -> F:
    """`function` as machine code.

    The caller has to pass exactly the types of the `signature`: Numba's own check of them, which
    costs as much as a small function does, is left out.
    """
    made = dispatcher(function, signature, nogil)
    return made.get_overload(made.signatures[0])


def dispatcher(function: jit.Function, signature: str, nogil: bool = True) -> Any:
    """The same in the form that other Numba code can call."""
    return _compile("njit", function, signature, nogil=nogil)


def has_started() -> bool:
    return bool(_compiled)


def is_ready(function: jit.Function) -> bool:
    """Whether its machine code is at hand, in this process or in the cache."""
    return function.__name__ in _compiled or _was_in_the_cache(function.__name__)


@cache
def _was_in_the_cache(name: str) -> bool:
    kernels = root() / "kernels"
    try:
        # The first test spares the import of Numba that the second needs.
        for_any_machine = any(kernels.glob(f"{source_hash(SOURCES)}-*/{name}"))
        return for_any_machine and any((kernels / folder_name() / name).rglob("*.nbc"))
    except OSError:
        return False


def address_of(function: jit.Function, signature: str) -> int:
    """Where `function` lies as a C function, for compiled code to call."""
    return _compile("cfunc", function, signature).address


def folder_name() -> str:
    """It tells apart all that the machine code depends on.

    Numba notices edits to a cached function's own file only, hence the hash of them all. It does
    note the processor, but two machines that write one folder at once can mix up its files.
    """
    import numba
    from llvmlite import binding

    settings = [getattr(numba.config, setting) for setting in _CODE_SETTINGS]
    processor = (binding.get_process_triple(), binding.get_host_cpu_name(), _processor_features())
    machine = hashlib.sha256(repr((settings, processor)).encode()).hexdigest()[:12]
    return f"{source_hash(SOURCES)}-{numba.__version__}-{sys.implementation.cache_tag}-{machine}"


def _processor_features() -> list[str]:
    from numba.core.codegen import get_host_cpu_features

    return sorted(get_host_cpu_features().split(","))


def _compile(decorator: str, function: jit.Function, signature: str, **options: bool) -> Any:
    name = function.__name__
    if name in _compiled:
        return _compiled[name]
    with _lock, interrupts.between_passes():
        if name in _compiled:  # another thread has just done it
            return _compiled[name]
        import numba

        register_kernels()
        folder = writable_folder("kernels", folder_name(), name)
        if folder is None or not any(folder.rglob("*.nbc")):
            logging.getLogger("flowmap").info("Compiling kernels, for this and later runs")

        def build(cache: bool) -> object:
            wrap = getattr(numba, decorator)
            return wrap(signature, cache=cache, error_model="numpy", **options)(function)

        # Whatever the user has told Numba about its cache, ours is in our own folder.
        ours = {"CACHE_DIR": str(folder), "CACHE_LOCATOR_CLASSES": ""}
        numba.config.reload_config()  # or Numba would do so below, and put the user's back
        users = {setting: getattr(numba.config, setting, "") for setting in ours}
        vars(numba.config).update(ours)
        try:
            _compiled[name] = build(cache=folder is not None)
        except Exception as error:
            # Unpickling a damaged file can raise anything. A fault of ours is raised here, or by
            # the second attempt, which uses no file.
            if folder is None or isinstance(error, numba.NumbaError):
                raise
            shutil.rmtree(folder, ignore_errors=True)
            _compiled[name] = build(cache=False)
        finally:
            vars(numba.config).update(users)
        return _compiled[name]
