// Lets the keys of a phone on the page type into its entry field.
document.addEventListener("click", (event) => {
  const key = event.target instanceof Element ? event.target.closest("[data-key]") : null;
  const entry = key?.closest(".handset")?.querySelector(".handset-entry");
  if (key && entry instanceof HTMLInputElement) {
    entry.value += key.getAttribute("data-key");
    entry.focus();
  }
});
