// The dialog in which a tool asks for what a click cannot say.

/** @typedef {{label: string, value?: string, choices?: string[], offers?: string[], when?: (answers: string[]) => boolean}} Question */

/**
 * The answers in order, or null if the reviewer backs out.
 * @param {string} title
 * @param {Question[]} questions
 * @returns {Promise<string[] | null>}
 */
function ask(title, ...questions) {
  const dialog = find("ask", HTMLDialogElement);
  const inputs = questions.map(({ value, choices }) =>
    choices
      ? make("select", {}, ...choices.map((own) => make("option", { selected: own === value }, own)))
      : make("input", { value: value ?? "", autocomplete: "off" }),
  );
  const labels = questions.map(({ label, offers = [] }, i) => {
    const offer = (/** @type {string} */ own) => make("button", { onclick: () => (inputs[i].value = own) }, own);
    return make("label", {}, label, inputs[i], ...(offers.length ? ["or ", ...offers.map(offer)] : []));
  });
  const answers = () => inputs.map((input) => input.value.trim());
  const showThoseThatApply = () => questions.forEach(({ when }, i) => (labels[i].hidden = when?.(answers()) === false));
  find("question", HTMLElement).textContent = title;
  find("fields", HTMLElement).replaceChildren(...labels);
  dialog.oninput = showThoseThatApply;
  showThoseThatApply();
  dialog.showModal();
  if (inputs[0] instanceof HTMLInputElement) inputs[0].select();
  return new Promise((resolve) => {
    const finish = () => {
      dialog.close();
      sheet.focus();
      resolve(answers());
    };
    dialog.addEventListener("cancel", () => resolve(null), { once: true });
    dialog.onsubmit = finish;
    // By itself Enter would open a list, or press the first offer.
    dialog.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key !== "Enter" || event.target instanceof HTMLButtonElement) return;
      event.preventDefault();
      finish();
    };
  });
}

/**
 * A change with the answer to one question as one of its fields.
 * @param {Change} change
 * @param {string} field
 * @param {string} title
 * @param {Omit<Question, "label">} [question]
 * @returns {Promise<Change | null>}
 */
const withAnswer = (change, field, title, question) =>
  ask(title, { label: "", ...question }).then((answers) => answers && { ...change, [field]: answers[0] });
