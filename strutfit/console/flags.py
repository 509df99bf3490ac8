"""From Python arguments to flags, in the commands' options and in messages alike.

A command's argument is `Annotated` with an `Option` or an `Argument`. Or its type is a dataclass
of such fields: a group of options that many commands share. A group with a method `join` is told
the command's name and all its arguments, before the command runs. One with a method `around` gives
a context for it to run in.
"""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import is_dataclass
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, NamedTuple, get_args

import typer

from wallspec.core.errors import InputError

_IRREGULAR = {
    "as_json": "json",
    "folder": "out",
    "formats": "format",
    "lines": "line",
    "settings": "set",
}

Texts = list[str] | None  # of an option that can be repeated


class Option(NamedTuple):
    help: str
    metavar: str | None = None


class Argument(Option):
    """Known by its place. Without help it is hidden."""


def flag(name: str) -> str:
    """The flag for a Python argument.

    >>> flag("up_to_percent"), flag("as_strut"), flag("lines")
    ('--up-to', '--as-strut', '--line')
    """
    return "--" + _IRREGULAR.get(name, name).removesuffix("_percent").replace("_", "-")


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, with the options of its groups spread out after its own."""
    own = dict(signature(command).parameters)
    groups = {
        name: own.pop(name).annotation for name in [*own] if is_dataclass(own[name].annotation)
    }
    members = {name: signature(group).parameters for name, group in groups.items()}

    every = [each for some in (own, *members.values()) for each in some.values()]

    def run(**values: Any) -> None:
        values = {each.name: _read(each, values[each.name]) for each in every}
        given = {name: {key: values.pop(key) for key in keys} for name, keys in members.items()}
        values |= {name: group(**given[name]) for name, group in groups.items()}
        for group in (values[name] for name in groups if hasattr(values[name], "join")):
            group.join(command.__name__, list(values.values()))
        with ExitStack() as contexts:
            for group in (values[name] for name in groups if hasattr(values[name], "around")):
                contexts.enter_context(group.around())
            command(**values)

    declared = list(map(_declared, every))
    run.__doc__, vars(run)["__signature__"] = command.__doc__, Signature(declared)
    return run


def _declared(parameter: Parameter) -> Parameter:
    kind, said = get_args(parameter.annotation)
    if _number_kind(parameter):  # read by `_read`, whose errors are like all our others
        kind, said = str | None, said._replace(metavar=said.metavar or "N")
        if isinstance(parameter.default, int | float):
            parameter = parameter.replace(default=str(parameter.default))
    if isinstance(said, Argument):
        declared = typer.Argument(**said._asdict(), hidden=not said.help)
    else:
        declared = typer.Option(flag(parameter.name), **said._asdict())
    return parameter.replace(kind=Parameter.KEYWORD_ONLY, annotation=Annotated[kind, declared])


def _number_kind(parameter: Parameter) -> type | None:
    kind = get_args(parameter.annotation)[0]
    return next((each for each in (int, float) if each in (kind, *get_args(kind))), None)


def _read(parameter: Parameter, typed: Any) -> Any:
    kind = _number_kind(parameter)
    try:
        return typed if kind is None or typed is None else kind(typed)
    except ValueError:
        wanted = "a whole number" if kind is int else "a number"
        raise InputError(f'{flag(parameter.name)} "{typed}": give {wanted}.') from None
