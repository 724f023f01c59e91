"""`class.json`: all that a class needs to go on after a crash, beside its crews' recordings."""

import secrets
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, Self

from filelock import FileLock, Timeout
from pydantic import AfterValidator, BaseModel, Field

from physics.commands import make_command
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.common.files import write_whole
from scenes.common.folders import data_folder
from scenes.readers.text import decode, read_bytes

FORMAT, NAME = 1, "class.json"
CODE_LETTERS, CODE_LENGTH = "23456789ABCDEFGHJKMNPQRSTUVWXYZ", 6  # none that can be taken for another
Secret = Annotated[str, Field(min_length=32)]
Order = Annotated[dict[str, Any], AfterValidator(lambda keys: make_command(**keys).keys)]


def new_secret() -> str:
    return secrets.token_urlsafe(24)


class Member(BaseModel):
    name: str
    roles: list[str] = []
    token: Secret = Field(default_factory=new_secret)


class Stacked(BaseModel):
    number: int
    order: Order
    by: str


class Scheduled(BaseModel):
    tick: int
    order: Order


class CrewEntry(BaseModel):
    code: Annotated[str, Field(min_length=CODE_LENGTH)]
    members: list[Member] = []
    stack: list[Stacked] = []
    stacked: int = 0  # so far, so that no number is used twice
    flight: int = 0  # how many it has begun
    is_frozen: bool = False
    is_paused: bool = False
    is_over: bool = False
    scheduled: list[Scheduled] = []


class Register(BaseModel):
    format: int = FORMAT
    title: str
    utc: str
    key: str  # of what it was started with, so that the same command finds it again
    secret: Secret = Field(default_factory=new_secret)
    is_closed: bool = False
    crews: Annotated[list[CrewEntry], Field(min_length=1, max_length=limits.CREWS)]

    @classmethod
    def new(cls, title: str, key: str, crews: int) -> Self:
        codes: set[str] = set()
        while len(codes) < crews:
            codes.add("".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH)))
        entries = [CrewEntry(code=each, is_frozen=crews > 1) for each in codes]
        return cls(title=title, utc=f"{datetime.now(UTC):%Y-%m-%d %H:%M}", key=key, crews=entries)

    def save(self, folder: Path) -> None:
        write_whole(folder / NAME, self.model_dump_json(indent=1))


def read_register(folder: Path) -> Register:
    with inside(folder / NAME):
        text = decode(read_bytes(folder / NAME, limits.SCENE_BYTES)).lstrip("\ufeff")
        register = validated(lambda: Register.model_validate_json(text))
        if register.format > FORMAT:
            raise BadInput(
                f"format {register.format} is newer than this Ashwatch, which reads up to {FORMAT}; upgrade Ashwatch"
            )
    return register


def new_folder() -> Path:
    """Only its owner may look in, since the register holds the secrets."""
    folder = data_folder() / "classes" / f"class-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}"
    folder.mkdir(0o700, parents=True)
    return folder


def lock_of(folder: Path) -> FileLock:
    return FileLock(folder / "class.lock", thread_local=False, blocking=False)


def unfinished(key: str | None = None) -> Path | None:
    """The folder of the last class that had this key, or any key, unless it was closed or is still going on."""
    for path in sorted((data_folder() / "classes").glob(f"*/{NAME}"), reverse=True):
        try:
            register = read_register(path.parent)
            if key in (None, register.key):
                with lock_of(path.parent):
                    return None if register.is_closed else path.parent
        except Timeout:
            return None
        except BadInput:  # it is left as it is, and its recordings still replay
            continue
    return None
