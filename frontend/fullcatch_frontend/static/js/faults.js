// A script that fails says so, and frees the button that was last pressed. It imports nothing, so it loads when others do not.
let pressed = null;

function report(cause) {
  const notice = document.getElementById("page-error");
  notice.textContent = `This page failed (${cause}), so what you asked for may not have been done. Reload it and try again. If it persists, report this message.`;
  notice.hidden = false;
  if (!pressed) return;
  pressed.disabled = false;
  pressed = null;
  notice.scrollIntoView();
}

addEventListener("click", ({ target }) => { pressed = target.closest?.("button") ?? null; }, true);
addEventListener("unhandledrejection", ({ reason }) => report(reason?.message ?? reason));
// An event with no error is the browser's own remark, such as that a ResizeObserver has been put off.
addEventListener("error", ({ error, target }) => {
  if (error) report(error.message ?? error);
  else if (target instanceof HTMLScriptElement) report("a script did not load");
}, true);
