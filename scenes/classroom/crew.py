"""One crew: its seats, its stack, and what they may do to its flight."""

from collections.abc import Callable, Collection
from concurrent.futures import Future

from physics.commands import Command, Refusal, make_command
from scenes.classroom.crew_flight import CrewFlight
from scenes.classroom.register import CrewEntry, Member, Stacked, new_secret
from scenes.classroom.roles import ANY_ROLE, DIRECTOR, ROLES, objection, roles_for
from scenes.common import limits
from scenes.flying.remote_seat import NOT_FOR_OPERATORS, OVER, WAITING, Receipt, RemoteSeat, is_for_operators

JOINERS = "\u200c\u200d"  # they do not print, and some scripts need them inside a name


def tidy_name(text: str) -> str:
    name = "".join(char for char in " ".join(text.split()) if char.isprintable() or char in JOINERS).strip(
        f" {JOINERS}"
    )
    if not 0 < len(name) <= limits.NAME_LETTERS:
        raise Refusal(f"a name needs from 1 to {limits.NAME_LETTERS} letters")
    return name


class Crew:
    """A method raises `Refusal` if the member may not do it."""

    flight: CrewFlight  # the classroom gives it one

    def __init__(self, number: int, entry: CrewEntry, save: Callable[[], None]) -> None:
        self.number, self.entry, self._save = number, entry, save
        self._sending: set[int] = set()

    @property
    def seat(self) -> RemoteSeat:
        return self.flight.seat

    @property
    def title(self) -> str:
        return f"Crew {self.number}"

    def member(self, name: str) -> Member | None:
        return next((each for each in self.entry.members if each.name.casefold() == name.casefold()), None)

    def join(self, name: str, roles: Collection[str], is_present: Callable[[Member], bool]) -> Member:
        """Someone who has lost their browser gets their seat back by its name, and the old browser is shut out."""
        if member := self.member(name := tidy_name(name)):
            if is_present(member):
                raise Refusal(f"{member.name} is here already: choose another name")
            member.token = new_secret()
        else:
            if len(self.entry.members) >= limits.SEATS:
                raise Refusal(f"this crew is full, with {limits.SEATS} seats")
            for role in roles:
                self._check_free(role)
            self.entry.members.append(member := Member(name=name, roles=[each for each in ROLES if each in roles]))
        self._save()
        return member

    def remove(self, member: Member) -> None:
        self.entry.members = [each for each in self.entry.members if each is not member]
        self._save()

    def holder_of(self, role: str) -> Member | None:
        return next((each for each in self.entry.members if role in each.roles), None)

    def set_role(self, member: Member, role: str, is_held: bool, takes_it_away: bool = False) -> None:
        if is_held and role not in member.roles and not takes_it_away:
            self._check_free(role)
        for each in self.entry.members if is_held else [member]:
            each.roles = [name for name in each.roles if name != role]
        if is_held:
            member.roles = [name for name in ROLES if name == role or name in member.roles]
        self._save()

    def _check_free(self, role: str) -> None:
        if holder := self.holder_of(role):
            raise Refusal(f"{holder.name} has the {role} seat")

    def roles_for(self, command: Command) -> tuple[str, ...]:
        return roles_for(command, self.seat.heard[0].history.queue)

    def send(self, member: Member, command: Command) -> Future[Receipt]:
        if not is_for_operators(command):
            raise Refusal(NOT_FOR_OPERATORS)
        _require(member, self.roles_for(command))
        return self.seat.order(command, member.name)

    def propose(self, member: Member, *commands: Command) -> None:
        """Any role may stack any telecommand, for the seat whose it is to send."""
        _require(member, ANY_ROLE)
        if not all(map(is_for_operators, commands)):
            raise Refusal(NOT_FOR_OPERATORS)
        if len(self.entry.stack) + len(commands) > limits.STACKED_COMMANDS:
            raise Refusal(f"the stack holds at most {limits.STACKED_COMMANDS} commands")
        for each in commands:
            self.entry.stacked += 1
            self.entry.stack.append(Stacked(number=self.entry.stacked, order=each.keys, by=member.name))
        self._save()

    def withdraw(self, member: Member, number: int) -> None:
        _require(member, ANY_ROLE)
        self._unstack(number)

    def _unstack(self, number: int) -> None:
        self.entry.stack = [each for each in self.entry.stack if each.number != number]
        self._save()

    def send_stacked(self, member: Member, number: int) -> Future[Receipt]:
        """It stays on the stack if it does not leave the ground. Two clicks at once send it once."""
        stacked = next((each for each in self.entry.stack if each.number == number), None)
        if stacked is None or number in self._sending:
            raise Refusal("that command has left the stack")
        receipt = self.send(member, make_command(**stacked.order))
        self._sending.add(number)
        return receipt

    def settle_stacked(self, number: int, has_gone: bool) -> None:
        self._sending.discard(number)
        if has_gone:
            self._unstack(number)

    def clock_for(self, member: Member) -> RemoteSeat:
        """The seat, for pausing, warping or skipping."""
        _require(member, [DIRECTOR])
        if self.entry.is_over or self.seat.is_frozen:
            raise Refusal(OVER if self.entry.is_over else WAITING)
        return self.seat


def _require(member: Member, roles: Collection[str]) -> None:
    if reason := objection(roles, member.roles):
        raise Refusal(reason)
