// The instructor's page: the controls, which act on one crew or on all, and the codes to put on the wall.

import { crewCard } from "./crew_card.js";
import { $, capitalised, fill, make, memory, notify, option, say, takeFragment } from "./page.js";
import { Session } from "./session.js";

const SKIP_S = 600;

function controls(session, numbers) {
  const target = () => ($("target").value ? { crew: Number($("target").value) } : {});
  const whom = () => $("target").selectedOptions[0].text.toLowerCase();
  const act = (action) => session.act({ ...action, ...target() });
  const chosen = () => numbers.filter((number) => (target().crew ?? number) === number).map((number) => session.state[`crew ${number}`]);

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
    const [, , faults] = session.state.faults.find(([name]) => name === $("unit").value);
    fill($("fault"), faults, () => faults.map((each) => option(each)));
  }

  $("target").replaceChildren(option("Every crew", ""), ...numbers.map((number) => option(`Crew ${number}`, number)));
  $("target").onchange = offer;
  $("unit").onchange = listFaults;
  for (const id of ["thaw", "freeze", "skip", "cancel"]) $(id).onclick = () => act({ do: id });
  $("skip-by").onclick = () => act({ do: "skip", by_s: SKIP_S });
  $("end").onclick = () => confirm(`End the flight of ${whom()} now?`) && act({ do: "end" });
  $("fly").onclick = () => {
    const isUnderWay = chosen().some(({ clock }) => !["over", "waiting"].includes(clock.state));
    if (!isUnderWay || confirm(`This ends the present flight of ${whom()}. Go on?`)) act({ do: "fly", scene: $("scene").value || null });
  };
  $("inject").onclick = async () => {
    const [unit, fault] = [$("unit"), $("fault")];
    const action = { do: "inject", unit: unit.value, fault: fault.value, after_s: Number($("after").value), cured_by_reset: $("curable").checked };
    if (await act(action)) notify(`${unit.selectedOptions[0].text}, ${fault.value.toLowerCase()}: for ${whom()}.`);
  };
  session.watch(["faults"], ({ faults }) => {
    fill($("unit"), faults, () => faults.map(([name, title]) => option(title, name)));
    listFaults();
  });
  session.watch(["room"], ({ room }) =>
    fill($("scene"), room.scenes, (scenes) => [
      option("The same scene again", ""),
      ...scenes.map(([name, kind, title]) => option(`${kind === "drill" ? "Drill" : "Free flight"}: ${title}`, name)),
    ]),
  );
  session.watch(numbers.map((number) => `crew ${number}`), offer);
}

function codes(session, numbers) {
  async function show() {
    const [{ room }, place] = [session.state, $("addresses").selectedIndex];
    say($("address"), room.addresses[place]);
    const cards = numbers.map(async (number) => {
      const image = make("img", { alt: "", src: await session.blobAddress(`crews/${number}/code/${place}`) });
      return make("figure", {}, image, make("figcaption", {}, `Crew ${number}`, make("b", {}, room.codes[number - 1])));
    });
    $("code-cards").replaceChildren(...(await Promise.all(cards)));
    if (!$("codes").open) $("codes").showModal();
  }

  $("show-codes").onclick = $("addresses").onchange = show;
  $("hide-codes").onclick = () => $("codes").close();
  session.watch(["room"], ({ room }) => {
    fill($("addresses"), room.addresses, (addresses) => addresses.map((each) => option(each)));
    $("addresses").hidden = room.addresses.length < 2;
  });
}

function projector(session) {
  $("view").onchange = () => session.act({ do: "project", crew: session.state.projected.crew, view: $("view").value });
  $("open-projector").onclick = () => window.open(`/projector#${session.token}`, "projector");
  session.watch(["room", "projected"], ({ room, projected }) => {
    fill($("view"), room.views, (views) => views.map((view) => option(`${capitalised(view)} view`, view)));
    $("view").value = projected.view;
    $("open-projector").hidden = room.has_window;
  });
}

function openClass(session, count) {
  const numbers = Array.from({ length: count }, (_, place) => place + 1);
  let lastNotice = null;
  $("crews").replaceChildren(...numbers.map((number) => crewCard(session, number)));
  for (const part of [controls, codes, projector]) part(session, numbers);
  $("attempts").onclick = () => session.save("attempts");
  session.watch(["room"], ({ room }) => say($("folder"), `The recordings and debriefs are kept in ${room.folder}`));
  session.watch(["notices"], ({ notices }) => {
    const fresh = notices.filter(([place]) => place > (lastNotice ?? -1));
    if (fresh.length) notify(fresh.map(([, text]) => text).join(" "));
    lastNotice = notices.at(-1)?.[0];
  });
  $("door").hidden = true;
  $("class").hidden = false;
  session.connect(() => location.reload());
}

/** The secret is kept for this tab alone, since the next person at this browser may be a trainee. */
async function begin(secret) {
  const session = new Session("/api/instructor", secret);
  try {
    const { crews } = await session.json("seat");
    memory.set("secret", secret, { forThisTab: true });
    openClass(session, crews);
  } catch (error) {
    $("door").hidden = false;
    say($("problem"), secret ? `${capitalised(error.message)}.` : "");
  }
}

$("door").onsubmit = (event) => {
  event.preventDefault();
  begin($("secret").value.split("#").at(-1).trim());
};
begin(takeFragment() || memory.get("secret"));
