"""An exception as a diagnostic that points at the project's own line."""

import inspect
import traceback
from typing import Any

from .host import QuernError

ROOT = "/project/"
Location = dict[str, Any]


def location_of(code: Any) -> Location | None:
    """Where a function or class of the project is defined."""
    try:
        target = inspect.unwrap(code)
        file = inspect.getsourcefile(target) or ""
        line = target.__firstlineno__ if isinstance(target, type) else target.__code__.co_firstlineno
    except (AttributeError, TypeError):
        return None
    return _location(file, line, 1)


def describe(problem: BaseException) -> dict[str, Any]:
    trace = traceback.TracebackException.from_exception(problem)
    _keep_project_frames(trace)
    location = getattr(problem, "location", None) if isinstance(problem, QuernError) else None
    if isinstance(problem, SyntaxError):
        location = _location(problem.filename or "", problem.lineno or 1, problem.offset or 1)
    if location is None and trace.stack:
        frame = trace.stack[-1]
        location = _location(frame.filename, frame.lineno or 1, (frame.colno or 0) + 1)

    code, message, remedy = _explain(problem, bool(trace.stack))
    diagnostic = {"code": code, "severity": "error", "message": _sentence(message), "remedy": remedy}
    text = "".join(trace.format()).replace(ROOT, "").rstrip()
    return {
        "error": {**diagnostic, "location": location} if location else diagnostic,
        "traceback": text if trace.stack and code != "missing-package" else None,
    }


def _explain(problem: BaseException, has_traceback: bool) -> tuple[str, str, str]:
    if isinstance(problem, QuernError):
        return problem.code, problem.message, problem.remedy
    if isinstance(problem, ModuleNotFoundError) and problem.name and not problem.name.startswith("python."):
        remedy = "Tasks have the standard library, requests and the project's own modules: do without it, or use SQL."
        return "missing-package", f"The package {problem.name} is not available in Quern.", remedy
    if isinstance(problem, SyntaxError):
        return "python-syntax", f"{type(problem).__name__}: {problem.msg}", "Correct the Python at this line."
    summary = f"{type(problem).__name__}: {problem}" if str(problem) else type(problem).__name__
    remedy = "See the traceback in the run's log." if has_traceback else "Check the task's keys against its code."
    return "python-error", summary[:2000], remedy


def _keep_project_frames(trace: traceback.TracebackException) -> None:
    trace.stack = traceback.StackSummary.from_list([frame for frame in trace.stack if frame.filename.startswith(ROOT)])
    for linked in (trace.__cause__, trace.__context__):
        if linked is not None:
            _keep_project_frames(linked)


def _location(file: str, line: int, column: int) -> Location | None:
    return {"file": file.removeprefix(ROOT), "line": line, "column": column} if file.startswith(ROOT) else None


def _sentence(text: str) -> str:
    return text if text.rstrip().endswith((".", "!", "?")) else f"{text}."
