// Builds elements for the dialogs that live outside the app. Strings only ever become text.
(() => {
  /** @type {Window["staffroom"]["element"]} */
  function element(tag, attributes, children = []) {
    const built = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) built.setAttribute(name, value);
    built.append(...children);
    return built;
  }

  /** @type {Window["staffroom"]["showDialog"]} */
  function showDialog(label, className, children) {
    const dialog = element("dialog", { "aria-label": label, class: className }, children);
    dialog.addEventListener("close", () => dialog.remove());
    // Nothing can be lost in these, so a click beside one closes it.
    dialog.setAttribute("closedby", "any");
    document.body.append(dialog);
    dialog.showModal();
    return dialog;
  }

  window.staffroom = { ...window.staffroom, element, showDialog };
})();
