// The command palette. Its commands are the page's own links and buttons, so it can offer nothing
// that the viewer could not click.
(() => {
  /** @typedef {{ label: string, detail: string, run: () => void }} Command */
  /** @typedef {{ id: string, name: string | null, email: string | null }} Person */

  /** Each search is an audit entry. */
  const TYPING_PAUSE_MS = 160;
  const USERS_SHOWN = 6;
  const SOURCES = [
    ["main .user-card .actions .button", "This user"],
    ["main .page-heading .actions button, main .page-heading [rel=external]", "This page"],
    ["nav[aria-label=Main] a", "Go to"],
    [".views a", "View"],
  ];

  /** The router follows a click on any link in the document. @param {string} href */
  function go(href) {
    const link = document.body.appendChild(window.staffroom.element("a", { href }));
    link.click();
    link.remove();
  }

  /** @returns {Command[]} */
  function pageCommands() {
    const commands = SOURCES.flatMap(([selector, detail]) => {
      /** @type {NodeListOf<HTMLElement>} */
      const controls = document.querySelectorAll(`:is(${selector}):not([aria-disabled])`);
      return [...controls].map((control) => ({
        label: control.textContent?.trim() ?? "",
        detail,
        run: () => control.click(),
      }));
    });
    return [
      ...commands,
      { label: "Keyboard shortcuts", detail: "Help", run: window.staffroom.showKeys },
    ];
  }

  /** @param {string} q @returns {Promise<Command[]>} */
  async function usersMatching(q) {
    const form = String(new URLSearchParams({ q }));
    const reply = await window.staffroom.post("/staff/api/list_users", form);
    const answer = JSON.parse(reply.body);
    if (reply.status !== 200) throw new Error(answer.message);
    /** @type {{ page: { rows: { person: Person }[] }, near: Person[] }} */
    const { page, near } = answer;
    const people = [...page.rows.map((row) => row.person), ...near].slice(0, USERS_SHOWN);
    return people.map(({ id, name, email }) => ({
      label: name ?? email ?? id,
      detail: [near.length > 0 && "Near match", name && email].filter(Boolean).join(" · "),
      run: () => go(`/staff/users/${encodeURIComponent(id)}`),
    }));
  }

  function showPalette() {
    const { element, showDialog } = window.staffroom;
    const input = element("input", {
      role: "combobox",
      placeholder: "Find a user, go to a page, or act",
      autocomplete: "off",
      spellcheck: "false",
      "aria-label": "Command",
      "aria-controls": "commands",
      "aria-expanded": "true",
    });
    const list = element("ul", { id: "commands", role: "listbox", "aria-label": "Commands" });
    const status = element("p", { class: "hint", role: "status" });
    const commands = pageCommands();
    const dialog = showDialog("Command palette", "palette", [input, list, status]);
    let [shown, chosen, timer] = [commands, 0, 0];

    /** @param {number} index */
    function choose(index) {
      chosen = (index + shown.length) % shown.length;
      [...list.children].forEach((item, at) => (item.ariaSelected = String(at === chosen)));
      input.setAttribute("aria-activedescendant", `command-${chosen}`);
      list.children[chosen].scrollIntoView({ block: "nearest" });
    }

    function run() {
      dialog.close();
      dialog.remove();
      shown[chosen].run();
    }

    /** @param {Command[]} users @param {string} note */
    function show(users, note) {
      const q = input.value.trim();
      const words = q.toLowerCase().split(/\s+/);
      /** @param {Command} command */
      const fits = ({ label }) =>
        words.every((word) => ` ${label.toLowerCase()}`.includes(` ${word}`));
      const href = `/staff/users?${new URLSearchParams({ q })}`;
      const search = { label: `Search users for “${q}”`, detail: "", run: () => go(href) };
      shown = q ? [...commands.filter(fits), ...users, search] : commands;
      /** @param {Command} command @param {number} index */
      const item = ({ label, detail }, index) => {
        const parts = [element("bdi", {}, [label]), element("bdi", { class: "hint" }, [detail])];
        const option = element("li", { id: `command-${index}`, role: "option" }, parts);
        option.onmousemove = () => choose(index);
        option.onclick = () => (choose(index), run());
        return option;
      };
      list.replaceChildren(...shown.map(item));
      status.textContent = note;
      choose(users.length > 0 ? chosen : 0);
    }

    async function search() {
      const q = input.value;
      if (!dialog.open || !q.trim()) return;
      const [users, note] = await usersMatching(q).then(
        (found) => /** @type {const} */ ([found, ""]),
        (error) => /** @type {const} */ ([[], `Users could not be searched. ${error.message}`]),
      );
      if (dialog.open && input.value === q) show([...users], note);
    }

    input.oninput = () => {
      show([], "");
      clearTimeout(timer);
      timer = window.setTimeout(search, TYPING_PAUSE_MS);
    };
    input.onkeydown = (event) => {
      if (event.isComposing) return;
      if (event.key === "ArrowDown") choose(chosen + 1);
      else if (event.key === "ArrowUp") choose(chosen - 1);
      else if (event.key === "Enter") run();
      else if (event.key === "k" && (event.ctrlKey || event.metaKey)) dialog.close();
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    show([], "");
  }

  window.staffroom = { ...window.staffroom, showPalette };
})();
