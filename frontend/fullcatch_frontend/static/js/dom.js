// Building and showing elements. Text always goes in as text, never as HTML.

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.filter((child) => child != null && child !== false));
  return node;
}

export const byId = (id) => document.getElementById(id);

export function showMessage(node, text) {
  node.textContent = text ?? "";
  node.hidden = !text;
}

export function localTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  }
}

/** A typed number, or else the text itself, so that the server can say what is wrong with it. */
export function numberOrText(text) {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*$/i.test(text) ? Number(text) : text;
}

/** To three significant figures, as the server writes numbers. */
export const rounded = (value, digits = 3) => value.toLocaleString("en", { maximumSignificantDigits: digits });

export function debounced(action, milliseconds) {
  let timer;
  const cancel = () => clearTimeout(timer);
  return Object.assign(() => {
    cancel();
    timer = setTimeout(action, milliseconds);
  }, { cancel });
}
