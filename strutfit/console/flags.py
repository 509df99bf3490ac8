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

    def run(**values: Any) -> None:
        given = {name: {key: values.pop(key) for key in keys} for name, keys in members.items()}
        values |= {name: group(**given[name]) for name, group in groups.items()}
        for group in (values[name] for name in groups if hasattr(values[name], "join")):
            group.join(command.__name__, list(values.values()))
        with ExitStack() as contexts:
            for group in (values[name] for name in groups if hasattr(values[name], "around")):
                contexts.enter_context(group.around())
            command(**values)

    declared = [_declared(each) for some in (own, *members.values()) for each in some.values()]
    run.__doc__, vars(run)["__signature__"] = command.__doc__, Signature(declared)
    return run


def _declared(parameter: Parameter) -> Parameter:
    kind, said = get_args(parameter.annotation)
    if isinstance(said, Argument):
        declared = typer.Argument(**said._asdict(), hidden=not said.help)
    else:
        declared = typer.Option(flag(parameter.name), **said._asdict())
    return parameter.replace(kind=Parameter.KEYWORD_ONLY, annotation=Annotated[kind, declared])
