// The player as a Streamlit component. It keeps the step in the address, and across page switches.

const players = new WeakMap();

function note(key, number) {
  sessionStorage.setItem("ptsched-step", JSON.stringify({ key, number }));
  const address = new URL(location);
  address.searchParams.set("step", number + 1);
  history.replaceState(history.state, "", address);
}

async function copyLink({ target: button }) {
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy link"), 2000);
  } catch {
    prompt("A link to this step:", location.href); // browsers keep the clipboard from plain http
  }
}

export default function ({ data: { key, story, step }, parentElement: root, setTriggerValue }) {
  const saveFigure = () => setTriggerValue("figure", players.get(root).number + 1);
  Object.assign(root.querySelector("#save-figure"), { hidden: false, onclick: saveFigure });
  Object.assign(root.querySelector("#copy-link"), { hidden: false, onclick: copyLink });
  const running = players.get(root);
  if (running?.options.key === key) {
    note(key, running.number);
  } else {
    running?.stop();
    const noted = JSON.parse(sessionStorage.getItem("ptsched-step"));
    const options = { key, step: noted?.key === key ? noted.number : step, onStep: (n) => note(key, n) };
    players.set(root, mount(root, story, options));
    // After a click on a sample, the arrow keys should step through it.
    if (running && document.activeElement.matches("button")) root.querySelector(".player").focus({ preventScroll: true });
  }
  return () => {
    players.get(root)?.stop();
    players.delete(root);
  };
}
