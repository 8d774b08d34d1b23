// Follows queued work named by data-watch, and reloads the page when it ends.
import { api } from "./api.js";

const POLL_MS = 700;
const LONG_WAIT_MS = 20_000;
// A reload would cancel a link that has just been followed. A download looks the same, but leaves the page here.
const LEAVING_MS = 10_000;
let leftAt = -Infinity;
addEventListener("beforeunload", () => { leftAt = performance.now(); });

/** The page reloads once, when the last thing that it follows has ended, and opens at that thing's data-anchor. */
function ended(panel, job) {
  panel.querySelector("[data-stage]").textContent = job.stage;
  panel.querySelector("progress").value = job.progress;
  delete panel.dataset.watch;
  if (document.querySelector("[data-watch]")) return;
  setTimeout(() => {
    if (panel.dataset.anchor && job.status === "succeeded") history.replaceState(null, "", `#${panel.dataset.anchor}`);
    location.reload();
  }, Math.max(0, leftAt + LEAVING_MS - performance.now()));
}

async function watch(panel) {
  const stage = panel.querySelector("[data-stage]");
  const waiting = panel.querySelector("[data-waiting]");
  const place = panel.querySelector("[data-place]");
  let [lastPlace, since] = [null, 0];
  for (;;) {
    try {
      const job = await api("GET", panel.dataset.watch);
      if (job.status !== "queued" && job.status !== "running") return ended(panel, job);
      stage.textContent = job.stage;
      panel.querySelector("progress").value = job.progress;
      if (place) place.textContent = job.queue_place ? `Place in the queue: ${job.queue_place}` : "";
      if (job.queue_place !== lastPlace) [lastPlace, since] = [job.queue_place, performance.now()];
      if (waiting) waiting.hidden = job.status !== "queued" || performance.now() - since < LONG_WAIT_MS;
    } catch (error) {
      stage.textContent = error.message;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

document.querySelectorAll("[data-watch]").forEach(watch);
