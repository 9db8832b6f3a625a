// Sends a model with a progress bar, and refuses one that is too large before it is sent.
document.addEventListener("submit", event => {
  const form = event.target;
  if (!form.matches("[data-upload]")) return;
  event.preventDefault();
  const input = form.elements.file;
  const [problem, sending, button] = ["[data-problem]", "[data-sending]", "button"].map(one => form.querySelector(one));

  function show(text, busy) {
    problem.textContent = text;
    problem.hidden = !text;
    sending.hidden = !busy;
    button.disabled = busy;
  }

  form.querySelectorAll(".errorlist").forEach(list => list.remove());
  if (input.files[0].size > Number(input.dataset.limit)) return show(input.dataset.tooLarge, false);
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => { sending.querySelector("progress").value = loaded / total; };
  request.onerror = () => show(form.dataset.failed, false);
  request.onload = () => {
    const again = request.response?.querySelector("[data-upload]");
    if (again) {
      form.replaceWith(again);
      again.querySelector("[aria-invalid=true]")?.focus();
    } else if (request.status === 200) {
      location.assign(request.responseURL);
    } else {
      show(request.response?.querySelector("main h1 ~ p")?.textContent ?? form.dataset.failed, false);
    }
  };
  request.open("POST", form.action);
  request.responseType = "document";
  request.send(new FormData(form));
  show("", true);
});
