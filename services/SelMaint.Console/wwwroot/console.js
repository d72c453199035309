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
