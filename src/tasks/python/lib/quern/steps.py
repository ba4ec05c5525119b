"""Finds a task's code, and binds it to one step of a run."""

import difflib
import importlib
import inspect
from collections.abc import Callable
from datetime import date
from typing import Any

from .database import Database
from .functions import FunctionTask
from .host import QuernError
from .problems import location_of
from .tasks import Outcome, PythonTask
from .validation import REQUIRED, Field, build, fields_of_class, fields_of_function

PACKAGE = "python"
Code = FunctionTask | type[PythonTask]
Spec = dict[str, Any]


def import_module(path: str) -> Any:
    name = f"{PACKAGE}.{path}".rstrip(".")
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as problem:
        if not f"{name}.".startswith(f"{problem.name}."):
            raise
        file = name.replace(".", "/") + ".py"
        raise QuernError(f"There is no file {file}.", "Create it, or correct the name.", "missing-file") from None


def functions_in(path: str) -> list[tuple[str, FunctionTask]]:
    found = [(name, code) for name, code in vars(import_module(path)).items() if isinstance(code, FunctionTask)]
    if not found:
        raise QuernError(f"The module {path} has no tasks.", "Put @task above a function.", "empty-group")
    return found


def find_code(path: str) -> Code:
    module_path, _, name = path.rpartition(".")
    module = import_module(module_path)
    code = getattr(module, name, None)
    if isinstance(code, FunctionTask) or (isinstance(code, type) and issubclass(code, PythonTask)):
        return code
    if inspect.isfunction(code):
        return FunctionTask(code)
    if code is not None:
        remedy = "Name a function, or a subclass of PythonTask, as module.name."
        raise QuernError(f"{path} is not a task.", remedy, "invalid-task")
    close = difflib.get_close_matches(name, list(vars(module)), n=1)
    remedy = f"Did you mean {close[0]}?" if close else "Write it as module.name."
    raise QuernError(f"{module.__name__} has no {name}.", remedy, "unknown-task")


def input_fields(code: Code) -> list[Field]:
    if isinstance(code, FunctionTask):
        return code.input_fields()
    return fields_of_class(getattr(code, "InputType", None))


class Step:
    """One task with one set of values. Making it checks them."""

    def __init__(self, code: Code, spec: Spec, shared: dict[str, Any]) -> None:
        self.code = code
        kind = PythonTask if isinstance(code, FunctionTask) else code
        self.task = kind.__new__(kind)
        self.given = self.task._given = {**_attributes(spec), "shared": shared}
        self.task.__init__()
        self.extras: dict[str, Any] = spec["extras"]

    def check(self) -> None:
        inputs = self.given["inputs"]
        inputs.update({field.name: field.value_from(inputs, "input") for field in input_fields(self.code)})
        if isinstance(self.code, FunctionTask):
            self._arguments(self.code.func)
            return
        for field in fields_of_function(self.task.run):
            if field.default is REQUIRED and field.name not in inputs:
                remedy = "Declare it in InputType, or remove it: the context is self."
                raise Failed(f"Nothing gives run() its argument {field.name}.", remedy, self.task.run)
        if hasattr(self.code, "ConfigType"):
            values = {**self.task.parameters, **self.extras}
            self.given["settings"] = build(self.code.ConfigType, values, "parameter")

    def config(self) -> None:
        if isinstance(self.code, FunctionTask):
            for name in self.code.sources:
                self.task.src(name)
            for name in self.code.outputs:
                self.task.out(name)
        else:
            _settle(self.task.config, **self.extras)

    @property
    def has_cleanup(self) -> bool:
        if isinstance(self.code, FunctionTask):
            return self.code.cleanup_func is not None
        # One that needs arguments is a helper that happens to have the name.
        hook = self.task.cleanup
        return self.code.cleanup is not PythonTask.cleanup and all(
            field.default is not REQUIRED for field in fields_of_function(hook)
        )

    def call(self, hook: str) -> Any:
        if isinstance(self.code, FunctionTask):
            func = {"run": self.code.func, "cleanup": self.code.cleanup_func}.get(hook)
            return func and _settle(func, **self._arguments(func))
        method = getattr(self.task, hook)
        return _settle(method, **(self._offered(method, self.given["inputs"]) if hook == "run" else {}))

    def _arguments(self, func: Callable[..., Any]) -> dict[str, Any]:
        """Binds by name: the context, a connection, a parameter, an input or the item."""
        given = self.given
        objects = {**given["connections"], "context": self.task}
        items = {name: given[name] for name in ("item", "pipeline_item") if given[name] is not None}
        values = {**items, **given["task_parameters"], **given["inputs"]}
        bound = {
            field.name: objects[field.name] if field.name in objects else field.value_from(values, "parameter")
            for field in fields_of_function(func)
        }
        return {**self._offered(func, {**given["task_parameters"], **given["inputs"]}), **bound}

    @staticmethod
    def _offered(func: Callable[..., Any], values: dict[str, Any]) -> dict[str, Any]:
        """Those of the values that the function takes."""
        if inspect.unwrap(func).__code__.co_flags & inspect.CO_VARKEYWORDS:
            return values
        names = {field.name for field in fields_of_function(func)}
        return {name: value for name, value in values.items() if name in names}


class Failed(QuernError):
    """A hook returned `fail(…)`, or cannot be called. It has no traceback, so it points at the hook."""

    def __init__(self, message: str, remedy: str, hook: Callable[..., Any]) -> None:
        super().__init__(message, remedy)
        self.location = location_of(hook)


def _settle(hook: Callable[..., Any], /, **arguments: Any) -> Any:
    returned = hook(**arguments)
    if inspect.iscoroutine(returned) or inspect.isgenerator(returned):
        returned.close()
        raise Failed(f"{hook.__name__} never ran: it is async, or it yields.", "Make it a plain function.", hook)
    if not isinstance(returned, Outcome):
        return returned
    if returned.is_err:
        raise Failed(str(returned.value or "The task reported a failure."), "Fix that, and run it again.", hook)
    return returned.value


def _attributes(spec: Spec) -> dict[str, Any]:
    arguments = spec["attributes"]["run_arguments"]
    inputs = spec["attributes"]["inputs"]
    return {
        **spec["attributes"],
        "run_arguments": {**arguments, **{key: date.fromisoformat(arguments[key]) for key in ("start_dt", "end_dt")}},
        "inputs": {**inputs, **{name: date.fromisoformat(inputs[name]) for name in spec["dateInputs"]}},
        "connections": {
            each["name"]: each["settings"] if each["type"] == "api" else Database(each["name"], each["type"])
            for each in spec["connections"]
        },
    }
