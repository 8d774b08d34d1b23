// Draws the figures that the server put in the page, and saves them as CSV, SVG or PNG.

export const PLOT_CONFIG = { responsive: true, displayModeBar: false };

function save(figure, plot, format) {
  const filename = figure.key;
  if (format !== "csv") {
    Plotly.downloadImage(plot, { format, filename, width: 1000, height: 560, scale: format === "png" ? 2 : 1 });
    return;
  }
  // The byte-order mark tells Excel that the file is UTF-8.
  saveText(`\ufeff${figure.csv}`, `${filename}.csv`);
}

function saveText(text, filename) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

export async function drawFigures(root) {
  for (const node of root.querySelectorAll("[data-figure]")) {
    if (!node.isConnected) return;
    const closed = node.closest("details:not([open])");
    if (closed) closed.addEventListener("toggle", () => drawFigures(closed), { once: true });
    if (closed || "started" in node.dataset) continue;
    node.dataset.started = "";
    const figure = JSON.parse(node.querySelector("script").textContent);
    const plot = node.querySelector(".plot");
    for (const button of node.querySelectorAll("[data-save]")) {
      button.addEventListener("click", () => save(figure, plot, button.dataset.save));
    }
    await Plotly.newPlot(plot, figure.plot.data, figure.plot.layout, PLOT_CONFIG);
    node.dataset.drawn = "";
    // Lets the page respond between figures.
    await new Promise((resolve) => setTimeout(resolve));
  }
}
