"""One test of whether a computation can be trusted, and its outcome."""

from pydantic import BaseModel


class Check(BaseModel):
    key: str
    label: str
    value: float
    rule: str
    passed: bool
    worst: str | None = None

    @classmethod
    def at_most(cls, key: str, label: str, value: float, limit: float, worst: str | None = None) -> "Check":
        return cls(
            key=key, label=label, value=value, rule=f"≤ {limit:g}", passed=bool(value <= limit), worst=worst
        )

    @classmethod
    def at_least(cls, key: str, label: str, value: float, limit: float, worst: str | None = None) -> "Check":
        return cls(
            key=key, label=label, value=value, rule=f"≥ {limit:g}", passed=bool(value >= limit), worst=worst
        )

    @classmethod
    def below(cls, key: str, label: str, value: float, limit: float) -> "Check":
        return cls(key=key, label=label, value=value, rule=f"< {limit:g}", passed=bool(value < limit))


def all_passed(checks: list[Check]) -> bool:
    return all(check.passed for check in checks)
