// What every page does: it says so when the parts that refresh themselves have gone stale.

/** @param {boolean} stale */
function showStale(stale) {
  document.getElementById("offline")?.toggleAttribute("hidden", !stale);
}

document.addEventListener("htmx:error", () => showStale(true));
document.addEventListener("htmx:before:response", (event) => {
  showStale(event instanceof CustomEvent && (event.detail.ctx.response?.status ?? 0) >= 500);
});

// A refresh would fold up what someone has opened to read.
document.addEventListener("htmx:before:request", (event) => {
  if (event.target instanceof Element && event.target.matches("[data-live]:has(details[open])")) event.preventDefault();
});
