from fastapi import APIRouter

from fullcatch.accounts.dependencies import Me
from fullcatch.errors import ForbiddenError
from fullcatch.groups import service
from fullcatch.groups.dependencies import OwnedGroup, PathGroup
from fullcatch.groups.schemas import GroupIn, GroupOut, MemberChange, MemberOut
from fullcatch.groups.tables import Group, Member
from fullcatch.record.history import note
from fullcatch.web import Db, Listing, Paging, listing

router = APIRouter(prefix="/groups", tags=["groups"])


@router.get("")
def list_groups(me: Me, window: Paging) -> Listing[GroupOut]:
    shown = list(me.groups.values())[window.offset :][: window.limit]
    items = [GroupOut.model_validate(group) for group in shown]
    return Listing(items=items, total=len(me.groups), **window.model_dump())


@router.post("", status_code=201)
def create_group(db: Db, me: Me, body: GroupIn) -> GroupOut:
    """Only someone who owns a group may start another, since an owner can bring new people to the server."""
    if not me.groups_as("owner"):
        cure = "Ask an owner, or the server's host, to start it and invite you."
        raise ForbiddenError("New group", "only the owner of a group may start another.", cure)
    group = service.add_group(db, body.name)
    db.add(Member(group_id=group.id, user_id=me.id, role="owner"))
    db.commit()
    return GroupOut(id=group.id, name=group.name, role="owner")


@router.get("/{group_id}")
def get_group(group: PathGroup) -> GroupOut:
    return GroupOut.model_validate(group)


@router.patch("/{group_id}")
def rename_group(db: Db, group: OwnedGroup, body: GroupIn) -> GroupOut:
    db.get_one(Group, group.id).name = body.name
    note(db, group.id, f"renamed the group from “{group.name}” to “{body.name}”")
    db.commit()
    return GroupOut(id=group.id, name=body.name, role=group.role)


@router.get("/{group_id}/members")
def list_members(db: Db, group: PathGroup, window: Paging) -> Listing[MemberOut]:
    return listing(db, service.members(group.id), window, MemberOut)


@router.patch("/{group_id}/members/{user_id}")
def change_member(db: Db, group: OwnedGroup, user_id: str, body: MemberChange) -> MemberOut:
    member = service.get_member(db, group.id, user_id)
    service.change_role(db, member, body.role)
    db.commit()
    return MemberOut.model_validate(member)


@router.delete("/{group_id}/members/{user_id}", status_code=204)
def remove_member(db: Db, me: Me, group: PathGroup, user_id: str) -> None:
    """An owner may remove anyone, and anyone may leave. What they did stays in the record."""
    if user_id != me.id:
        me.require("owner", group.id)
    service.change_role(db, service.get_member(db, group.id, user_id), None)
    db.commit()
