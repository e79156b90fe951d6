// The page's state, and its talk with the server.
"use strict";

const token = new URLSearchParams(location.search).get("token");
const MOST_UPLOAD_BYTES = 16e6;
const PAUSE_MS = 250;
const state = { source: null, edits: {}, version: 0, valid: false, isNew: true, job: null };
const view = new DriveView(byId("drive"));
const panels = { verdict: new Panel("verdict"), datasheet: new Panel("datasheet"), proof: new Panel("proof") };
const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const draft = () => ({ text: state.source.text, file: state.source.file, edits: { ...state.edits } });
const outputAddress = (name, show = false) => `/api/output?${new URLSearchParams({ name, show, token })}`;
let form;

// It never throws: any failure comes back as `error`.
async function ask(path, body) {
  const isFile = body instanceof Blob;
  try {
    const response = await fetch(`/api/${path}`, {
      method: body === undefined ? "GET" : "POST",
      headers: { "X-Token": token, "Content-Type": isFile ? "application/octet-stream" : "application/json" },
      body: isFile ? body : JSON.stringify(body),
    });
    if (response.status === 500) return { error: "The server met a fault. Its terminal has the details." };
    const answer = await response.json();
    return response.ok || answer.error ? answer : { error: `The server refused this, with status ${response.status}.` };
  } catch {
    return { error: "The server does not answer. Is `cyclofem serve` still running?" };
  }
}

function say(text, isError = false) {
  Object.assign(byId("message"), { textContent: text, className: isError ? "error" : "" });
}

// Whether an answer is good. If not, the page says why.
function accepted(answer) {
  if (answer.error) say(answer.error, true);
  return !answer.error;
}

function mark() {
  const reason = state.checked === state.version && !state.valid ? "stale: mend the error" : "stale";
  for (const panel of Object.values(panels)) panel.mark(state.version, reason);
  view.canvas.classList.toggle("stale", state.checked === state.version && !state.valid);
  for (const button of document.querySelectorAll("#prove, [data-file]")) button.ariaDisabled = !state.valid || state.job !== null;
}

// Runs `work` for the latest edit, one run at a time, until it has caught up. So quick edits never queue.
function follower(work) {
  let busy = false, done = -1;
  return async () => {
    if (busy) return;
    busy = true;
    while (done !== state.version) {
      done = state.version;
      await work(done, draft());
      mark();
    }
    busy = false;
  };
}

const followOutline = follower(async (version, asked) => {
  const answer = await ask("outline", asked);
  if (!accepted(answer) || asked.text !== state.source.text) return;
  if (answer.drive) {
    view.show(answer.drive);
    byId("design-name").textContent = answer.name;
    document.title = `${answer.name} · cyclofem`;
  }
  // While a slider moves the outline never catches up, and the verdict must not wait for that.
  if (answer.drive) followVerdict();
  if (version !== state.version) return;
  form.show(answer, state.edits, state.isNew);
  Object.assign(state, { valid: Boolean(answer.drive), checked: version, isNew: false });
  view.canvas.dataset.version = version;
});

const followVerdict = follower(async (version, asked) => {
  const answer = await ask("figures/verdict", asked);
  state.looked = version;
  const panel = panels.verdict;
  if (answer.error || (panel.version ?? -1) >= version || asked.text !== state.source.text) return;
  panel.show(answer, version, "first look");
});

const followSlowly = follower(async (version, asked) => {
  const steps = {
    forces: (answer) => {
      view.arrows = answer.arrows;
      byId("caption").textContent = answer.caption ?? "";
      view.draw();
    },
    analysis: (answer) => panels.verdict.show(answer, version),
    datasheet: (answer) => panels.datasheet.show(answer, version),
  };
  await sleep(PAUSE_MS);
  // On two cores the slow figures would hold up the first look.
  const isDue = () => state.checked === version && (!state.valid || state.looked === version);
  while (version === state.version && !isDue()) await sleep(20);
  for (const [kind, show] of Object.entries(steps)) {
    if (version !== state.version || !state.valid) return;
    const answer = await ask(`figures/${kind}`, asked);
    if (version === state.version) show(answer);
    mark();
  }
});

function edit(changes) {
  Object.assign(state.edits, changes);
  state.version += 1;
  document.body.dataset.version = state.version;
  mark();
  followOutline();
  followSlowly();
}

const mayLeave = () => !Object.keys(state.edits).length || confirm("Drop the edits that you have not saved?");

function open(source) {
  if (!accepted(source)) return;
  Object.assign(state, { source, edits: {}, isNew: true });
  byId("save-as").value = source.saveAs;
  byId("report").hidden = true;
  panels.proof.clear();
  say((source.notes ?? []).join("\n"));
  edit({});
}

async function listSources(examples) {
  const group = (label, names) => element("optgroup", { label }, ...names.map((name) => new Option(name)));
  const list = byId("source");
  if (examples) list.append(group("Examples", examples), group("", []));
  list.lastChild.replaceWith(group("In this folder", (await ask("files")).files ?? []));
  list.value = state.source?.file ?? state.source?.saveAs.replace(/\.toml$/, "");
  if (list.selectedIndex < 0) list.selectedIndex = 0;
}

async function openUpload(file) {
  if (!file || !mayLeave()) return;
  if (file.size > MOST_UPLOAD_BYTES) return say(`${file.name} is larger than the limit of 16 MB.`, true);
  say(`Reading ${file.name}…`);
  const isDesign = /\.toml$/i.test(file.name);
  open(isDesign
    ? { text: (await file.text()).replace(/\r\n?/g, "\n"), file: null, saveAs: file.name }
    : await ask(`fit?${new URLSearchParams({ name: file.name })}`, file));
}

async function save() {
  const name = byId("save-as").value.trim(), asked = draft();
  const saved = await ask("save", { draft: asked, name, digest: state.source.digest });
  if (!accepted(saved)) return;
  // What was typed while it saved stays an edit.
  const later = Object.entries(state.edits).filter(([key, value]) => asked.edits[key] !== value);
  Object.assign(state, { source: saved, edits: Object.fromEntries(later) });
  if (state.checked !== state.version || panels.verdict.version !== state.version) edit({});
  say(`Saved ${saved.file}.`);
  listSources();
}

function download(href, name) {
  element("a", { href, download: name }).click();
}

async function downloadDesign() {
  const answer = await ask("text", draft());
  if (!accepted(answer)) return;
  const address = URL.createObjectURL(new Blob([answer.text], { type: "application/toml" }));
  download(address, byId("save-as").value.split("/").pop() || "design.toml");
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

async function runJob(label, path, body) {
  if (state.job !== null) return say("Another job is running. Wait for it, or cancel it.", true);
  const version = state.version, opener = document.activeElement;
  state.job = label;
  say("");
  byId("job-label").textContent = label;
  byId("progress").removeAttribute("value");
  byId("job").hidden = false;
  byId("cancel").focus({ preventScroll: true });
  mark();
  let status = await ask(path, body);
  while (status.state === "running") {
    if (status.total > 1) Object.assign(byId("progress"), { max: status.total, value: status.done });
    await sleep(200);
    status = await ask("job");
  }
  if (document.activeElement === byId("cancel")) opener.focus({ preventScroll: true });
  state.job = null;
  byId("job").hidden = true;
  if (accepted(status)) say(`${label}: ${status.state}.`);
  if (status.cards) panels.proof.show(status, version);
  if (status.download) download(outputAddress(status.download), "");
  if (status.open && mayLeave()) open(await ask("open", { name: status.open }));
  if (status.report) Object.assign(byId("report"), { href: outputAddress(status.report, true), hidden: false });
  if (status.open) listSources();
  mark();
}

function runOnDesign(label, path) {
  if (state.valid) runJob(label, path, draft());
  else say("Mend the design's errors first.", true);
}

function setUpBrief(schemas) {
  const typed = {}, dialog = byId("brief");
  const fields = schemas.map((schema) => new Field(schema, "brief.", (change) => Object.assign(typed, change)));
  for (const field of fields) field.input.required = field.schema.required;
  byId("brief-fields").append(...fields.map((field) => field.row));
  byId("ask").onclick = () => dialog.showModal();
  byId("brief-close").onclick = () => dialog.close();
  dialog.querySelector("form").onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    runJob("Designing", "job/design", typed);
  };
}

function setUpButtons() {
  byId("open").onclick = async () => {
    const list = byId("source"), example = list.selectedOptions[0].parentElement === list.firstChild;
    if (mayLeave()) open(await ask("open", { name: list.value, example }));
  };
  byId("choose").onclick = () => byId("upload").click();
  byId("upload").onchange = ({ target }) => openUpload(target.files[0]).then(() => { target.value = ""; });
  byId("save").onclick = save;
  byId("save-as").onkeydown = ({ key }) => { if (key === "Enter") save(); };
  byId("get-design").onclick = downloadDesign;
  byId("prove").onclick = () => runOnDesign("3D proof", `job/proof?quality=${byId("quality").value}`);
  byId("cancel").onclick = () => ask("cancel", {});
  for (const button of document.querySelectorAll("[data-file]")) {
    button.onclick = () => runOnDesign(button.textContent, `job/file/${button.dataset.file}`);
  }
  const labelTurn = () => { byId("turn").textContent = view.turning ? "Pause" : "Turn"; };
  byId("turn").onclick = () => { view.turning = !view.turning; labelTurn(); };
  labelTurn();
  byId("pin").onclick = () => {
    view.pinned = view.pinned ? null : view.drive;
    for (const panel of Object.values(panels)) panel.pin(view.pinned);
    byId("pin").textContent = view.pinned ? "Unpin" : "Pin to compare";
    view.draw();
  };
}

function setUpDropping() {
  const hover = (isOver) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isOver);
  };
  addEventListener("dragover", hover(true));
  addEventListener("dragleave", hover(false));
  addEventListener("drop", (event) => { hover(false)(event); openUpload(event.dataTransfer.files[0]); });
  addEventListener("beforeunload", (event) => { if (Object.keys(state.edits).length) event.preventDefault(); });
}

(async () => {
  const start = await ask("start");
  if (!accepted(start)) return;
  form = new Form(start.fields, edit);
  setUpBrief(start.brief);
  setUpButtons();
  setUpDropping();
  // A file may have been saved since the server started.
  open(start.first.file ? await ask("open", { name: start.first.file }) : start.first);
  listSources(start.examples);
})();
