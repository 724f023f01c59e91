// The clock and its controls, which are the director's, and the bar that says whether the spacecraft is heard.

import { $, fill, option, say } from "./page.js";

const HELD = {
  waiting: "Waiting for the instructor to start.",
  frozen: "The instructor has frozen the flight.",
  paused: "The director has stopped the clock.",
  over: "The flight is over.",
};

const WOULD_END = "The drill ends before the next one comes. Skip to the end, and be marked as things stand?";
const WOULD_LEAVE = "There are commands on the stack. Leave this contact without sending them?";

export function headerPanel(seat) {
  $("pause").onclick = () => seat.act({ do: seat.state.clock.state === "paused" ? "fly" : "pause" });
  $("warp").onchange = () => seat.act({ do: "fly", warp: Number($("warp").value) }).then(() => $("warp").blur());
  $("skip").onclick = () => {
    const { flight, uplink, stack, clock } = seat.state;
    const wouldLeave = flight.is_limited && uplink.is_open && stack.length;
    const doubt = clock.skip_would_end ? WOULD_END : wouldLeave ? WOULD_LEAVE : "";
    if (!doubt || confirm(doubt)) seat.act({ do: "skip" });
  };

  seat.watch(["flight", "members"], ({ flight }) => {
    document.title = `Crew ${flight.crew}: ${flight.title} – Ashwatch`;
    say($("title"), flight.title);
    say($("seat"), `Crew ${flight.crew} · ${seat.who.name} · ${seat.roles.join(", ") || "watching"}`);
    say($("skip"), `Skip to the next ${flight.is_limited ? "contact" : "pass"}`);
    $("pace").hidden = !seat.holds("director");
  });

  seat.watch(["flight", "clock"], ({ flight, clock }) => {
    const isSkipping = !flight.warps.includes(clock.warp) && clock.state !== "over";
    say($("clock"), `${clock.text}${clock.warp > 1 && clock.state === "flying" ? " ≫" : ""}`);
    say($("utc"), `${clock.utc} UTC`);
    say($("pause"), clock.state === "paused" ? "Fly on" : "Pause");
    fill($("warp"), isSkipping, () => [
      ...flight.warps.map((warp) => option(`${warp}×`, warp)),
      ...(isSkipping ? [option("skipping", "")] : []),
    ]);
    if (document.activeElement !== $("warp"))
      $("warp").value = isSkipping ? "" : clock.state === "over" ? 1 : clock.warp;
    for (const id of ["pause", "warp", "skip"]) $(id).disabled = !seat.isActive;
    say($("held"), HELD[clock.state]);
    $("held").hidden = clock.state === "flying";
  });

  seat.watch(["link"], ({ link }) => {
    $("link").className = `bar ${link.look}`;
    say($("link-status"), link.status);
    say($("link-details"), link.details);
  });
}
