// A button that writes the usual unit into each empty field that names one in data-usual, as if it had been typed.

addEventListener("click", ({ target }) => {
  if (!target.closest?.("[data-usual-units]")) return;
  for (const input of document.querySelectorAll("input[data-usual]")) {
    if (input.value) continue;
    input.value = input.dataset.usual;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
});
