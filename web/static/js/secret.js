const field = /** @type {HTMLInputElement} */ (document.getElementById("secret"));
const button = /** @type {HTMLButtonElement} */ (document.getElementById("copy-secret"));

field.addEventListener("focus", () => field.select());
button.addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(field.value);
    button.textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that are served without TLS.
    field.focus();
    button.textContent = "Press Ctrl+C";
  }
});
