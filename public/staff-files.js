// Files in and out: a dialog's form with its upload, and a download made in the page.
(() => {
  /** @param {File} file @returns {Promise<string>} */
  const base64 = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
      reader.onerror = () => reject("That file could not be read. Choose it again.");
      reader.readAsDataURL(file);
    });

  /**
   * Of two fields with one name, the later counts if it is filled in. Rejects with a message.
   * @param {number} maxFileBytes
   */
  async function encodeDialog(maxFileBytes) {
    const fields = new URLSearchParams();
    /** @type {HTMLFormElement | null} */
    const form = document.querySelector("dialog[open] form");
    for (const [name, value] of new FormData(form ?? undefined)) {
      if (typeof value === "string") {
        if (value || !fields.has(name)) fields.set(name, value.replaceAll("\r\n", "\n"));
      } else if (value.size > maxFileBytes) {
        throw `A list can be at most ${maxFileBytes / 2 ** 20} MB.`;
      } else if (value.name) {
        if (value.size === 0) throw "That file is empty.";
        fields.set(name, await base64(value));
      }
    }
    return fields.toString();
  }

  /** @param {string} download @param {string} json */
  function saveJson(download, json) {
    const href = URL.createObjectURL(new Blob([json], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download }).click();
    URL.revokeObjectURL(href);
  }

  window.staffroom = { ...window.staffroom, encodeDialog, saveJson };
})();
