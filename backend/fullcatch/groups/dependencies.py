from typing import Annotated

from fastapi import Depends

from fullcatch.accounts.caller import Membership
from fullcatch.accounts.dependencies import Me


async def _group(me: Me, group_id: str) -> Membership:
    me.require("viewer", group_id)
    return me.groups[group_id]


async def _owned(me: Me, group_id: str) -> Membership:
    me.require("owner", group_id)
    return me.groups[group_id]


PathGroup = Annotated[Membership, Depends(_group)]
OwnedGroup = Annotated[Membership, Depends(_owned)]
