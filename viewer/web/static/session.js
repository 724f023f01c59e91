// The line to the server: requests, and the feed of sections, which reconnects by itself.

import { $, make, memory, notify, takeFragment } from "./page.js";

const RETRY_MS = 1000,
  SILENCE_MS = 8000,
  PATIENCE_MS = 90000,
  DOWNLOAD_MS = 20000,
  SHUT_OUT = [401, 403];
const UNREACHABLE = "the server cannot be reached";

export class Refused extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export class Session {
  /** `root` is where its addresses begin. */
  constructor(root, token) {
    Object.assign(this, { root, token, state: {}, watchers: [], acting: Promise.resolve() });
  }

  async request(path, body, patienceMs = PATIENCE_MS) {
    const headers = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const options = body ? { method: "POST", body: JSON.stringify(body), headers } : { headers };
    const waiting = new AbortController(),
      timer = setTimeout(() => waiting.abort(), patienceMs);
    const response = await fetch(`${this.root}/${path}`, { ...options, signal: waiting.signal }).catch(() => null);
    clearTimeout(timer);
    if (!response) throw new Refused(UNREACHABLE, 0);
    if (response.ok) return response;
    const reason = await response.json().then(
      (answer) => answer.error,
      () => response.statusText,
    );
    throw new Refused(reason, response.status);
  }

  async json(path, body) {
    return (await this.request(path, body)).json();
  }

  async blobAddress(path) {
    return URL.createObjectURL(await (await this.request(path)).blob());
  }

  /** Resolves to whether it was done. Actions keep their order, but none goes long after its click. */
  act(action) {
    const clickedMs = Date.now();
    const attempt = async () => {
      try {
        if (!$("offline").hidden) throw new Refused(UNREACHABLE, 0);
        if (Date.now() - clickedMs > SILENCE_MS) throw new Refused("the server was busy, so try again", 0);
        const { notice } = await this.json("act", action);
        if (notice) notify(notice);
        else $("notice").hidden ||= $("notice").className === "warning";
        return true;
      } catch (error) {
        notify(`Refused: ${error.message}.`, true);
        return false;
      }
    };
    return (this.acting = this.acting.then(attempt));
  }

  async save(path) {
    try {
      const response = await this.request(path);
      const [, download] = response.headers.get("Content-Disposition").match(/filename="(.*)"/);
      const href = URL.createObjectURL(await response.blob());
      make("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
    } catch (error) {
      notify(`${error.message}.`, true);
    }
  }

  /** Calls `show` with the state whenever one of these sections changes, once they have all come. */
  watch(names, show) {
    this.watchers.push({ names, show });
  }

  /** `onShutOut` is called if the server no longer knows this token. */
  connect(onShutOut) {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}${this.root}/watch`, [
      "ashwatch",
      this.token,
    ]);
    const giveUp = async () => {
      clearTimeout(watchdog);
      Object.assign(socket, { onmessage: null, onclose: null }).close();
      $("offline").hidden = false;
      const error = await this.request("seat", null, SILENCE_MS).then(
        () => null,
        (refusal) => refusal,
      );
      if (SHUT_OUT.includes(error?.status)) onShutOut();
      else setTimeout(() => this.connect(onShutOut), RETRY_MS);
    };
    let watchdog = setTimeout(giveUp, SILENCE_MS); // a wireless link can go without a word
    socket.onclose = giveUp;
    socket.onmessage = ({ data }) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(giveUp, SILENCE_MS);
      $("offline").hidden = true;
      this.show(JSON.parse(data));
    };
  }

  /** After a reconnection every section comes again, and those that are the same must not reset their panels. */
  show(sections) {
    const isNew = ([name, value]) => JSON.stringify(value) !== JSON.stringify(this.state[name]);
    const changed = Object.fromEntries(Object.entries(sections).filter(isNew));
    Object.assign(this.state, changed);
    for (const { names, show } of this.watchers) {
      if (names.some((name) => name in changed) && names.every((name) => name in this.state)) show(this.state);
    }
  }
}

/** The secret is kept for this tab alone, since the next person at this browser may be a trainee. */
export function instructorsSession(secret = takeFragment() || memory.get("secret") || "") {
  memory.set("secret", secret, { forThisTab: true });
  return new Session("/api/instructor", secret);
}
