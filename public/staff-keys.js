// Keyboard shortcuts, and the rows that they and the mouse open.
(() => {
  const ROWS = "main tbody > tr:not(.entry-details)";
  const OPENER = "a[href], summary";
  const KEYS = [
    ["Ctrl K", "Find a user, go to a page, or act (⌘ K on a Mac)"],
    ["/", "Search"],
    ["j ↓", "Next row"],
    ["k ↑", "Previous row"],
    ["Enter", "Open the row"],
    ["x", "Select the row"],
    ["Ctrl Enter", "Send a form"],
    ["Esc", "Close a dialog, or leave the search field"],
    ["?", "Show this list"],
  ];

  /** @param {string} selector @param {ParentNode | null} [scope] @returns {HTMLElement | null} */
  const find = (selector, scope = document) => scope?.querySelector(selector) ?? null;

  /**
   * Returns whether there was a row to go to. Without one, the arrows scroll as usual.
   * @param {number} step @param {Element} from
   */
  function moveThroughRows(step, from) {
    const rows = [...document.querySelectorAll(ROWS)].filter((row) => find(OPENER, row));
    const current = rows.findIndex((row) => row.contains(from));
    const inView = () => rows.findIndex((row) => row.getBoundingClientRect().top > 0);
    const row = current < 0 ? step > 0 && rows[inView()] : rows[current + step];
    if (row) find(OPENER, row)?.focus();
    return Boolean(row);
  }

  function showKeys() {
    const { element, showDialog } = window.staffroom;
    /** @param {string[]} pair */
    const line = ([keys, meaning]) =>
      element("div", {}, [
        element(
          "dt",
          {},
          keys.split(" ").map((key) => element("kbd", {}, [key])),
        ),
        element("dd", {}, [meaning]),
      ]);
    const close = element("button", { class: "button" }, ["Close"]);
    showDialog("Keyboard shortcuts", "keys", [
      element("h2", {}, ["Keyboard shortcuts"]),
      element("dl", { class: "facts" }, KEYS.map(line)),
      element("form", { method: "dialog", class: "actions end" }, [close]),
    ]);
  }

  /** @param {string} key @param {HTMLElement} target @returns {boolean} whether it was used */
  function press(key, target) {
    const isSearching = target.matches("main input[name=q]");
    if (isSearching && key === "Escape") find("main")?.focus();
    if (isSearching) return key === "Escape" || (key === "ArrowDown" && moveThroughRows(1, target));
    if (target.matches("input:not([type=checkbox]), textarea, select, pre")) return false;
    if (key === "j" || key === "ArrowDown") return moveThroughRows(1, target);
    if (key === "k" || key === "ArrowUp") return moveThroughRows(-1, target);
    if (key === "x") find("[type=checkbox]", target.closest(ROWS))?.click();
    else if (key === "/") (find("main input[name=q]") ?? find("input[name=q]"))?.focus();
    else if (key === "?") showKeys();
    else return false;
    return true;
  }

  window.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, altKey, isComposing } = event;
    if (!(target instanceof HTMLElement) || isComposing || find("dialog[open]")) return;
    if ((ctrlKey || metaKey) && !altKey && key?.toLowerCase() === "k") {
      event.preventDefault();
      window.staffroom.showPalette();
    } else if (!ctrlKey && !metaKey && !altKey && press(key, target)) {
      event.preventDefault();
    }
  });

  // A row's first link or summary is what opens it; for a mouse, so is the rest of the row.
  window.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element) || target.closest("a, summary, input")) return;
    if (target.closest(".commands")) window.staffroom.showPalette();
    const row = target.closest(":is(.user-table, .audit-table, .bulk-table) tbody > tr");
    if (!row?.matches(ROWS) || getSelection()?.isCollapsed === false) return;
    (find("input", target.closest(".tick")) ?? find(OPENER, row))?.click();
  });

  window.staffroom = { ...window.staffroom, showKeys };
})();
