// Walks the crew through a procedure. The director takes the steps, and each command is sent by the seat whose it is.

import { $, fill, option, row, say } from "./page.js";

export function procedurePanel(seat) {
  let opened = 0;

  function showStep(walk, isDirecting) {
    const readiness = walk.send && seat.readiness(walk.send);
    if (readiness && !walk.is_due) readiness.obstacle = "It has been sent.";
    fill($("step-sending"), [readiness, walk.send], () =>
      readiness ? seat.triggers(readiness, () => seat.send(walk.send.order)) : [],
    );
    const waiting =
      walk.is_due && walk.send
        ? readiness.obstacle
        : walk.may_confirm && !seat.holds("director")
          ? "The director confirms it."
          : "";
    say($("standing"), `${walk.standing} ${waiting}`);
    say($("step-text"), walk.text);
    say($("step-details"), walk.details);
    $("confirm").disabled = !(isDirecting && walk.may_confirm);
    $("branch").hidden = !walk.may_branch;
    $("branch").disabled = $("skip-step").disabled = !isDirecting;
  }

  function show() {
    const { flight, walk: latest } = seat.state;
    if (latest && latest.opened !== opened) $("procedures").value = latest.title;
    opened = latest?.opened ?? 0;
    const procedure = flight.procedures.find((each) => each.title === $("procedures").value);
    if (!procedure) return;
    const [walk, isDirecting] = [
      latest?.title === procedure.title ? latest : null,
      seat.holds("director") && seat.isActive,
    ];
    say($("begin"), walk ? "Begin again" : "Begin");
    $("begin").disabled = !isDirecting;
    say(
      $("procedure-purpose"),
      !walk ? `${procedure.purpose} The director begins it.` : walk.text ? "" : "The procedure has ended.",
    );
    $("step").hidden = !walk?.text;
    if (walk?.text) showStep(walk, isDirecting);
    const lines = walk?.lines ?? procedure.steps.map((text, place) => [place + 1, text]);
    fill($("steps"), lines, () => lines.map(([mark, text, colour]) => row([mark, text], colour)));
  }

  $("procedures").onchange = show;
  $("begin").onclick = () => seat.send({ command: "open_procedure", title: $("procedures").value });
  for (const [id, outcome] of [
    ["confirm", "confirm"],
    ["branch", "branch"],
    ["skip-step", "skip"],
  ]) {
    $(id).onclick = () => seat.send({ command: "step", outcome });
  }
  seat.watch(["flight"], ({ flight }) => {
    $("procedures").replaceChildren(...flight.procedures.map(({ title }) => option(title)));
    if (flight.procedure) $("procedures").value = flight.procedure;
  });
  seat.watch(["flight", "walk", "uplink", "members", "clock"], show);
}
