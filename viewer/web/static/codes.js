// The codes, for the wall or the printer. It is a page of its own, so that closing it cannot show the room the truth.

import { $, capitalised, make, option, say } from "./page.js";
import { instructorsSession } from "./session.js";

const session = instructorsSession();

async function show({ codes, addresses }) {
  const place = $("addresses").selectedIndex;
  const cards = codes.map(async (code, before) => {
    const image = make("img", { alt: "", src: await session.blobAddress(`crews/${before + 1}/code/${place}`) });
    return make(
      "figure",
      {},
      image,
      make("figcaption", {}, `Crew ${before + 1} `, make("b", {}, code), make("small", {}, addresses[place])),
    );
  });
  $("invitation").replaceChildren("Open ", make("b", {}, addresses[place]), " or scan your crew's code");
  $("code-cards").style.setProperty("--across", Math.min(codes.length, Math.ceil(Math.sqrt(2.2 * codes.length))));
  $("code-cards").replaceChildren(...(await Promise.all(cards)));
}

try {
  const room = await session.json("seat");
  $("addresses").replaceChildren(...room.addresses.map((each) => option(each)));
  Object.assign($("addresses"), { hidden: room.addresses.length < 2, onchange: () => show(room) });
  await show(room);
} catch (error) {
  say($("invitation"), `${capitalised(error.message)}.`);
}
