const banner = document.getElementById("connection-lost");
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

// A screen on the wall has nobody to press reload, so this never gives up.
async function reconnect() {
  if (!banner.hidden) {
    return;
  }
  banner.hidden = false;
  while (!banner.hidden) {
    await pause(2000);
    const resumed = await Blazor.reconnect().catch(() => false);
    if (resumed) {
      banner.hidden = true;
    } else if (await fetch("/health/ready").then(answer => answer.ok, () => false)) {
      location.reload();
      return;
    }
  }
}

Blazor.start({
  // A link that is followed while the page connects must load anew, or the old page stays under the new address.
  ssr: { disableDomPreservation: true },
  circuit: {
    // One WebSocket and no request before it, so a load balancer needs no sticky sessions.
    configureSignalR: connection => connection.withUrl("_blazor", { transport: 1, skipNegotiation: true }),
    reconnectionHandler: { onConnectionDown: reconnect, onConnectionUp: () => (banner.hidden = true) },
  },
});

// Blazor shows this when a page has failed, and does not reconnect it.
new MutationObserver(() => pause(30000).then(reconnect)).observe(document.getElementById("blazor-error-ui"), { attributes: true });

document.addEventListener("click", event => {
  // A double click must not give a button's confirmation too.
  if (event.detail > 1 && event.target.closest(".action-form button")) {
    event.preventDefault();
  }
  if (event.target.closest("[data-skip]")) {
    const heading = document.querySelector("h1");
    heading.tabIndex = -1;
    heading.focus();
  }
});

window.selectLine = (box, line) => {
  const lines = box.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  box.focus();
  box.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  box.scrollTop = (line - 5) * parseFloat(getComputedStyle(box).lineHeight);
};

// A browser may refuse its storage, and the pages work without it.
window.remember = (key, text) => {
  try { localStorage.setItem(key, text); } catch { }
};
window.recall = key => {
  try { return localStorage.getItem(key); } catch { return null; }
};

// Of several selectors, the first that is on the page. The focus goes to that element or the first control in it.
window.focusOn = (...selectors) => {
  const found = selectors.map(selector => document.querySelector(selector)).find(Boolean);
  const controls = "input, select, textarea, button, [tabindex]";
  const target = found?.matches(controls) ? found : found?.querySelector(controls);
  for (let details = target?.closest("details"); details; details = details.parentElement.closest("details")) {
    details.open = true;
  }
  target?.focus();
};

// After a removal the next row's button lies under the pointer, which a double click must not press.
document.addEventListener("click", event => {
  if (event.detail > 1 && event.target.closest("[data-once]")) {
    event.stopImmediatePropagation();
  }
}, { capture: true });

// A design's diagram has no asset to lead to, so a box ticks its component in the outline beside it.
document.addEventListener("click", event => {
  const box = event.target.closest(".draft-diagram a[href^='/component']");
  if (box) {
    event.preventDefault();
    const id = new URL(box.href).searchParams.get("id");
    document.querySelector(`.outline [data-component="${CSS.escape(id)}"]`)?.click();
  }
}, { capture: true });

// On an outline's tick boxes, the arrows move from row to row and a letter presses the button that has it.
document.addEventListener("keydown", event => {
  const ticks = ".outline [type=checkbox]";
  if (!event.target.matches?.(ticks) || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (step) {
    const boxes = [...document.querySelectorAll(ticks)];
    boxes[boxes.indexOf(event.target) + step]?.focus();
    event.preventDefault();
  } else {
    document.querySelector(`.structure-tools [data-key="${CSS.escape(event.key.toUpperCase())}"]`)?.click();
  }
});
