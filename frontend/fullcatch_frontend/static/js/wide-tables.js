// A table that is wider than its box says that it scrolls, and can be reached by the keyboard.

function mark(box) {
  const wide = box.scrollWidth > box.clientWidth + 1;
  box.classList.toggle("too-wide", wide);
  if (wide && !box.querySelector("input, a, button")) box.tabIndex = 0;
}

// The mark changes the box's height, which an observer may not do within its own call.
const sizes = new ResizeObserver((entries) => requestAnimationFrame(() => entries.forEach(({ target }) => mark(target))));

export function markWideTables(root) {
  for (const box of root.querySelectorAll(".scroll")) sizes.observe(box);
}
