"""What a program can use of a name: the arguments of a call, and the members of a class or a module."""

import inspect
from dataclasses import fields, is_dataclass

from pydantic import BaseModel

OURS = ("physics", "scenes", "viewer")
CALLED_BY_QT = {"draw", "paintEvent"}


def arguments_of(call):
    """In order. A question mark follows one that may be left out."""
    every = inspect.signature(call).parameters.values()
    is_optional = {each.name: each.default is not each.empty or "VAR" in each.kind.name for each in every}
    return [name + "?" * optional for name, optional in is_optional.items() if name != "self"]


def members_of(kind):
    names = {name for base in kind.__mro__ if base.__module__.startswith(OURS) for name in vars(base)}
    names |= {each.name for each in fields(kind)} if is_dataclass(kind) else set()
    names |= set(kind.model_fields) if issubclass(kind, BaseModel) else set()
    return sorted(name for name in names - CALLED_BY_QT if not name.startswith("_"))


def surface_of(thing):
    """From the name of each member to its arguments, or to None if it is not called. `()` is the thing itself."""
    if inspect.ismodule(thing):
        return dict.fromkeys(name for name in vars(thing) if not name.startswith("_"))
    if inspect.isfunction(thing):
        return {"()": arguments_of(thing)}
    if not inspect.isclass(thing) or not thing.__module__.startswith(OURS):
        return {}
    found = {name: getattr(thing, name, None) for name in members_of(thing)}
    surface = {
        name: arguments_of(each) if inspect.isfunction(each) or inspect.ismethod(each) else None
        for name, each in found.items()
    }
    if issubclass(thing, tuple):
        return surface | {"()": arguments_of(thing)}
    is_ours = inspect.isfunction(thing.__init__) and not issubclass(thing, BaseModel)
    return surface | ({"()": arguments_of(thing.__init__)} if is_ours else {})
