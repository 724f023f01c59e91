// One crew, on the instructor's page: its seats, its truth and its score.

import { $, button, fill, make, row, say } from "./page.js";

const CARDS_IN_SIGHT = 3;

const clockText = ({ text, state, warp }) =>
  `${text} ${state !== "flying" ? state : warp > 1 ? `at ${Math.round(warp)}×` : ""}`;

/** A line for each crew, where there are too many cards to take in at once. A click goes to the card. */
export function overview(session, numbers) {
  $("overview").parentElement.hidden = numbers.length <= CARDS_IN_SIGHT;
  for (const number of numbers) {
    const line = Object.assign(row([`Crew ${number}`, "", "", "", "", ""]), {
      onclick: () => $(`crew-${number}`).scrollIntoView({ block: "center" }),
    });
    $("overview").append(line);
    session.watch(
      [`crew ${number}`, `members ${number}`],
      ({ [`crew ${number}`]: crew, [`members ${number}`]: members }) => {
        const seats = `${members.filter((each) => each.is_here).length} of ${members.length}`;
        [seats, clockText(crew.clock), crew.link[1], crew.score?.text, crew.alarm?.[1]].forEach((text, place) =>
          say(line.cells[place + 1], text),
        );
        line.cells[5].style.color = crew.alarm ? `var(--${crew.alarm[0]})` : "";
      },
    );
  }
}

function memberRow(session, crew, { name, roles, is_here }) {
  const chips = Object.keys(session.state.room.roles).map((role) => {
    const isHeld = roles.includes(role);
    const chip = button(role, () => session.act({ do: isHeld ? "take" : "give", crew, name, role }), {
      className: "small",
    });
    chip.setAttribute("aria-pressed", isHeld);
    return chip;
  });
  const remove = () => confirm(`Take ${name} out of crew ${crew}?`) && session.act({ do: "remove", crew, name });
  const who = make("span", { className: is_here ? "" : "muted" }, is_here ? name : `${name} (away)`);
  return row([
    who,
    make("span", { className: "buttons" }, ...chips, button("✕", remove, { className: "small", label: "Remove" })),
  ]);
}

function showBar(bar, kind, [look, text]) {
  Object.assign(bar, { className: `${kind} bar ${look ?? ""}`, hidden: !text });
  say(bar, text);
}

export function crewCard(session, number, code) {
  const card = Object.assign($("crew").content.firstElementChild.cloneNode(true), { id: `crew-${number}` });
  const part = (name) => card.querySelector(`.${name}`);
  const [own, members, truth] = ["crew", "members", "truth"].map((name) => `${name} ${number}`);
  const isProjected = () => session.state.projected.crew === number;
  const showTruth = () =>
    part("values").replaceChildren(
      ...(card.querySelector("details").open ? session.state[truth] : []).map((cells) => row(cells)),
    );

  say(card.querySelector("h1"), `Crew ${number}`);
  say(part("code"), code);
  card.querySelector("details").ontoggle = showTruth;
  part("project").onclick = () =>
    session.act({ do: "project", crew: isProjected() ? null : number, view: $("view").value });
  for (const file of ["debrief", "recording"]) part(file).onclick = () => session.save(`crews/${number}/${file}`);

  session.watch(["projected"], () => part("project").setAttribute("aria-pressed", isProjected()));
  session.watch([truth], showTruth);
  session.watch(["room", members], (state) =>
    part("members").replaceChildren(...state[members].map((each) => memberRow(session, number, each))),
  );
  session.watch([own], ({ [own]: crew }) => {
    const { score } = crew;
    say(part("clock"), clockText(crew.clock));
    say(part("title"), `${crew.title} · seed ${crew.seed}`);
    say(part("truth"), crew.truth.join("\n"));
    showBar(part("link"), "link", crew.link);
    showBar(part("alarm"), "alarm", crew.alarm ?? []);
    fill(part("glance"), crew.glance, (glance) =>
      glance.map(([title, text]) => make("div", {}, make("small", {}, title), text)),
    );
    fill(part("log"), crew.log, (lines) => lines.map(([text, colour]) => make("div", { colour }, text)));
    fill(part("score"), score, () => {
      const className = { true: "passed", false: "failed" }[score?.passed] ?? "";
      return score
        ? [make("b", { className }, score.text), make("p", { className: "muted" }, score.lines.join("\n"))]
        : [];
    });
    part("debrief").disabled = !crew.has_debrief;
  });
  return card;
}
