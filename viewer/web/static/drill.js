// The briefing, a drill's objectives, hints and diagnosis, and the debrief.

import { $, fill, make, option, row, say } from "./page.js";

const paragraphs = (texts) => texts.map((text) => make("p", {}, text));

export function drillPanel(seat) {
  const offerToState = () => ($("state").disabled = !($("cause").value && seat.holds("director") && seat.isActive));
  $("cause").onchange = offerToState;
  $("hint").onclick = () => seat.send({ command: "hint" });
  $("state").onclick = () => {
    const cause = $("cause").value;
    if (confirm(`Only the first statement counts. State this?\n\n${cause}`)) seat.send({ command: "diagnose", cause });
  };

  seat.watch(["flight"], ({ flight }) => {
    say($("briefing-text"), flight.briefing);
    say($("rules"), flight.rules);
    $("briefing").open = true;
  });

  seat.watch(["drill", "members", "clock"], ({ drill }) => {
    const isDirecting = seat.holds("director") && seat.isActive;
    say($("drill-heading"), drill?.heading ?? "FREE FLIGHT");
    fill(
      $("objectives"),
      [...(drill?.lines ?? []), ...(drill?.stated ? [`Your diagnosis: ${drill.stated}`] : [])],
      paragraphs,
    );
    if (drill?.hints.length > $("hints").childElementCount) $("briefing").open = false; // or the hint is out of sight
    fill($("hints"), drill?.hints ?? [], paragraphs);
    say($("question"), drill?.question ?? "");
    fill($("cause"), drill?.question ? drill.causes : [], (causes) => [
      option("Choose the cause", ""),
      ...causes.map((each) => option(each)),
    ]);
    say($("hint"), `Hint, −${drill?.hint_cost}`);
    $("asking").hidden = !drill?.question;
    $("hint").hidden = (drill?.hint_cost ?? null) === null || !seat.holds("director");
    $("hint").disabled = !isDirecting;
    offerToState();
    $("state").title = seat.holds("director") ? "" : "That is for the director seat.";
  });
}

export function debriefPanel(seat, { tabs, plots }) {
  $("save-debrief").onclick = () => seat.save("debrief");
  $("save-recording").onclick = () => seat.save("recording");
  seat.watch(["flight", "debrief"], ({ debrief }) => {
    tabs.offer("debrief", Boolean(debrief));
    if (!debrief) return;
    say($("headline"), debrief.headline);
    $("headline").className = { true: "passed", false: "failed" }[debrief.passed] ?? "";
    $("remarks").replaceChildren(...paragraphs(debrief.remarks ?? []));
    $("sent").replaceChildren(
      ...debrief.sent.map(([at, by, what, result]) =>
        row([at, make("div", {}, what, make("small", {}, [by, result].filter(Boolean).join(" · ")))]),
      ),
    );
    $("moments").replaceChildren(
      ...(debrief.moments ?? []).map(([at, lane, text, colour]) => row([at, make("span", { colour }, lane), text])),
    );
    $("moments-heading").hidden = !debrief.moments;
    $("briefing").open = false;
    if (debrief.evidence?.length) plots.choose(debrief.evidence);
    tabs.choose("debrief");
  });
}
