from fastapi import APIRouter

from fullcatch.schemes import service
from fullcatch.schemes.schemas import SchemeChange, SchemeIn, SchemeOut
from fullcatch.stocks.dependencies import PathStock
from fullcatch.web import Db, Listing, Paging, listing

router = APIRouter(prefix="/stocks/{stock_id}/schemes", tags=["schemes"])


@router.get("")
def list_schemes(db: Db, stock: PathStock, window: Paging) -> Listing[SchemeOut]:
    return listing(db, service.schemes(stock), window, SchemeOut)


@router.post("", status_code=201)
def create_scheme(db: Db, stock: PathStock, body: SchemeIn) -> SchemeOut:
    scheme = service.add_scheme(db, stock, body)
    db.commit()
    return SchemeOut.model_validate(scheme)


@router.get("/{scheme_id}")
def get_scheme(db: Db, stock: PathStock, scheme_id: str) -> SchemeOut:
    return SchemeOut.model_validate(service.get_scheme(db, stock, scheme_id))


@router.put("/{scheme_id}")
def replace_scheme(db: Db, stock: PathStock, scheme_id: str, body: SchemeChange) -> SchemeOut:
    scheme = service.replace_scheme(db, stock, scheme_id, body)
    db.commit()
    return SchemeOut.model_validate(scheme)


@router.delete("/{scheme_id}", status_code=204)
def delete_scheme(db: Db, stock: PathStock, scheme_id: str) -> None:
    service.delete_scheme(db, stock, scheme_id)
    db.commit()
