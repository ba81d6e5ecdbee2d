"""Giving keys to actions, so that no key does two things and the menu always has one."""

from __future__ import annotations

from collections.abc import Mapping

from game.formats.errors import InputError
from game.formats.key_names import key_names
from game.settings import KeySettings

MENU = "pause"
Bindings = dict[str, tuple[str, ...]]


def rebind(keys: KeySettings, action: str, value: object) -> Bindings:
    """Give `action` a key or a list of keys. Returns all that changed, such as {"keys.jump": ("J",)}, for saving.

    Raises InputError, and changes nothing, for an unknown key or if no key would be left for the menu.
    """
    before = dict(vars(keys))
    after = resolved(keys, {action: key_names(value)})
    vars(keys).update(after)
    return {f"keys.{each}": names for each, names in after.items() if each == action or names != before[each]}


def resolved(keys: KeySettings, chosen: Mapping[str, tuple[str, ...]]) -> Bindings:
    """Every action's keys, once the chosen ones are given.

    A contested key goes to a chosen action; among those, to one that doesn't have it by default; then to the last.
    An action that loses its only key gets one that the winner gave up, so the two swap.
    """
    before: Bindings = vars(keys)
    defaults: Bindings = vars(KeySettings())
    wanted = {**before, **chosen}
    claims = [
        (name, action)
        for action in (*(each for each in before if each not in chosen), *chosen)
        for name in wanted[action]
    ]
    claims.sort(key=lambda claim: (claim[1] in chosen, claim[0] not in defaults[claim[1]]))
    owners = dict(claims)
    after = {action: tuple(name for name in names if owners[name] == action) for action, names in wanted.items()}
    for action in sorted(after, key=lambda each: each != MENU):
        if wanted[action] and not after[action]:
            spare = [name for name in (*before[owners[wanted[action][0]]], *defaults[action]) if name not in owners]
            after[action] = tuple(spare[:1])
            owners.update(dict.fromkeys(after[action], action))
    if not after[MENU]:
        raise InputError(f"that would leave no key for the menu. Give keys.{MENU} a key of its own.")
    return after
