// The inputs, each with its unit, its help and its findings.
"use strict";

const byId = (id) => document.getElementById(id);

// Children that are strings become text, never markup.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Writing even an equal value has the browser lay the page out again.
function update(target, property, value) {
  if (target[property] !== value) target[property] = value;
}

class Field {
  constructor(schema, prefix, onEdit) {
    const id = prefix + schema.key;
    this.schema = schema;
    this.input = schema.choices.length
      ? element("select", { id }, new Option("", ""), ...schema.choices.map((choice) => new Option(choice)))
      : element("input", { id, spellcheck: false, autocomplete: "off" });
    this.findings = element("div", { className: "findings", id: `${id}-findings` });
    const help = element("div", { className: "help", id: `${id}-help` }, schema.help);
    const label = schema.front !== null && schema.text ? "Disk's material" : schema.label;
    this.row = element("div", { className: "field" },
      element("label", { htmlFor: id, title: schema.key }, label), this.input, element("span", { className: "unit" }, schema.unit));
    this.input.setAttribute("aria-describedby", `${help.id} ${this.findings.id}`);
    this.input.addEventListener("input", () => onEdit({ [schema.key]: this.input.value }));
    if (schema.suggestions.length) {
      this.row.append(element("datalist", { id: `${id}-list` }, ...schema.suggestions.map((each) => new Option(each))));
      this.input.setAttribute("list", `${id}-list`);
    }
    if (schema.front !== null && !schema.text) {
      this.slider = element("input", { type: "range", ariaLabel: `${label}, slider` });
      this.slider.addEventListener("input", () => {
        this.input.value = this.slider.value;
        onEdit({ [schema.key]: this.slider.value });
      });
      this.row.append(this.slider);
    }
    this.row.append(help, this.findings);
  }

  // What the user is typing in is left alone.
  show(given, usual, isNew) {
    if (isNew || document.activeElement !== this.input) update(this.input, "value", given ?? "");
    if (this.input.options) update(this.input.options[0], "text", usual && !given ? `(${usual})` : "");
    else update(this.input, "placeholder", usual ?? "");
    const value = Number(given ?? usual);
    if (!this.slider || !Number.isFinite(value) || (!isNew && document.activeElement === this.slider)) return;
    if (isNew || value <= Number(this.slider.min) || value >= Number(this.slider.max)) this.centreSlider(value);
    update(this.slider, "value", String(value));
  }

  centreSlider(value) {
    const signed = this.schema.table === "modification";
    const reach = signed ? Math.max(Math.abs(value), 0.02) : Math.abs(value) * (this.schema.table === "load" ? 0.95 : 0.4);
    const step = this.schema.whole ? 1 : 10 ** Math.floor(Math.log10(reach / 20 || 1));
    const stepped = (end) => (Math.round(end / step) * step).toPrecision(6);
    Object.assign(this.slider, { min: stepped(value - reach), max: stepped(value + reach), step });
  }
}

class Form {
  constructor(schemas, onEdit) {
    this.onEdit = onEdit;
    this.fields = new Map(schemas.map((schema) => [schema.key, new Field(schema, "", onEdit)]));
    this.tables = new Map();
    const fields = [...this.fields.values()];
    const front = fields.filter((field) => field.schema.front !== null).sort((a, b) => a.schema.front - b.schema.front);
    byId("front").append(...front.map((field) => field.row));
    for (const { schema, row } of fields.filter((field) => !front.includes(field))) {
      if (!this.tables.has(schema.table)) {
        const about = element("div", { className: "help" }, schema.about);
        this.tables.set(schema.table, element("details", {}, element("summary", {}, schema.table || "general"), about));
      }
      this.tables.get(schema.table).append(row);
    }
    byId("all").append(...this.tables.values());
  }

  show({ given, defaults, findings }, edits, isNew) {
    this.defaults = defaults ?? this.defaults ?? {};
    for (const [key, field] of this.fields) {
      field.show(defaults ? given[key] : edits[key] ?? given[key] ?? (isNew ? "" : field.input.value), this.defaults[key], isNew);
      if (field.findings.firstChild) field.findings.replaceChildren();
      update(field.input, "ariaInvalid", "false");
    }
    byId("loose").replaceChildren();
    for (const summary of document.querySelectorAll("summary.flagged")) summary.classList.remove("flagged");
    for (const finding of findings) this.place(finding);
  }

  // An error opens the tables round its key. A warning only flags them.
  place(finding) {
    const field = this.fields.get(finding.key);
    const offers = finding.offers.map((offer) => {
      const text = Object.entries(offer).map(([key, value]) => (value ? `Set ${key} to ${value}` : `Clear ${key}`)).join("; ");
      const take = () => {
        for (const [key, value] of Object.entries(offer)) if (this.fields.has(key)) this.fields.get(key).input.value = value;
        field?.input.focus();
        this.onEdit(offer);
      };
      return element("button", { onclick: take }, text);
    });
    const box = element("div", { className: `finding ${finding.level}` }, element("div", {}, finding.text), ...offers);
    (field?.findings ?? byId("loose")).append(box);
    if (finding.level === "error") box.role = "alert";
    if (field && finding.level === "error") field.input.ariaInvalid = "true";
    if (finding.level === "note") return;
    for (let table = box.closest("details"); table; table = table.parentElement.closest("details")) {
      table.firstElementChild.classList.add("flagged");
      table.open ||= finding.level === "error";
    }
  }
}
