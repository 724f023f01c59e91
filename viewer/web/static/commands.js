// Making commands, the crew's stack, the on-board queue, and what came of each that was sent.

import { $, button, fill, make, option, row, say } from "./page.js";

function inputFor(field) {
  const [id, title] = [`argument-${field.key}`, field.meaning];
  if (!field.choices.length) {
    const input = make("input", { id, title, value: field.first, placeholder: field.hint, autocomplete: "off" });
    return { field, input, read: () => input.value };
  }
  const input = make("select", { id, title }, ...field.choices.map(([text]) => option(text)));
  input.selectedIndex = Math.max(
    0,
    field.choices.findIndex(([, value]) => value === field.first),
  );
  return { field, input, read: () => field.choices[input.selectedIndex][1] };
}

function commandForm(seat) {
  let inputs = [];
  const chosen = () => seat.state.flight.forms.find((form) => form.name === $("command").value);
  const valueOf = (key) => inputs.find(({ field }) => field.key === key)?.read();
  const applies = ({ field }) => !field.modes.length || field.modes.includes(valueOf("mode"));

  async function submit(what) {
    const order = Object.fromEntries(inputs.filter(applies).map(({ field, read }) => [field.key, read()]));
    if (await seat.act({ do: what, order: { ...order, command: chosen().name }, at: $("at").value }))
      $("at").value = "";
  }

  function offer() {
    const form = chosen();
    const readiness = seat.readiness({ ...form, roles: form.roles_by_unit[valueOf("unit")] ?? form.roles });
    for (const each of inputs) each.input.hidden = each.title.hidden = !applies(each);
    say(
      $("purpose"),
      readiness.obstacle ? `${readiness.obstacle}${seat.holds() ? " You can add it to the stack." : ""}` : form.purpose,
    );
    fill($("sending"), readiness, () => seat.triggers(readiness, () => submit("send")));
    $("add").disabled = !seat.holds();
  }

  function layOut() {
    inputs = chosen()
      .fields.map(inputFor)
      .map((each) => ({ ...each, title: make("label", { htmlFor: each.input.id }, each.field.title) }));
    $("arguments").replaceChildren(...inputs.flatMap(({ title, input }) => [title, input]));
  }

  $("form").onchange = ({ target }) => {
    if (target === $("command")) layOut();
    offer();
  };
  $("add").onclick = () => submit("stack");
  seat.watch(["flight"], ({ flight }) => {
    $("command").replaceChildren(...flight.forms.map((form) => option(form.title, form.name)));
    $("command").value = (flight.forms.find((form) => seat.holds(...form.roles)) ?? flight.forms[0]).name;
    layOut();
  });
  seat.watch(["flight", "uplink", "members", "clock"], offer);
}

export function commandsPanel(seat) {
  commandForm(seat);
  $("list").onclick = () => seat.send({ command: "list_schedule" });

  seat.watch(["flight", "stack", "uplink", "members", "clock"], ({ stack }) => {
    const ready = stack.map((each) => ({ ...each, readiness: seat.readiness(each), mayRemove: seat.holds() }));
    fill($("stack"), ready, () =>
      ready.map(({ number, text, by, roles, readiness, mayRemove }) => {
        const remove = button("✕", () => seat.act({ do: "unstack", number }), {
          className: "small",
          label: "Remove",
          disabled: !mayRemove,
        });
        const triggers = seat.triggers(readiness, () => seat.act({ do: "send_stacked", number }), "small");
        const from = make("small", {}, `from ${by}, for ${roles.length > 2 ? "any seat" : roles.join(" or ")}`);
        return row([make("div", {}, text, from), make("span", { className: "buttons" }, ...triggers, remove)]);
      }),
    );
  });

  seat.watch(["history", "uplink", "members", "clock"], ({ history }) => {
    $("list").disabled = Boolean(seat.obstacle([]));
    const queue = history.queue.map((each) => ({ ...each, obstacle: seat.obstacle(each.roles) }));
    fill($("queue"), queue, () =>
      queue.map(({ entry, at, text, order, obstacle }) =>
        row([
          entry,
          at,
          text,
          button("Delete", () => seat.send(order), {
            className: "small",
            disabled: Boolean(obstacle),
            title: obstacle,
          }),
        ]),
      ),
    );
  });

  seat.watch(["history"], ({ history }) =>
    fill($("history"), history.sent, (sent) =>
      sent.map(([, at, state, text, by, colour]) =>
        row([at, state, make("div", {}, text, make("small", {}, by))], colour),
      ),
    ),
  );
}
