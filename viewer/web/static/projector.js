// The 3D view, drawn by the server a picture at a time. A click fills the screen.

import { $, capitalised, say } from "./page.js";
import { instructorsSession } from "./session.js";

const RETRY_MS = 1000;
const session = instructorsSession();
document.body.onclick = () =>
  document.fullscreenElement ? document.exitFullscreen() : document.body.requestFullscreen();

async function showNext() {
  const [picture, last] = [$("picture"), $("picture").src];
  try {
    picture.src = await session.blobAddress("projector");
    await picture.decode();
    URL.revokeObjectURL(last);
    say($("problem"), "");
    picture.hidden = false;
    requestAnimationFrame(showNext); // which waits while the page is out of sight
  } catch (error) {
    picture.hidden = true;
    say($("problem"), `${capitalised(error.message)}.`);
    setTimeout(showNext, RETRY_MS);
  }
}

showNext();
