// The instructor's page: the controls, which act on one crew or on all.

import { crewCard, overview } from "./crew_card.js";
import { $, capitalised, fill, notify, option, say } from "./page.js";
import { instructorsSession } from "./session.js";

const SKIP_S = 600;
const WRONG = "That is not this class's secret. Copy the whole of the address that Ashwatch gave.";

function controls(session, numbers) {
  const target = () => ($("target").value ? { crew: Number($("target").value) } : {});
  const whom = () => $("target").selectedOptions[0].text.toLowerCase();
  const act = (action) => session.act({ ...action, ...target() });
  const chosen = () =>
    numbers.filter((number) => (target().crew ?? number) === number).map((number) => session.state[`crew ${number}`]);

  function offer() {
    const states = chosen().map((crew) => crew.clock.state);
    const isGoing = states.some((state) => state !== "over");
    say($("thaw"), states.includes("frozen") ? "Go on" : "Start");
    say($("skip"), `Skip to the next ${chosen()[0].is_limited ? "contact" : "pass"}`);
    $("thaw").disabled = !states.some((state) => ["waiting", "frozen"].includes(state));
    $("freeze").disabled = !states.some((state) => ["flying", "paused"].includes(state));
    $("cancel").hidden = !chosen().some((crew) => crew.has_scheduled);
    for (const id of ["skip", "skip-by", "inject", "end"]) $(id).disabled = !isGoing;
    for (const number of numbers) $(`crew-${number}`).classList.toggle("targeted", target().crew === number);
  }

  function listFaults() {
    const fitted = session.state.faults.filter((_, place) => (target().crew ?? place + 1) === place + 1).flat();
    const units = new Map(fitted.map(([name, ...rest]) => [name, rest]));
    fill($("unit"), [...units.keys()], () => [...units].map(([name, [title]]) => option(title, name)));
    fill($("fault"), units.get($("unit").value)[1], (faults) => faults.map((each) => option(each)));
  }

  $("target").replaceChildren(option("Every crew", ""), ...numbers.map((number) => option(`Crew ${number}`, number)));
  $("target").onchange = () => {
    offer();
    listFaults();
  };
  $("unit").onchange = listFaults;
  for (const id of ["thaw", "freeze", "cancel"]) $(id).onclick = () => act({ do: id });
  $("skip").onclick = () => {
    const ending = chosen().filter(({ clock }) => clock.skip_would_end && clock.state !== "over").length;
    if (!ending || confirm(`For ${ending} of them the drill ends before the next one comes. Skip to its end?`))
      act({ do: "skip" });
  };
  $("skip-by").onclick = () => act({ do: "skip", by_s: SKIP_S });
  $("end").onclick = () => confirm(`End the flight of ${whom()} now?`) && act({ do: "end" });
  $("fly").onclick = () => {
    const isUnderWay = chosen().some(({ clock }) => !["over", "waiting"].includes(clock.state));
    if (!isUnderWay || confirm(`This ends the present flight of ${whom()}. Go on?`))
      act({ do: "fly", scene: $("scene").value || null });
  };
  $("inject").onclick = async () => {
    const [unit, fault] = [$("unit"), $("fault")];
    const action = {
      do: "inject",
      unit: unit.value,
      fault: fault.value,
      after_s: Number($("after").value),
      cured_by_reset: $("curable").checked,
    };
    if ($("after").reportValidity() && (await act(action)))
      notify(`${unit.selectedOptions[0].text}, ${fault.value.toLowerCase()}: for ${whom()}.`);
  };
  session.watch(["faults"], listFaults);
  session.watch(["room"], ({ room }) =>
    fill($("scene"), room.scenes, (scenes) => [
      option("The same scene again", ""),
      ...scenes.map(([name, kind, title]) => option(`${kind === "drill" ? "Drill" : "Free flight"}: ${title}`, name)),
    ]),
  );
  session.watch(
    numbers.map((number) => `crew ${number}`),
    offer,
  );
}

function projector(session) {
  $("view").onchange = () => session.act({ do: "project", crew: session.state.projected.crew, view: $("view").value });
  for (const page of ["codes", "projector"])
    $(`open-${page}`).onclick = () => window.open(`/${page}#${session.token}`, page);
  session.watch(["room", "projected"], ({ room, projected }) => {
    fill($("view"), room.views, (views) => views.map((view) => option(`${capitalised(view)} view`, view)));
    $("view").value = projected.view;
    $("open-projector").hidden = room.has_window;
  });
}

function openClass(session, codes) {
  const numbers = codes.map((_, place) => place + 1);
  let lastNotice = null;
  $("crews").replaceChildren(...numbers.map((number) => crewCard(session, number, codes[number - 1])));
  for (const part of [controls, overview, projector]) part(session, numbers);
  $("attempts").onclick = () => session.save("attempts");
  session.watch(["room"], ({ room }) => say($("folder"), `The recordings and debriefs are kept in ${room.folder}`));
  session.watch(["notices"], ({ notices }) => {
    const fresh = notices.filter(([place]) => place > (lastNotice ?? -1));
    if (fresh.length) notify(fresh.map(([, text]) => text).join(" "));
    lastNotice = notices.at(-1)?.[0];
  });
  $("door").hidden = true;
  session.watch(["room"], () => ($("class").hidden = false));
  session.connect(() => location.reload());
}

async function begin(session) {
  try {
    const { codes } = await session.json("seat");
    openClass(session, codes);
  } catch (error) {
    $("door").hidden = false;
    say($("problem"), !session.token ? "" : error.status === 403 ? WRONG : `${capitalised(error.message)}.`);
  }
}

$("door").onsubmit = (event) => {
  event.preventDefault();
  begin(instructorsSession($("secret").value.split("#").at(-1).trim()));
};
begin(instructorsSession());
