"""Groups and their members. Callers commit."""

from sqlalchemy import Select, select, update
from sqlalchemy.orm import Session

from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.tables import Group, Member, Role
from fullcatch.record.history import note
from fullcatch_core.errors import InputError, suggest


def add_group(db: Session, name: str) -> Group:
    group = Group(name=name)
    db.add(group)
    db.flush()
    note(db, group.id, f"created the group “{name}”")
    return group


def first_group(db: Session) -> Group:
    """The oldest group, which holds the examples. A new installation is given one."""
    return db.scalar(select(Group).order_by(Group.created_at).limit(1)) or add_group(db, "Working group")


def group_named(db: Session, name_or_id: str) -> Group:
    """For the command line, which may reach any group."""
    groups = db.scalars(select(Group).order_by(Group.name)).all()
    found = [group for group in groups if name_or_id in (group.id, group.name)]
    if len(found) > 1:
        raise InputError(
            name_or_id, "several groups have this name.", f"Give one id: {', '.join(g.id for g in found)}."
        )
    if not found:
        known = suggest(name_or_id, [group.name for group in groups]) if groups else ""
        raise InputError(name_or_id, "there is no such group.", f"Add --new to create it. {known}".strip())
    return found[0]


def lock_group(db: Session, group_id: str) -> None:
    """Make others who lock this group wait until this transaction ends. A write does so on both databases."""
    db.execute(update(Group).where(Group.id == group_id).values(name=Group.name))


def members(group_id: str) -> Select[Member]:
    return select(Member).where(Member.group_id == group_id).order_by(Member.created_at, Member.user_id)


def get_member(db: Session, group_id: str, user_id: str) -> Member:
    member = db.get(Member, (group_id, user_id))
    if member is None:
        raise NotFoundError("Member")
    return member


def change_role(db: Session, member: Member, role: Role | None) -> None:
    """With no role, the member leaves the group."""
    lock_group(db, member.group_id)
    others = members(member.group_id).where(Member.role == "owner", Member.user_id != member.user_id)
    if member.role == "owner" and role != "owner" and db.scalar(others.limit(1)) is None:
        raise ConflictError(
            member.name, "this is the group's only owner.", "Make someone else an owner first."
        )
    if role is None:
        db.delete(member)
        note(db, member.group_id, f"removed {member.name} from the group")
    elif role != member.role:
        note(db, member.group_id, f"changed the role of {member.name} from {member.role} to {role}")
        member.role = role
