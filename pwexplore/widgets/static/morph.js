// Brings a part of the page in line with new HTML. Elements that stay keep their focus, caret and open folds.

const keyOf = (node) => node.dataset?.key ?? node.dataset?.set ?? node.dataset?.act;
const isText = (control) => control?.type === "text" || control?.type === "textarea";
const valueOf = (control) => (control.type === "checkbox" ? (control.checked ? "True" : "False") : control.value);

function morph(part, html) {
  const focused = part.contains(document.activeElement) ? document.activeElement : null;
  const key = focused && keyOf(focused);
  const caret = isText(focused) ? [focused.selectionStart, focused.selectionEnd] : null;
  const next = document.createElement("template");
  next.innerHTML = html;
  morphChildren(part, next.content);
  for (const control of part.querySelectorAll("[data-set]")) showValue(control);
  if (!focused || (focused === document.activeElement && keyOf(focused) === key)) return;
  const same = [...part.querySelectorAll("button, input, select, textarea, summary, [tabindex]")].find((each) => keyOf(each) === key);
  if (same) {
    same.focus({ preventScroll: true });
    if (caret) same.setSelectionRange(...caret);
  } else if (!focused.isConnected) {
    part.closest(".pw-view").focus({ preventScroll: true });
  }
}

function morphChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, k) => {
    const present = old.childNodes[k];
    if (!present) old.append(node);
    else if (present.isEqualNode(node)) return;
    else if (present.nodeName !== node.nodeName || node.nodeType !== 1 || node.nodeName === "math") present.replaceWith(node);
    else morphElement(present, node);
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

function morphElement(old, fresh) {
  if (keyOf(old) !== keyOf(fresh)) old.pwShown = undefined;
  else if (old.open) fresh.open = true;
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  morphChildren(old, fresh);
}

// Python echoes each value that it was sent. An echo must not undo what the user has typed since.
function showValue(control) {
  const value = control.getAttribute("value");
  if (control.pwShown === undefined) control.pwSent = [];
  const echo = control.pwSent.indexOf(value);
  if (echo >= 0) control.pwSent.splice(0, echo + 1);
  else if (value !== control.pwShown) control.pwSent = [];
  control.pwShown = value;
  if (control.pwSent.length || valueOf(control) === value) return;
  if (control.type === "checkbox") control.checked = value === "True";
  else control.value = value;
}
