"""The embedded DuckDB database, which parses text files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

import duckdb

from pricing_lib.errors import InputError

# Ample for its read buffers, and it keeps a run of any size under 2 GB.
MEMORY_LIMIT_MB = 800
# Each thread needs its own buffers within that limit.
MAX_THREADS = 8


class Engine:
    """A scratch folder, and a database in it that starts when first needed."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self._database: duckdb.DuckDBPyConnection | None = None
        self._lock = Lock()

    def cursor(self) -> duckdb.DuckDBPyConnection:
        """A connection for one thread's use."""
        with self._lock:
            self._database = self._database or self._connect()
            return self._database.cursor().execute("SET enable_progress_bar = false")

    def close(self) -> None:
        if self._database:
            self._database.close()

    def _connect(self) -> duckdb.DuckDBPyConnection:
        connection = duckdb.connect(
            config={
                "memory_limit": f"{MEMORY_LIMIT_MB}MB",
                "temp_directory": str(self.scratch / "duckdb"),
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
            }
        )
        (threads,) = connection.sql("SELECT current_setting('threads')").fetchall()[0]
        connection.execute(f"SET threads = {min(threads, MAX_THREADS)}")
        return connection


@contextmanager
def started() -> Iterator[Engine]:
    with TemporaryDirectory(prefix="linepricing-", ignore_cleanup_errors=True) as folder:
        engine = Engine(Path(folder))
        try:
            yield engine
        except (duckdb.IOException, duckdb.OutOfMemoryException, OSError) as error:
            raise InputError(
                f"{getattr(error, 'filename', None) or folder}: {getattr(error, 'strerror', None) or error}. "
                "If the disk is full, set TMPDIR (TEMP on Windows) to a folder with more room."
            ) from None
        finally:
            engine.close()
