// The field may arrive after the page has loaded, so the document listens for it.

document.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLInputElement && target.id === "secret") target.select();
});

document.addEventListener("click", async ({ target: button }) => {
  if (!(button instanceof HTMLButtonElement) || button.id !== "copy-secret") return;
  const field = /** @type {HTMLInputElement} */ (document.getElementById("secret"));
  try {
    await navigator.clipboard.writeText(field.value);
    button.textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that are served without TLS.
    field.focus();
    button.textContent = "Press Ctrl+C";
  }
});
