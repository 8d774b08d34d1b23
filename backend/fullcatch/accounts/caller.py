"""Who is asking, and what they may do."""

from dataclasses import dataclass

from fullcatch.errors import ForbiddenError, NotFoundError
from fullcatch.groups.tables import ROLES, Role
from fullcatch_core.errors import InputError


@dataclass(frozen=True)
class Membership:
    id: str
    name: str
    role: Role


@dataclass(frozen=True)
class Caller:
    """`groups` is by id. `csrf` is empty for a caller with a token."""

    id: str
    username: str
    name: str
    groups: dict[str, Membership]
    credential_id: str
    csrf: str

    def has(self, role: Role, group_id: str) -> bool:
        return group_id in self.groups and ROLES.index(self.groups[group_id].role) >= ROLES.index(role)

    def groups_as(self, role: Role) -> list[Membership]:
        """The groups in which the caller has this role or a higher one."""
        return [group for group in self.groups.values() if self.has(role, group.id)]

    def require(self, role: Role, group_id: str) -> None:
        if group_id not in self.groups:
            raise NotFoundError("Group")
        if not self.has(role, group_id):
            group = self.groups[group_id]
            cause = f"your role there is {group.role}, and this needs an {role}."
            raise ForbiddenError(group.name, cause, "Ask one of the group's owners.")

    def editable_groups(self) -> list[Membership]:
        """Refuses a caller who has none."""
        if not (groups := self.groups_as("editor")):
            raise ForbiddenError("Account", "you are not an editor in any group.", "Ask a group's owner.")
        return groups

    def group_to_edit(self, group_id: str | None) -> str:
        """The group that is named, or else the only one in which the caller can edit."""
        if group_id:
            self.require("editor", group_id)
            return group_id
        choices = self.editable_groups()
        if len(choices) > 1:
            raise InputError("Request, group_id", "you can edit in several groups.", "Name one of them.")
        return choices[0].id
