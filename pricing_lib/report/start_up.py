"""Settings for a process that does nothing but build: the command's own, and the kernel."""

import atexit
import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_IRI_GRAMMARS = "rfc3987_syntax"


def tune_process() -> None:
    # Imports and figures last until the end, so frequent searches for garbage find none.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if _IRI_GRAMMARS not in sys.modules:
        # jsonschema spends a second compiling these if it finds them. No notebook's schema uses them.
        sys.modules[_IRI_GRAMMARS] = None  # type: ignore[assignment]
        try:
            import jsonschema  # noqa: F401
        finally:
            del sys.modules[_IRI_GRAMMARS]
