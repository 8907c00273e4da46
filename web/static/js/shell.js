// What every page does: it says so when the parts that refresh themselves have gone stale.

/** @param {boolean} stale */
function showStale(stale) {
  document.getElementById("offline")?.toggleAttribute("hidden", !stale);
}

document.addEventListener("htmx:error", () => showStale(true));
document.addEventListener("htmx:before:response", (event) => {
  showStale(event instanceof CustomEvent && (event.detail.ctx.response?.status ?? 0) >= 500);
});
