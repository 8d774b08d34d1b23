// Saves the reference points that are typed in.
import { api } from "./api.js";
import { byId, numberOrText, showMessage } from "./dom.js";

const form = byId("agree");
const filled = (selector) => [...form.querySelectorAll(selector)].filter((input) => input.value.trim());

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const ages = filled("[data-age]").map((input) => numberOrText(input.value));
  try {
    await api("POST", `/stocks/${form.dataset.stock}/agreed-points`, {
      points: Object.fromEntries(filled("[data-point]").map((input) => [input.dataset.point, numberOrText(input.value)])),
      unit: form.unit.value.trim() || null,
      fbar_ages: ages.length ? ages : null,
      reason: form.reason.value,
    });
    location.assign(location.pathname);
  } catch (error) {
    showMessage(form.querySelector("[role=alert]"), error.message);
  }
});
