// Keeps the state in the address of a dashboard, so that a reload keeps the work and Back undoes a change.
// The history entry holds it too, which carries a state that is too large for an address through a reload.

function pageConfig() {
  try {
    return JSON.parse(document.getElementById("jupyter-config-data").textContent);
  } catch {
    return {};
  }
}

const isDashboard = () => pageConfig().frontend === "voila" || "voila" in document.body.dataset;

function followAddress(model, el, send) {
  // In a notebook the address belongs to Jupyter. Of two explorers on one page, the first has it.
  if (!isDashboard() || !model.get("address")?.code || window.pwAddressOwner?.isConnected) return () => {};
  window.pwAddressOwner = el;
  let restoring = 0;
  let last = { cause: "", time: 0 };

  const write = (method, keepAddress) => {
    const { code, longest } = model.get("address");
    const url = new URL(location.href);
    if (!keepAddress) {
      for (const name of ["state", "large", "token"]) url.searchParams.delete(name);
      url.searchParams.set(...(code.length > longest ? ["large", "1"] : ["state", code]));
    }
    history[method]({ pwexplore: code }, "", url);
  };
  const restore = (code) => {
    restoring += 1;
    last = { cause: "", time: 0 };
    document.body.classList.add("pw-restoring");
    send({ act: ["restore", code] }, [], () => {
      restoring -= 1;
      if (!restoring) document.body.classList.remove("pw-restoring");
    });
  };
  const changed = () => {
    const { code, cause } = model.get("address");
    if (restoring || code === history.state?.pwexplore) return;
    // A run of keys in one field is one change.
    const typing = cause && cause === last.cause && Date.now() - last.time < 1500;
    const inText = document.activeElement?.matches("input[type=text], textarea, input[type=range]");
    write(typing && inText ? "replaceState" : "pushState");
    last = { cause, time: Date.now() };
  };
  const moved = () => {
    const code = history.state?.pwexplore ?? new URL(location.href).searchParams.get("state") ?? opening;
    if (code !== model.get("address").code) restore(code);
  };

  const opening = model.get("address").code;
  const query = new URL(location.href).searchParams;
  if (history.state?.pwexplore || query.has("state")) moved();
  else if (query.has("large")) send({ act: ["lost"] });
  else write("replaceState", true);
  model.on("change:address", changed);
  addEventListener("popstate", moved);
  return () => {
    model.off("change:address", changed);
    removeEventListener("popstate", moved);
  };
}
