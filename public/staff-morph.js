// Redraws a served view in place, so that focus, selection and open rows survive a refresh.
(() => {
  /** @param {Node} node */
  const keyOf = (node) => (node instanceof Element ? node.getAttribute("data-key") : null);

  /** @param {Node} shown @param {Node} wanted */
  function patch(shown, wanted) {
    if (shown.isEqualNode(wanted)) return;
    if (!(shown instanceof Element && wanted instanceof Element)) {
      shown.nodeValue = wanted.nodeValue;
      return;
    }
    for (const name of shown.getAttributeNames()) {
      if (name !== "open" && !wanted.hasAttribute(name)) shown.removeAttribute(name);
    }
    for (const { name, value } of wanted.attributes) shown.setAttribute(name, value);
    patchChildren(shown, wanted);
  }

  /** @param {Node} shown @param {Node} wanted */
  function patchChildren(shown, wanted) {
    const wantedKeys = new Set([...wanted.childNodes].map(keyOf));
    /** @type {Map<string, ChildNode>} */
    const keyed = new Map();
    for (const child of [...shown.childNodes]) {
      const key = keyOf(child);
      if (key === null) continue;
      if (wantedKeys.has(key) && !keyed.has(key)) keyed.set(key, child);
      else child.remove();
    }
    let next = shown.firstChild;
    for (const child of [...wanted.childNodes]) {
      const key = keyOf(child);
      const candidate = key === null ? next : keyed.get(key);
      const fits = candidate && keyOf(candidate) === key && candidate.nodeName === child.nodeName;
      const node = fits ? candidate : child;
      if (key !== null) keyed.delete(key);
      if (node === next) next = next.nextSibling;
      else shown.insertBefore(node, next);
      patch(node, child);
    }
    while (next?.nextSibling) next.nextSibling.remove();
    next?.remove();
  }

  /** @param {Element} element @param {string} html */
  function morph(element, html) {
    const template = document.createElement("template");
    template.innerHTML = html;
    patchChildren(element, template.content);
  }

  window.staffroom = { ...window.staffroom, morph };
})();
