"""Binds keys to actions, so that no key has two actions and the menu always has a key."""

from __future__ import annotations

from collections.abc import Mapping

from game.formats.errors import InputError
from game.formats.key_names import key_names
from game.settings import KeySettings

MENU = "pause"  # the action that opens the menu
Bindings = dict[str, tuple[str, ...]]  # from an action to the names of its keys


def rebind(keys: KeySettings, action: str, value: object) -> Bindings:
    """Bind a key or a list of keys to `action`, and return the changes to save, such as {"keys.jump": ("J",)}.

    Raises InputError, and changes nothing, for an unknown key or if no key would be left for the menu.
    """
    before = dict(vars(keys))
    after = resolve_conflicts(keys, {action: key_names(value)})
    vars(keys).update(after)
    return {f"keys.{each}": names for each, names in after.items() if each == action or names != before[each]}


def resolve_conflicts(keys: KeySettings, chosen: Mapping[str, tuple[str, ...]]) -> Bindings:
    """Return the keys of every action after the `chosen` bindings are applied. `keys` is not changed.

    An action that loses its only key receives one that the winning action gave up, so the two swap keys.
    Raises InputError if no key would be left for the menu.
    """
    before: Bindings = vars(keys)
    defaults: Bindings = vars(KeySettings())
    wanted = {**before, **chosen}
    owners = _key_owners(wanted, chosen, defaults)

    after: Bindings = {}
    for action, names in wanted.items():
        after[action] = tuple(name for name in names if owners[name] == action)

    menu_first = sorted(after, key=lambda action: action != MENU)
    for action in menu_first:
        if wanted[action] and not after[action]:
            lost_key = wanted[action][0]
            winner = owners[lost_key]
            free_keys = [name for name in (*before[winner], *defaults[action]) if name not in owners]
            if free_keys:
                after[action] = (free_keys[0],)
                owners[free_keys[0]] = action

    if not after[MENU]:
        raise InputError(f"that would leave no key for the menu. Give keys.{MENU} a key of its own.")
    return after


def _key_owners(wanted: Bindings, chosen: Mapping[str, tuple[str, ...]], defaults: Bindings) -> dict[str, str]:
    """Return the action that gets each key.

    When several actions want one key, a chosen action wins. If that leaves a tie, an action that does not have the key
    by default wins. If that too leaves a tie, the last action wins.
    """

    def priority(claim: tuple[str, str]) -> tuple[bool, bool]:
        name, action = claim
        return action in chosen, name not in defaults[action]

    unchanged = [action for action in wanted if action not in chosen]
    claims = [(name, action) for action in (*unchanged, *chosen) for name in wanted[action]]
    return dict(sorted(claims, key=priority))  # A later claim replaces an earlier one.
