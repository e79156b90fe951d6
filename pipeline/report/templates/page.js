"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const selectors = { position: document.getElementById("position"), contact: document.getElementById("contact") };

// A deep copy, which Plotly may change, with each shared array in its place.
function resolved(value) {
  if (Array.isArray(value)) return value.map(resolved);
  if (value === null || typeof value !== "object") return value;
  if ("shared" in value) return data.arrays[value.shared];
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, resolved(item)]));
}

function saveButton(format, title) {
  const filename = title.replace(/[^\p{L}\p{N}]+/gu, "-");
  return {
    name: `Save as ${format.toUpperCase()}`,
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: (plot) => Plotly.downloadImage(plot, { format, filename, scale: format === "png" ? 2 : 1 }),
  };
}

function draw(element) {
  const by = element.dataset.by;
  const figure = resolved(data.figures[element.dataset.figure][by ? selectors[by].value : ""]);
  element.querySelector("figcaption").textContent = figure.title;
  const reset = figure.layout.scene ? "resetCameraDefault3d" : "resetScale2d";
  const modeBarButtons = [[saveButton("png", figure.title), saveButton("svg", figure.title), reset]];
  const config = { responsive: true, displaylogo: false, modeBarButtons };
  return Plotly.react(element.querySelector(".plot"), figure.data, figure.layout, config);
}

async function show(kinds) {
  document.body.dataset.ready = "false";
  for (const table of document.querySelectorAll(".table[data-by]")) {
    table.hidden = table.dataset.key !== selectors[table.dataset.by].value;
  }
  const figures = [...document.querySelectorAll("figure")].filter((element) => kinds.includes(element.dataset.by));
  await Promise.all(figures.map(draw));
  document.body.dataset.ready = "true";
}

function listContacts() {
  const position = selectors.position.value;
  selectors.contact.replaceChildren(...data.contacts[position].map(([key, label]) => new Option(label, key)));
  selectors.contact.value = data.selected[position];
}

// Plotly's own resizing waits for a timer, which printing does not.
function fitPlots() {
  for (const plot of document.querySelectorAll(".plot")) Plotly.relayout(plot, { autosize: true });
}

if (selectors.position) {
  listContacts();
  selectors.position.addEventListener("change", () => { listContacts(); show(["position", "contact"]); });
  selectors.contact.addEventListener("change", () => show(["contact"]));
}
matchMedia("print").addEventListener("change", fitPlots);
show(["", "position", "contact"]);
