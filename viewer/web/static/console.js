// The trainee's page: joining, and then the console, whose panels each watch their own sections of the feed.

import { commandsPanel } from "./commands.js";
import { crewPanel } from "./crew.js";
import { debriefPanel, drillPanel } from "./drill.js";
import { headerPanel } from "./header.js";
import { logPanel, picturesPanel, planPanel } from "./mission.js";
import { $, capitalised, memory, say, takeFragment } from "./page.js";
import { Plots } from "./plots.js";
import { procedurePanel } from "./procedure.js";
import { Seat } from "./seat.js";
import { Tabs } from "./tabs.js";
import { valuesPanel } from "./values.js";
import { viewsPanel } from "./views.js";

const RETRY_MS = 1000;
const SHUT_OUT = "This browser no longer has a seat. It was taken up elsewhere or removed, or this is a new class.";
const PANELS = [
  headerPanel,
  valuesPanel,
  viewsPanel,
  commandsPanel,
  procedurePanel,
  planPanel,
  picturesPanel,
  logPanel,
  drillPanel,
  crewPanel,
  debriefPanel,
];

function forgetSeat() {
  memory.set("token", "");
  location.reload();
}

function openConsole(token, who) {
  const seat = new Seat(token, who, forgetSeat);
  seat.watch(["flight"], () => ($("console").hidden = false)); // first, since the panels measure themselves
  const parts = { tabs: new Tabs(seat), plots: new Plots(seat) };
  for (const panel of PANELS) panel(seat, parts);
  $("join").hidden = true;
  seat.connect(() => location.reload());
}

function askToJoin(code, reason) {
  say($("join-problem"), reason);
  $("code").value = code || (memory.get("code") ?? "");
  $("name").value = memory.get("name") ?? "";
  $("join").hidden = false;
  $($("code").value ? "name" : "code").focus();
  $("join").onsubmit = async (event) => {
    event.preventDefault();
    const roles = [...$("wanted").querySelectorAll(":checked")].map((box) => box.value);
    try {
      const { token, ...who } = await new Seat().json("join", { code: $("code").value, name: $("name").value, roles });
      for (const [key, value] of Object.entries({ token, name: who.name, code: who.code })) memory.set(key, value);
      openConsole(token, who);
    } catch (error) {
      say($("join-problem"), `${capitalised(error.message)}.`);
    }
  };
}

/** A browser that has a seat goes straight back to it, unless it has been given another crew's code. */
async function begin(code) {
  const token = memory.get("token");
  const who = token ? await new Seat(token).json("seat").catch((error) => ({ error })) : {};
  if (who.error && who.error.status !== 401) setTimeout(() => begin(code), RETRY_MS);
  else if (who.name && (!code || code === who.code)) openConsole(token, who);
  else askToJoin(code, who.error && !code ? SHUT_OUT : "");
}

begin(takeFragment());
