// What every page does.

/**
 * Says so when the parts that refresh themselves have gone stale.
 * @param {boolean} stale
 */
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

// A long form is sent from its foot, so what was refused may be out of sight.
document.addEventListener("htmx:after:swap", (event) => {
  if (!(event instanceof CustomEvent) || event.detail.ctx.response?.status !== 422) return;
  const refused = document.querySelector('form[hx-post] [aria-invalid="true"]');
  if (refused instanceof HTMLElement) refused.focus();
});

// In a short window the side bar's links scroll, and this page's may be among the last.
const current = document.querySelector(".side nav [aria-current]");
const links = current?.closest("nav");
if (current && links)
  links.scrollTop = current.getBoundingClientRect().bottom - links.getBoundingClientRect().bottom + 32;
