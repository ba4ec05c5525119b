"""The requests that Quern makes of Python."""

import importlib
import inspect
import json
import linecache
import logging
import os
import sys
import time
from collections.abc import Callable
from typing import Any

from .database import Database
from .functions import FunctionTask
from .host import call
from .problems import ROOT, describe, location_of
from .steps import PACKAGE, Code, Spec, Step, find_code, functions_in, input_fields
from .values import to_json

_steps: dict[int, Step] = {}
_shared: dict[str, Any] = {}
_environment = dict(os.environ)


def handle(operation: str, arguments: str) -> str:
    try:
        reply = {"value": to_json(_OPERATIONS[operation](**json.loads(arguments)))}
    except KeyboardInterrupt:
        reply = {"interrupted": True}
    except BaseException as problem:
        reply = describe(problem)
    for stream in (sys.__stdout__, sys.__stderr__):
        stream.flush()
        # Pyodide holds back an unfinished line until this, and it would land in the next task's log.
        os.fsync(stream.fileno())
    return json.dumps(reply)


def begin(env: dict[str, str], shared: dict[str, Any]) -> None:
    """Starts a run afresh, as a new process would."""
    for name, module in list(sys.modules.items()):
        if name.split(".")[0] == PACKAGE or (getattr(module, "__file__", None) or "").startswith(ROOT):
            del sys.modules[name]
    importlib.invalidate_caches()
    linecache.clearcache()
    os.chdir(ROOT)
    os.environ.clear()
    os.environ.update(_environment | env)
    logging.basicConfig(level=logging.INFO, format="%(message)s", handlers=[_RunLog()], force=True)
    _steps.clear()
    _shared.clear()
    _shared.update(shared)


def list_functions(module: str) -> list[str]:
    return [name for name, _ in functions_in(module)]


def declare(spec: Spec, lenient: bool) -> dict[str, Any]:
    """What a task says of itself. Its calls of `src` and `out` reach the host on the way."""
    code = find_code(spec["path"])
    step = Step(code, spec, {})
    if isinstance(code, FunctionTask):
        step.config()
    else:
        _configure_class(step, code, lenient)
    declared = code.declaration if isinstance(code, FunctionTask) else {"parents": [], "tags": []}
    described = {
        **declared,
        "location": location_of(code),
        "hasCleanup": step.has_cleanup,
        "description": inspect.cleandoc(code.__doc__ or "").split("\n\n")[0] or None,
        "inputs": [field.as_input() for field in input_fields(code)],
    }
    return {key: value for key, value in described.items() if value is not None}


def _configure_class(step: Step, code: Code, lenient: bool) -> None:
    for prepare in (step.check, step.config):
        try:
            prepare()
        except Exception:
            # No run has given values yet, so a class that needs some may be unable to configure itself.
            if not (lenient or input_fields(code)):
                raise


def open_step(handle: int, spec: Spec) -> None:
    step = _steps[handle] = Step(find_code(spec["path"]), spec, _shared)
    step.check()
    step.config()


def call_hook(handle: int, hook: str, attributes: dict[str, Any]) -> Any:
    step = _steps[handle]
    step.given.update(attributes)
    return step.call(hook)


def load_sqlite(path: str, connection: str, keep: list[str]) -> None:
    from .sqlite_file import load_file

    load_file(path, Database(connection, "sqlite"), keep)


class _RunLog(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        levels = ((logging.ERROR, "error"), (logging.WARNING, "warning"), (logging.INFO, "info"))
        level = next((name for floor, name in levels if record.levelno >= floor), "debug")
        call("log", level=level, message=self.format(record))


def _sleep(seconds: float) -> None:
    """Python notices Stop only between instructions, so a long sleep is cut into short ones."""
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        _system_sleep(min(left, 0.005))


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "begin": begin,
    "list": list_functions,
    "declare": declare,
    "open": open_step,
    "call": call_hook,
    "shared": lambda: _shared,
    "load_sqlite": load_sqlite,
}

_system_sleep, time.sleep = time.sleep, _sleep
sys.dont_write_bytecode = True
sys.path += [ROOT.rstrip("/"), ROOT + PACKAGE]
