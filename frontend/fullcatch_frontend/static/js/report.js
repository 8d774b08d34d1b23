// Follows figures.js in the report's one script. It draws the figures, and saves the files that repeat the run.

for (const details of document.querySelectorAll("details")) details.open = true;
for (const button of document.querySelectorAll("[data-file]")) {
  button.addEventListener("click", () => saveText(JSON.parse(document.getElementById(button.dataset.file).textContent), button.dataset.file));
}
drawFigures(document);
