// Who is in the crew, and who holds each role.

import { $, button, capitalised, make, row, say } from "./page.js";

export function crewPanel(seat) {
  say($("invitation"), `Others join this crew at ${location.host}, with the code ${seat.who.code}.`);
  $("another").onclick = seat.forget;
  $("leave").onclick = async () =>
    confirm("Give up your seat and its roles?") && (await seat.act({ do: "leave" })) && seat.forget();

  seat.watch(["flight", "members"], ({ flight, members }) => {
    const roles = Object.entries(flight.roles).map(([role, duties]) => {
      const [holder, isOwn] = [members.find((member) => member.roles.includes(role)), seat.holds(role)];
      const change = () => seat.act({ do: "role", role, is_held: !isOwn });
      const what = make(
        "div",
        {},
        make("b", {}, `${capitalised(role)}: `),
        holder?.name ?? "nobody",
        holder?.is_here === false && " (away; the instructor can move the role)",
        make("small", {}, `It ${duties}.`),
      );
      return row([
        what,
        (isOwn || !holder) &&
          button(isOwn ? "Give up" : "Take", change, {
            className: "small",
            label: `${isOwn ? "Give up" : "Take"} ${role}`,
          }),
      ]);
    });
    $("roles").replaceChildren(...roles);
    $("members").replaceChildren(
      ...members.map(({ name, is_here }) => row([name, is_here ? "here" : "away"], is_here ? "" : "var(--muted)")),
    );
  });
}
