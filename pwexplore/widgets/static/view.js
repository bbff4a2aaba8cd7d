// Shows HTML made in Python, and reports clicks, values and chosen files back to it.

const PARTS = { controls: "pw-inputs", status: "pw-status", html: "pw-body" };
const PATIENCE = 5000; // ms to wait for Python's answer before the next message goes all the same

function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => {
    if (!message.download) return;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([buffers[0]]));
    link.download = message.download;
    document.body.append(link); // VS Code downloads only from an anchor that is in the page
    link.click();
    link.remove();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}

// One message is under way at a time. Of the values that a field takes meanwhile, only the last is sent.
function messenger(model, el) {
  const waiting = [];
  let current, timer;
  const next = () => {
    current = waiting.shift();
    if (!current) return;
    timer = setTimeout(() => (el.classList.add("pw-silent"), done()), PATIENCE);
    model.send(current.message, undefined, current.buffers);
  };
  const done = () => {
    clearTimeout(timer);
    // Changes to the model arrive a moment after a message that Python sent later.
    if (current?.then) setTimeout(current.then, 30);
    next();
  };
  model.on("msg:custom", (message) => {
    if (!message.done) return;
    el.classList.remove("pw-silent");
    done();
  });
  return (message, buffers = [], then) => {
    const before = waiting.at(-1)?.message.act;
    if (before?.[0] === "set" && message.act[0] === "set" && before[1] === message.act[1]) waiting.pop();
    waiting.push({ message, buffers, then });
    if (!current) next();
  };
}

function listen(el, send) {
  const act = (target) => {
    if (target.getAttribute("aria-disabled") === "true") return;
    const words = target.dataset.act.split(":");
    send({ act: words[0] === "link" ? ["link", location.href, pageConfig().baseUrl ?? "/", isDashboard()] : words });
  };
  el.addEventListener("click", (event) => {
    const target = event.target.closest("[data-act], [data-choose]");
    if (target?.dataset.choose) target.nextElementSibling.click();
    else if (target) act(target);
    // A tab at the foot of the screen brings its content into sight.
    if (target && el.matches(".pw-panel-tabs") && el.getBoundingClientRect().top > 0.55 * innerHeight) {
      el.scrollIntoView({ behavior: "smooth" });
    }
  });
  el.addEventListener("keydown", (event) => {
    if (event.target.matches("g[data-act]") && (event.key === "Enter" || event.key === " ")) {
      event.preventDefault();
      event.stopPropagation();
      act(event.target);
    }
  });
  const edited = ({ target }) => {
    if (!target.dataset.set || valueOf(target) === (target.pwSent.at(-1) ?? target.pwShown)) return;
    target.pwSent.push(valueOf(target));
    const value = valueOf(target);
    // A choice that Python refused goes back to the one that the results belong to.
    const settle = () => {
      if (isText(target) || target.pwSent.at(-1) !== value) return;
      target.pwSent = [];
      showValue(target);
    };
    send({ act: ["set", target.dataset.set, value] }, [], settle);
  };
  el.addEventListener("input", edited);
  el.addEventListener("change", edited);
  el.addEventListener("change", async ({ target }) => {
    const file = target.files?.[0];
    if (!file) return;
    // One byte above the limit is enough for Python to refuse the file; a huge message would be lost.
    const content = await file.slice(0, Number(target.dataset.most) + 1).arrayBuffer();
    send({ act: [target.dataset.upload, file.name], upload: true }, [content]);
    target.value = "";
  });
  el.addEventListener("pointermove", (event) => {
    const chart = event.target.closest(".pw-plot");
    const tip = chart?.querySelector(".pw-tip");
    if (!tip) return;
    const box = chart.getBoundingClientRect();
    const across = (event.clientX - box.left) / box.width;
    tip.textContent = event.target.closest("[data-tip]")?.dataset.tip ?? "";
    tip.style = `left:${100 * across}%; top:${event.clientY - box.top}px; translate:${-100 * across}% -135%`;
  });
}

// After a change of view, the new one starts at its top, and a focus that was left in the old one goes to the bar.
function enterView(el, hadFocus) {
  const root = el.closest(".pw");
  if (!root) return;
  if (hadFocus) setTimeout(() => root.querySelector("nav [aria-pressed=true]")?.focus({ preventScroll: true }), 50);
  if (el.matches(".pw-panel-process, .pw-panel-terms, .pw-panel-validity, .pw-panel-atlas") && root.getBoundingClientRect().top < 0) {
    root.scrollIntoView();
  }
}

function render({ model, el }) {
  const send = messenger(model, el);
  const style = el.appendChild(document.createElement("style"));
  const handlers = {
    stale: () => el.classList.toggle("pw-stale", model.get("stale")),
    hides: () => (style.textContent = model.get("hides") && `${model.get("hides")} {display: none !important}`),
    shown: () => {
      const hadFocus = el.contains(document.activeElement);
      el.classList.toggle("pw-hidden", !model.get("shown"));
      if (!model.get("shown")) enterView(el, hadFocus);
    },
  };
  el.tabIndex = -1;
  for (const [name, className] of Object.entries(PARTS)) {
    const part = el.appendChild(Object.assign(document.createElement("div"), { className }));
    handlers[name] = () => {
      morph(part, model.get(name));
      const link = name === "status" && part.querySelector("[data-copy]");
      if (link) navigator.clipboard?.writeText(link.value).catch(() => {});
      if (link) link.onfocus = () => link.select();
    };
  }
  for (const [name, handler] of Object.entries(handlers)) {
    model.on(`change:${name}`, handler);
    handler();
  }
  listen(el, send);
  // A panel that stands outside its explorer needs the stylesheet, and must compute whichever view is on show.
  const arrival = new ResizeObserver(() => {
    if (!el.isConnected) return;
    arrival.disconnect();
    if (!el.matches(".pw-panel") || el.parentElement.matches(".pw-grid")) return;
    el.classList.add("tex2jax_ignore", "mathjax_ignore");
    send({ act: ["alone"] });
  });
  arrival.observe(el);
  const release = followAddress(model, el, send);
  return () => {
    for (const [name, handler] of Object.entries(handlers)) model.off(`change:${name}`, handler);
    arrival.disconnect();
    release();
  };
}

export default { initialize, render };
