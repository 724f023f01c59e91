// What every page is built with. Text only ever goes in as text, so nothing that a user wrote becomes markup.

export const $ = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const { colour, label, ...plain } = properties;
  const element = Object.assign(document.createElement(tag), plain);
  if (colour) element.style.color = colour;
  if (label) element.setAttribute("aria-label", label);
  element.append(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return element;
}

export const button = (text, onclick, properties = {}) =>
  make("button", { type: "button", onclick, ...properties }, text);
export const row = (cells, colour) => make("tr", { colour }, ...cells.map((cell) => make("td", {}, cell)));
export const option = (text, value = text) => make("option", { value }, text);
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const colourOf = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
export const isShown = (element) => element.offsetParent !== null;

/** Unchanged text is left alone, so that a selection in it survives. */
export function say(element, text) {
  if (element.textContent !== (text ?? "")) element.textContent = text ?? "";
}

/** Makes the children again only when their data has changed, so that no button is replaced under a finger. */
export function fill(element, data, makeChildren) {
  const key = JSON.stringify(data);
  if (element.filledWith !== key) element.replaceChildren(...makeChildren(data));
  element.filledWith = key;
}

export function clock(seconds) {
  const whole = Math.floor(Math.abs(seconds) + 1e-6);
  const [hours, minutes, rest] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const two = (number) => String(number).padStart(2, "0");
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}

const NOTICE_MS = 4000,
  NOTICE_MS_A_LETTER = 50;
let noticeTimer;

export function notify(text, isRefusal = false) {
  const notice = $("notice");
  say(notice, capitalised(text));
  notice.className = isRefusal ? "warning" : "";
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MS + NOTICE_MS_A_LETTER * text.length);
}

/** Its context, cleared, in CSS pixels and as sharp as the screen; or null while it is out of sight. */
export function drawingOn(canvas) {
  const [width, height, density] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
  if (!width || !height) return null;
  [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  pen.font = "11px system-ui, sans-serif";
  pen.lineJoin = "round";
  return { pen, width, height };
}

export function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

/** A private window may refuse storage, and the page then works until it is closed. */
export const memory = {
  get(key) {
    try {
      return sessionStorage.getItem(key) ?? localStorage.getItem(key);
    } catch {
      return null;
    }
  },
  set(key, value, { forThisTab = false } = {}) {
    try {
      for (const store of forThisTab ? [sessionStorage] : [sessionStorage, localStorage]) store.setItem(key, value);
    } catch {
      // It is only a convenience.
    }
  },
};

/** What follows the # of the address, which is then wiped, since it may be a secret on a projector. */
export function takeFragment() {
  const fragment = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  window.onhashchange = () => location.reload();
  return fragment;
}
