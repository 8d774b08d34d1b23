// Shows a new token or link, which the server cannot show again, and brings the list below it up to date.
import { send } from "./api.js";
import { byId, localTimes } from "./dom.js";

const panel = byId("issued");
const field = panel.querySelector("input");
const copy = panel.querySelector("button");

addEventListener("answer", async ({ detail }) => {
  field.value = detail.url ?? detail.token;
  copy.textContent = "Copy";
  panel.hidden = false;
  field.focus();
  field.select();
  const html = await (await send("GET", location.href)).text();
  byId("issued-list").replaceWith(new DOMParser().parseFromString(html, "text/html").getElementById("issued-list"));
  localTimes(byId("issued-list"));
});

copy.addEventListener("click", async () => {
  field.select();
  // A page that is not on HTTPS or localhost has no clipboard.
  copy.textContent = await Promise.resolve().then(() => navigator.clipboard.writeText(field.value)).then(() => "Copied", () => "Press Ctrl-C");
});
