// Every parameter's last value, with its limits. Tick one to plot it.

import { $, make, say } from "./page.js";

export function valuesPanel(seat, { plots }) {
  let lines = [];

  function narrow() {
    const words = $("search").value.toLowerCase().split(/\s+/);
    for (const { parameter, row } of lines) {
      row.hidden = !words.every((word) => `${parameter.name} ${parameter.meaning}`.toLowerCase().includes(word));
    }
    for (const { heading } of lines) heading.hidden = true;
    for (const { heading, row } of lines) heading.hidden &&= row.hidden;
  }

  function tick() {
    for (const { parameter, box } of lines) box.checked = plots.names.includes(parameter.name);
  }

  $("search").oninput = narrow;
  plots.onChoice = tick;

  seat.watch(["flight"], ({ flight }) => {
    const headings = new Map();
    lines = flight.parameters.map((parameter) => {
      const { name, group, meaning, limits_text: limits } = parameter;
      if (!headings.has(group))
        headings.set(group, make("tr", { className: "group" }, make("td", { colSpan: 3 }, group)));
      const [box, value] = [make("input", { type: "checkbox", onchange: () => plots.toggle(name) }), make("td")];
      const cells = [make("td", {}, make("label", {}, box, name)), value, make("td", { title: limits }, limits)];
      return {
        parameter,
        box,
        value,
        heading: headings.get(group),
        row: make("tr", { title: `${name}: ${meaning}` }, ...cells),
      };
    });
    $("parameters").replaceChildren(...new Set(lines.flatMap(({ heading, row }) => [heading, row])));
    narrow();
    tick();
  });

  seat.watch(["flight", "values"], ({ values }) => {
    $("parameters").classList.toggle("stale", !values.is_fresh);
    lines.forEach(({ value }, place) => {
      const [text, isOut] = values.readings[place] ?? ["–", false];
      say(value, text);
      value.classList.toggle("out", isOut);
    });
  });

  seat.watch(["link"], ({ link }) => say($("freshness"), link.freshness));
}
