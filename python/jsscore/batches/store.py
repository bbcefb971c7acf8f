"""The SQLite file of a batch. docs/batch.md describes the format."""

import json
import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import NamedTuple
from urllib.parse import quote

import numpy as np

from jsscore.batches.chunk import Record, Sequences
from jsscore.errors import StoreError
from jsscore.model.instance import Instance, arguments_of, digest_of
from jsscore.model.settings import Settings, changed_settings, format_of_run, settings_from
from jsscore.paths import AnyPath
from jsscore.result import Result
from jsscore.search.problem import Problem
from jsscore.version import VERSION

FORMAT = 3  # a store stays at an earlier one, for earlier releases, until it holds something newer
APPLICATION_ID = b"JSSC"
WAIT_SECONDS = 30
_PAGE = 500
# Closing any handle on a file drops the whole process's locks on it, so these are not peeked at.
_BEING_WRITTEN: set[Path] = set()

_SCHEMA = (
    f"PRAGMA application_id = {int.from_bytes(APPLICATION_ID)}",
    "PRAGMA user_version = 1",
    "CREATE TABLE instances (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE,"
    " name TEXT NOT NULL, document BLOB NOT NULL)",
    "CREATE TABLE setups (id INTEGER PRIMARY KEY, instance INTEGER NOT NULL REFERENCES instances,"
    " settings TEXT NOT NULL, version TEXT NOT NULL, UNIQUE (instance, settings, version))",
    "CREATE TABLE runs (setup INTEGER NOT NULL REFERENCES setups, seed INTEGER NOT NULL,"
    " evaluations INTEGER, seconds REAL, simd TEXT, proven INTEGER, totals BLOB, sequences BLOB,"
    " error TEXT, UNIQUE (setup, seed))",
    "CREATE INDEX failed_runs ON runs (setup, seed) WHERE error IS NOT NULL",
)
# A table of its own, which a release that knows no labels passes over.
_LABELS = (
    "CREATE TABLE IF NOT EXISTS labels"
    " (instance INTEGER PRIMARY KEY REFERENCES instances, document BLOB NOT NULL)"
)


class Setup(NamedTuple):
    """All that identifies a run but its seed."""

    id: int
    instance: Instance
    settings: Settings
    version: str
    warm_start: Sequences = ()


class Store:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def setup(self, shop: Instance, settings: Settings, warm_start: Sequences = ()) -> Setup:
        """Find it, or add it."""
        execute = self.connection.execute
        needed = max(format_of_run(shop, settings), 2 if warm_start else 1)
        if needed > execute("PRAGMA user_version").fetchone()[0]:
            execute(f"PRAGMA user_version = {needed}")
        known = execute("SELECT id FROM instances WHERE digest = ?", (digest_of(shop),)).fetchone()
        if known is None:
            document = zlib.compress(json.dumps(arguments_of(shop)).encode())
            row = (digest_of(shop), shop.name, document)
            known = (execute("INSERT INTO instances VALUES (NULL, ?, ?, ?)", row).lastrowid,)
        if labels := shop.labels:
            execute(_LABELS)
            packed = zlib.compress(json.dumps(labels).encode())
            execute("INSERT OR REPLACE INTO labels VALUES (?, ?)", (known[0], packed))
        warm = {"warm_start": [each.tolist() for each in warm_start]} if warm_start else {}
        key = (known[0], json.dumps(changed_settings(settings) | warm, sort_keys=True), VERSION)
        execute("INSERT OR IGNORE INTO setups VALUES (NULL, ?, ?, ?)", key)
        query = "SELECT id FROM setups WHERE (instance, settings, version) = (?, ?, ?)"
        return Setup(execute(query, key).fetchone()[0], shop, settings, VERSION, warm_start)

    def setups(self) -> list[Setup]:
        execute = self.connection.execute
        if not execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
            return []
        rows = execute("SELECT * FROM setups ORDER BY instance, id").fetchall()
        has_labels = execute("SELECT 1 FROM sqlite_master WHERE name = 'labels'").fetchone()
        packed = execute("SELECT * FROM labels").fetchall() if has_labels else []
        labels = {number: json.loads(zlib.decompress(document)) for number, document in packed}
        shops = {
            number: Instance(**json.loads(zlib.decompress(document)), labels=labels.get(number))
            for number, document in execute("SELECT id, document FROM instances").fetchall()
        }
        setups = []
        for number, instance, text, version in rows:
            options = json.loads(text)
            warm = tuple(np.array(each, np.int32) for each in options.pop("warm_start", ()))
            setups.append(Setup(number, shops[instance], settings_from(options), version, warm))
        return setups

    def missing(self, setup: Setup, seeds: range) -> Iterator[int]:
        """Seeds never run, and seeds that failed."""
        where = "FROM runs WHERE setup = ? AND seed BETWEEN ? AND ?"
        query = f"SELECT seed {where} EXCEPT SELECT seed {where} AND error IS NOT NULL"
        for start in range(0, len(seeds), _PAGE):
            page = seeds[start : start + _PAGE]
            rows = self.connection.execute(query, (setup.id, page[0], page[-1]) * 2)
            yield from sorted(set(page) - {seed for (seed,) in rows})

    def count_done(self, setup: Setup, seeds: range) -> int:
        where = "FROM runs WHERE setup = ? AND seed BETWEEN ? AND ?"
        query = (
            f"SELECT (SELECT count(*) {where}) - (SELECT count(*) {where} AND error IS NOT NULL)"
        )
        return int(
            self.connection.execute(query, (setup.id, seeds[0], seeds[-1]) * 2).fetchone()[0]
        )

    def add(self, setup: Setup, records: list[Record]) -> None:
        self.connection.executemany(
            "INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [(setup.id, *record) for record in records],
        )

    def records(self, setup: Setup) -> Iterator[Record]:
        """By seed. Read a page at a time, so that a running batch's log can be emptied."""
        query = f"SELECT * FROM runs WHERE setup = ? AND seed > ? ORDER BY seed LIMIT {_PAGE}"
        last = -1
        while rows := self.connection.execute(query, (setup.id, last)).fetchall():
            yield from (Record(*row[1:]) for row in rows)
            last = rows[-1][1]

    def commit(self) -> None:
        """Make all so far durable, and go on keeping other writers out."""
        self.connection.execute("COMMIT")
        self.connection.execute("BEGIN IMMEDIATE")


@contextmanager
def writing(path: AnyPath) -> Iterator[Store]:
    """What is not committed on leaving is dropped."""
    with _connected(Path(path), "rwc") as connection:
        _begin_alone(connection)
        if not _has_schema(connection, path):
            for statement in _SCHEMA:
                connection.execute(statement)
        if connection.execute("PRAGMA journal_mode").fetchone() != ("wal",):
            # With a write-ahead log, readers do not stop the writer. It comes after the schema,
            # since the file itself must say that it is a store.
            connection.execute("COMMIT")
            connection.execute("PRAGMA journal_mode = WAL")
            _begin_alone(connection)
        _BEING_WRITTEN.add(written := Path(path).resolve())
        try:
            yield Store(connection)
        finally:
            _BEING_WRITTEN.discard(written)


def _begin_alone(connection: sqlite3.Connection) -> None:
    """Another writer is reported at once, not waited for."""
    connection.execute("PRAGMA busy_timeout = 0")
    connection.execute("BEGIN IMMEDIATE")
    connection.execute(f"PRAGMA busy_timeout = {1000 * WAIT_SECONDS}")


@contextmanager
def reading(path: AnyPath) -> Iterator[Store]:
    # Not read-only: the last to close a store folds its log back in, also after a crash.
    with _connected(Path(path), "rw") as connection:
        _has_schema(connection, path)
        try:
            yield Store(connection)
        except (ValueError, TypeError, KeyError, zlib.error) as cause:
            raise StoreError(f"{path}: the store is damaged: {cause}") from None


def stored_results(store: AnyPath) -> Iterator[Result]:
    """Each finished run of a batch store, whole."""
    with reading(store) as opened:
        for setup in opened.setups():
            problem = Problem(setup.instance, setup.settings.objectives)
            for record in opened.records(setup):
                if record.error is None:
                    yield Result(
                        instance=setup.instance,
                        settings=setup.settings,
                        seed=record.seed,
                        front=tuple(map(problem.schedule, record.unpack_sequences(setup.instance))),
                        evaluations=record.evaluations,
                        seconds=record.seconds,
                        simd=record.simd,
                        proven=bool(record.proven),
                        warm_start=tuple(map(problem.schedule, setup.warm_start)),
                        version=setup.version,
                    )


@contextmanager
def _connected(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    if path.resolve() not in _BEING_WRITTEN:
        _refuse_foreign(path, must_exist=mode == "rw")
    try:
        address = f"{uri(path.absolute())}?mode={mode}"
        if mode == "rw" and not os.access(path.parent, os.W_OK) and not _has_log(path):
            address += "&immutable=1"  # SQLite cannot make the log's files, and there is no writer
        connection = sqlite3.connect(address, WAIT_SECONDS, isolation_level=None, uri=True)
        try:
            yield connection
        finally:
            connection.close()
    except sqlite3.Error as cause:
        if getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY"):
            raise StoreError(
                f"{path}: another program is using this store; wait for it, or use another file"
            ) from None
        raise StoreError(f"{path}: {cause}; runs committed earlier are not affected") from None


def uri(path: PurePath) -> str:
    """`Path.as_uri` makes a UNC path's server the authority, which SQLite refuses."""
    text = path.as_posix().removeprefix("//?/")
    text = "/" + text.removeprefix("UNC") if text.startswith("UNC/") else text
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


def _has_log(path: Path) -> bool:
    return any(Path(f"{path}-{kind}").exists() for kind in ("wal", "journal"))


def _refuse_foreign(path: Path, *, must_exist: bool) -> None:
    """Judged by the file's first bytes: SQLite might change a database just by opening it."""
    try:
        with path.open("rb") as file:
            header = file.read(72)
    except OSError as cause:
        if isinstance(cause, FileNotFoundError) and not must_exist and path.parent.is_dir():
            return
        raise StoreError(f"{path}: cannot be opened: {cause.strerror}") from None
    if header and not (header.startswith(b"SQLite format 3\0") and header[68:] == APPLICATION_ID):
        raise StoreError(f"{path}: not a jsscore store, so it is left as it is")


def _has_schema(connection: sqlite3.Connection, path: AnyPath) -> bool:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if not 0 <= version <= FORMAT:
        raise StoreError(
            f"{path}: store format {version} is not known to this version, "
            f"which reads up to format {FORMAT}; upgrade jsscore"
        )
    return bool(version)
