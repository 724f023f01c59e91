// The plan, the pictures, and the log with its alarms.

import { $, button, fill, isShown, make, option, row, say } from "./page.js";

export function planPanel(seat) {
  seat.watch(["plan", "members"], ({ plan }) =>
    fill($("spans-ahead"), [plan.spans, seat.holds()], ([spans, mayPlan]) =>
      spans.map(({ cells, colour, pass_s }) => {
        const offer =
          pass_s !== null &&
          mayPlan &&
          button("Plan", () => seat.act({ do: "plan", pass_s }), { className: "small", label: "Plan imaging" });
        return row([...cells, offer], colour);
      }),
    ),
  );
}

export function picturesPanel(seat, { tabs }) {
  let figures = new Map(),
    developing = Promise.resolve();

  function figureOf(path) {
    const image = make("img", { alt: "", onclick: () => figure.classList.toggle("large") });
    const figure = make("figure", {}, image, make("figcaption"));
    image.onload = () => URL.revokeObjectURL(image.src);
    developing = developing
      .then(async () => {
        if (figure.isConnected) image.src = await seat.blobAddress(path);
      })
      .catch(() => figures.forEach((each, key) => each === figure && figures.delete(key)));
    return figure;
  }

  function show() {
    const { flight, pictures } = seat.state;
    if (!(pictures && isShown($("pictures")))) return;
    figures = new Map(
      pictures.map(([number, caption]) => {
        const path = `pictures/${number}/${$("channel").value}`,
          key = `${flight.number} ${path}`;
        const figure = figures.get(key) ?? figureOf(path);
        say(figure.lastChild, caption);
        return [key, figure];
      }),
    );
    $("gallery").replaceChildren(...figures.values());
  }

  $("channel").onchange = show;
  tabs.onChange(show);
  seat.watch(["flight"], ({ flight }) => {
    $("channel").replaceChildren(...Object.entries(flight.channels).map(([name, title]) => option(title, name)));
    $("channel").hidden = $("channel").length < 2;
  });
  seat.watch(["flight", "pictures"], show);
}

export function logPanel(seat) {
  $("acknowledge").onclick = () => seat.send({ command: "acknowledge" });
  $("writing").onsubmit = async (event) => {
    event.preventDefault();
    const text = $("remark").value.trim();
    if (text && (await seat.send({ command: "log", text }))) $("remark").value = "";
  };
  seat.watch(["log"], ({ log }) =>
    fill($("lines"), log.lines, (lines) => lines.map(([text, colour]) => make("div", { colour }, text))),
  );
  seat.watch(["log", "members", "clock"], ({ log, clock }) => {
    const [level, text] = log.alarm ?? [];
    Object.assign($("alarm"), { hidden: !level || clock.state === "over", className: `bar ${level}` });
    say($("alarm-text"), text);
    $("acknowledge").disabled = !(seat.holds() && seat.isActive);
  });
}
